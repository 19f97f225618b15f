/** The parts of the per-class chart: a class's bars, and its place on the axis. */
import { XAxis, type XAxisTickContentProps } from 'recharts';
import type { Population } from '../../../experiment/population';
import { gainOf, points, shortened } from '../../../text/format';
import { classColour, markPoints } from '../../kit/class-style';
import { rareClasses } from '../../state/selectors';
import { AXIS } from './PercentChart';

export const BASELINE_OPACITY = 0.3;

/** The box is the class's whole column, from 0 to 100%. */
interface BarProps extends Record<'x' | 'y' | 'width' | 'height', number> {
  label: number;
  before: number | null;
  after: number | null;
}

export function PairedBars({ x, y, width, height, label, before, after }: BarProps) {
  const top = (value: number | null) => y + height * (1 - (value ?? 0) / 100);
  const half = Math.min(0.41 * width, 26);
  const middle = x + width / 2;
  const gain = gainOf(before, after);
  return (
    <g fill={classColour(label)}>
      <rect
        x={middle - half}
        y={top(before)}
        width={half - 0.5}
        height={y + height - top(before)}
        opacity={BASELINE_OPACITY}
      />
      <rect x={middle + 0.5} y={top(after)} width={half - 0.5} height={y + height - top(after)} />
      <text
        x={middle}
        y={Math.min(top(before), top(after)) - 4}
        textAnchor="middle"
        fontSize={width > 48 ? 12.5 : 11}
        fontWeight={600}
        fill={gain ? `var(--${gain > 0 ? 'gain' : 'loss'})` : 'var(--muted)'}
      >
        {before === null ? 'no test' : after === null ? '' : points(gain)}
      </text>
    </g>
  );
}

export function ChangeBar({ x, y, width, height, before, after }: BarProps) {
  const [from, to] = [before ?? 0, after ?? before ?? 0];
  const bar = (low: number, high: number) => ({
    x: x + 0.25,
    width: Math.max(width - 0.5, width / 2),
    y: y + height * (1 - high / 100),
    height: (height * (high - low)) / 100,
  });
  return (
    <g>
      <rect {...bar(0, Math.min(from, to))} fill="var(--text)" opacity={0.2} />
      <rect
        {...bar(Math.min(from, to), Math.max(from, to))}
        fill={to > from ? 'var(--gain)' : 'var(--loss)'}
        opacity={to > from ? 1 : 0.55}
      />
    </g>
  );
}

function ClassTick({
  x,
  y,
  label,
  fullName,
  isRare,
  isSlanted,
}: Pick<XAxisTickContentProps, 'x' | 'y'> & {
  label: number;
  fullName: string;
  isRare: boolean;
  isSlanted: boolean;
}) {
  const text = {
    fontSize: 11,
    fontWeight: isRare ? 700 : 400,
    fill: isRare ? 'var(--text)' : 'var(--muted)',
  };
  const name = shortened(fullName, isSlanted ? 11 : 9);
  return (
    <g transform={`translate(${x} ${y})`}>
      <polygon points={markPoints(label, 3.4)} fill={classColour(label)} transform="translate(0 3)" />
      <text
        {...text}
        textAnchor={isSlanted ? 'end' : 'middle'}
        transform={isSlanted ? 'translate(2 17) rotate(-28)' : 'translate(0 20)'}
      >
        {name}
        {isRare && !isSlanted && name.length < 4 && ' (rare)'}
      </text>
    </g>
  );
}

/** The nth class spans n to n + 1. */
export function classAxis(population: Population, isNamed: boolean) {
  const { classes } = population.dataset;
  const axis = { ...AXIS, domain: [0, classes.length], tickLine: false };
  if (!isNamed) {
    const value = `${classes.length} classes, from the most common to the rarest`;
    return <XAxis {...axis} tick={false} height={20} label={{ ...AXIS.tick, value }} />;
  }
  const rare = rareClasses(population);
  const isSlanted = classes.length > 5 && classes.some((name) => name.length > 4);
  return (
    <XAxis
      {...axis}
      height={isSlanted ? 50 : 28}
      ticks={classes.map((_, label) => label + 0.5)}
      tick={({ x, y, index }) => (
        <ClassTick
          {...{ x, y, isSlanted }}
          label={index}
          fullName={classes[index]}
          isRare={rare.includes(index)}
        />
      )}
    />
  );
}

import { Area, Line, ReferenceDot, ReferenceLine, XAxis, YAxis } from 'recharts';
import { argmax, clamp } from '../../../../math/arrays';
import { nameClass, shortName } from '../../../../text/class-names';
import { classColour } from '../../../kit/class-style';
import { Legend, LineKey } from '../../../kit/Legend';
import { usePopulation } from '../../../state/selectors';
import { type Densities, PLACES, type Transect } from '../facts/densities';
import { AXIS, Chart, LETTERING, STILL, tag } from './Chart';

const MARGIN = { top: 24, right: 10, bottom: 4, left: 0 };
const SIDES = ['common', 'rare'] as const;

interface DensityChartProps {
  transect: Transect;
  before: Densities;
  after: Densities;
  /** The height of the chart. The common label's curve runs off the top. */
  ceiling: number;
}

export function DensityChart({ transect, before, after, ceiling }: DensityChartProps) {
  const { classes } = usePopulation().dataset;
  const [common, rare] = SIDES.map((side) => nameClass(classes, transect[side]));
  const data = PLACES.map((x, at) => ({
    x,
    before: SIDES.map((side) => before[side][at]),
    after: SIDES.map((side) => after[side][at]),
  }));
  const peak = argmax(before.rare);
  const names = [
    { side: 'common', x: 0.01, y: 0.8 * Math.min(ceiling, after.common[0]) },
    { side: 'rare', x: clamp(PLACES[peak], 0.15, 0.85), y: before.rare[peak] / 2 },
  ] as const;
  const hasMovedLeft = (after.crossing ?? 1) <= (before.crossing ?? 1);
  const crossingTag = (words: string, isLeft: boolean) =>
    tag(words, 'var(--text)', isLeft ? 'insideTopRight' : 'insideTopLeft');
  return (
    <>
      <Chart
        label={`How many samples carry the label of ${common} and of ${rare}, across their boundary`}
        data={data}
        margin={MARGIN}
      >
        <XAxis
          {...AXIS}
          dataKey="x"
          domain={[0, 1]}
          tick={false}
          label={{ ...LETTERING, value: `← looks like ${common} · looks like ${rare} →` }}
        />
        <YAxis
          {...AXIS}
          domain={[0, ceiling]}
          tick={false}
          width={26}
          label={{ ...LETTERING, value: 'samples with the label', angle: -90 }}
        />
        {SIDES.map((side, at) => {
          const colour = classColour(transect[side]);
          return [
            <Area
              key={side}
              {...STILL}
              dataKey={`after[${at}]`}
              stroke={colour}
              strokeWidth={2.5}
              fill={colour}
              fillOpacity={0.2}
            />,
            <Line
              key={`${side} before`}
              {...STILL}
              dataKey={`before[${at}]`}
              stroke={colour}
              strokeWidth={2}
              strokeDasharray="6 4"
            />,
          ];
        })}
        {names.map(({ side, x, y }) => (
          <ReferenceDot
            key={side}
            x={x}
            y={y}
            r={0}
            label={tag(
              `labelled\u00a0${shortName(classes[transect[side]])}`,
              'var(--text)',
              side === 'rare' ? 'top' : 'right',
            )}
          />
        ))}
        {before.crossing !== undefined && (
          <ReferenceLine
            x={before.crossing}
            stroke="var(--text)"
            strokeWidth={1.5}
            strokeDasharray="6 4"
            label={{ ...crossingTag('before', !hasMovedLeft || before.crossing > 0.85), dy: 20 }}
          />
        )}
        {after.crossing !== undefined && (
          <ReferenceLine
            x={after.crossing}
            stroke="var(--text)"
            strokeWidth={2}
            label={crossingTag('after', hasMovedLeft)}
          />
        )}
      </Chart>
      <Legend>
        <LineKey dash="6 3">true labels</LineKey>
        <LineKey>after the flips</LineKey>
        <li>a boundary falls where the curves cross</li>
      </Legend>
    </>
  );
}

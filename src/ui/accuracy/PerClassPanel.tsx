import { useMemo } from 'react';
import { Bar, BarChart, type BarShapeProps, XAxis, type XAxisTickContentProps } from 'recharts';
import { argmax } from '../../math/arrays';
import { classColour, markPoints } from '../kit/class-style';
import { gainOf, percent, shortened, signed } from '../kit/format';
import { BlockKey, Legend } from '../kit/Legend';
import { Panel } from '../kit/Panel';
import type { Frame } from '../state/frame';
import { rareClasses, useFrame, usePopulation } from '../state/selectors';
import { AXIS, ChartBox, PERCENT_AXIS } from './chart-kit';

const BASELINE_OPACITY = 0.3;
/** With more classes than this, there is no room for names, gains or bars side by side. */
const MOST_PAIRED = 14;
const MARGIN = { top: 15, right: 2, bottom: 0, left: 0 };

interface Row {
  label: number;
  name: string;
  before: number | null;
  after: number | null;
  /** Every bar is given the full height, and its shape draws the pair inside. */
  full: 100;
}

function PairedBars({ x, y, width, height, payload }: BarShapeProps) {
  const { label, before, after } = payload as Row;
  const top = (value: number | null) => y + height * (1 - (value ?? 0) / 100);
  const half = Math.min(width / 2, 26);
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
        fontSize={width > 40 ? 12.5 : 11}
        fontWeight={600}
        fill={gain ? `var(--${gain > 0 ? 'gain' : 'loss'})` : 'var(--muted)'}
      >
        {before === null ? 'no test' : after === null ? '' : signed(gain)}
      </text>
    </g>
  );
}

function ChangeBar({ x, y, width, height, payload }: BarShapeProps) {
  const { before, after } = payload as Row;
  const [from, to] = [before ?? 0, after ?? before ?? 0];
  const bar = (low: number, high: number) => ({
    x,
    width,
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

function describe({ population: { dataset }, baseline, fedrela }: Frame): string {
  if (!fedrela) return 'Test accuracy so far, before any label has changed.';
  const gains = baseline.perClass.map((before, label) => gainOf(before, fedrela.perClass[label]) ?? 0);
  const [most, least] = [argmax(gains), argmax(gains.map((gain) => -gain))];
  const named = (label: number) => `${shortened(dataset.classes[label], 12)} (${signed(gains[label])})`;
  const parts = [
    gains[most] > 0 && `${named(most)} gains most`,
    gains[least] < 0 && `${named(least)} pays most`,
  ].filter(Boolean);
  return parts.length > 0 ? `${parts.join('; ')}.` : 'No class gains or loses a point.';
}

function ClassTick({
  x,
  y,
  row,
  isRare,
  isSlanted,
}: Pick<XAxisTickContentProps, 'x' | 'y'> & { row: Row; isRare: boolean; isSlanted: boolean }) {
  const text = {
    fontSize: 11,
    fontWeight: isRare ? 700 : 400,
    fill: isRare ? 'var(--text)' : 'var(--muted)',
  };
  const name = shortened(row.name, isSlanted ? 11 : 9);
  return (
    <g transform={`translate(${x} ${y})`}>
      <polygon points={markPoints(row.label, 3.4)} fill={classColour(row.label)} transform="translate(0 3)" />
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

export function PerClassPanel() {
  const population = usePopulation();
  const baseline = useFrame((frame) => frame.baseline);
  const fedrela = useFrame((frame) => frame.fedrela);
  const { dataset, trainCounts } = population;
  const isPaired = dataset.classes.length <= MOST_PAIRED;
  const rows = dataset.classes.map(
    (name, label): Row => ({
      label,
      name,
      before: baseline.perClass[label],
      after: fedrela?.perClass[label] ?? null,
      full: 100,
    }),
  );
  const data = isPaired ? rows : rows.toSorted((a, b) => trainCounts[b.label] - trainCounts[a.label]);
  const rare = useMemo(() => rareClasses(population), [population]);
  const isSlanted = rows.length > 5 && dataset.classes.some((name) => name.length > 4);

  const legend = isPaired ? (
    <Legend>
      <BlockKey opacity={BASELINE_OPACITY}>baseline</BlockKey>
      <BlockKey>FedReLa</BlockKey>
    </Legend>
  ) : (
    <Legend>
      <BlockKey colour="var(--gain)">gained</BlockKey>
      <BlockKey colour="var(--loss)" opacity={0.55}>
        lost
      </BlockKey>
    </Legend>
  );
  return (
    <Panel name="per-class" title="Per-class accuracy" aside={legend} note={useFrame(describe)}>
      <ChartBox label="Bars of each class's accuracy; the table that follows has the numbers">
        {(size) => (
          <BarChart
            {...size}
            data={data}
            margin={MARGIN}
            barCategoryGap={isPaired ? '9%' : 0.25}
            accessibilityLayer={false}
          >
            {PERCENT_AXIS}
            {isPaired ? (
              <XAxis
                {...AXIS}
                dataKey="label"
                interval={0}
                tickLine={false}
                height={isSlanted ? 50 : 28}
                tick={({ x, y, index }) => (
                  <ClassTick
                    x={x}
                    y={y}
                    row={data[index]}
                    isRare={rare.includes(index)}
                    isSlanted={isSlanted}
                  />
                )}
              />
            ) : (
              <XAxis
                {...AXIS}
                dataKey="label"
                tick={false}
                height={20}
                label={{ ...AXIS.tick, value: `${rows.length} classes, from the most common to the rarest` }}
              />
            )}
            <Bar dataKey="full" shape={isPaired ? PairedBars : ChangeBar} isAnimationActive={false} />
          </BarChart>
        )}
      </ChartBox>
      <div className="visually-hidden">
        <table aria-label="Per-class accuracy">
          <thead>
            <tr>
              <th scope="col">Class</th>
              <th scope="col">Baseline</th>
              <th scope="col">FedReLa</th>
            </tr>
          </thead>
          <tbody>
            {rows.map(({ label, name, before, after }) => (
              <tr key={label}>
                <th scope="row">{name}</th>
                <td>{before === null ? 'no test samples' : percent(before, 1)}</td>
                <td>{before === null ? 'no test samples' : percent(after ?? before, 1)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Panel>
  );
}

/** The two tracks at full size, with their axes. Load this lazily: it brings recharts. */
import { memo, type ReactNode } from 'react';
import { CartesianGrid, Line, LineChart, usePlotArea, XAxis, YAxis } from 'recharts';
import { SLIDER_MAX_TAU } from '../../../experiment/stops';
import { useBox } from '../../kit/canvas';
import { useInk } from '../../kit/ink';
import { Legend, LineKey } from '../../kit/Legend';
import { Term } from '../../kit/Term';
import { useArmName } from '../../state/arm';
import { pinnedTau, useFrame } from '../../state/selectors';
import { type State, useStore } from '../../state/store';
import { Panel } from '../Panel';
import { type Series, useRoundSeries, useTauSeries } from './series';

/** An upright line. It reads its own place, so that moving it does not render the chart again. */
interface Upright {
  at(state: State): number | undefined;
  name(at: number): string;
  colour: string;
}

const TAU_UPRIGHTS: Upright[] = [
  { at: ({ experiment }) => experiment.relabel.tau, name: (tau) => `τ = ${tau}%`, colour: 'var(--accent)' },
  { at: pinnedTau, name: () => 'pinned', colour: 'var(--pinned)' },
];
const ROUND_UPRIGHTS: Upright[] = [
  { at: ({ frame }) => frame?.round, name: (round) => `round ${round}`, colour: 'var(--text)' },
  { at: ({ frame }) => frame?.experiment.relabel.round, name: () => 're-label', colour: 'var(--accent)' },
];

const TYPE = { fill: 'var(--muted)', fontSize: '0.75rem' };
const AXIS = { type: 'number', stroke: 'var(--muted)', tick: TYPE, tickLine: false } as const;

function UprightLine({ at, name, colour, end, row }: Upright & { end: number; row: number }) {
  const value = useStore(at);
  const area = usePlotArea();
  if (!area || value === undefined || value > end) return null;
  const x = area.x + (area.width * value) / end;
  const isLate = value > 0.8 * end;
  return (
    <g fill={colour} fontSize="0.75rem" fontWeight={600}>
      <line x1={x} x2={x} y1={area.y} y2={area.y + area.height} stroke={colour} />
      <text
        x={x}
        y={area.y + area.height}
        dx={isLate ? '-0.4em' : '0.4em'}
        dy={`${-0.5 - 1.3 * row}em`}
        textAnchor={isLate ? 'end' : 'start'}
      >
        {name(value)}
      </text>
    </g>
  );
}

interface ChartProps {
  series: Series[];
  end: number;
  across: string;
  uprights: Upright[];
}

const Chart = memo(function Chart({ series, end, across, uprights }: ChartProps) {
  const [box, { width, height }] = useBox();
  const unit = useInk((ink) => ink.unit);
  return (
    <div ref={box} className="picture" role="img" aria-label={`Test accuracy against: ${across}`}>
      <LineChart
        width={width * unit}
        height={height * unit}
        margin={{ top: 8 * unit, right: 14 * unit }}
        style={{ position: 'absolute' }}
        accessibilityLayer={false}
      >
        <CartesianGrid stroke="var(--line)" vertical={false} />
        <XAxis
          {...AXIS}
          dataKey="x"
          domain={[0, end]}
          tickCount={6}
          allowDecimals={false}
          height={40 * unit}
          label={{ ...TYPE, value: across, position: 'insideBottom' }}
        />
        <YAxis
          {...AXIS}
          domain={[0, 100]}
          axisLine={false}
          width={50 * unit}
          label={{ ...TYPE, value: 'Test accuracy, %', angle: -90, dx: -16 * unit }}
        />
        {series.map(({ measure, isBaseline, hasDots, colour, points }) => (
          <Line
            key={`${measure} ${isBaseline}`}
            data={points}
            dataKey="y"
            stroke={colour}
            strokeWidth={(isBaseline ? 1.25 : 2) * unit}
            strokeDasharray={isBaseline ? '5 4' : undefined}
            dot={hasDots && { r: 1.5 * unit, fill: colour }}
            activeDot={false}
            isAnimationActive={false}
          />
        ))}
        {uprights.map((upright, row) => (
          <UprightLine key={upright.colour} {...upright} {...{ end, row }} />
        ))}
      </LineChart>
    </div>
  );
});

function ChartPanel({
  name,
  title,
  note,
  ...chart
}: ChartProps & Record<'title' | 'note', ReactNode> & { name: string }) {
  return (
    <Panel {...{ name, title, note }}>
      <Chart {...chart} />
      <Legend>
        {chart.series
          .filter(({ isBaseline }) => isBaseline)
          .map(({ name, colour }) => (
            <LineKey key={name} colour={colour}>
              {name} classes
            </LineKey>
          ))}
        <LineKey colour="var(--muted)" dash="5 4">
          dashed: baseline
        </LineKey>
        <li>solid: {useArmName()}</li>
      </Legend>
    </Panel>
  );
}

export function TauPanel() {
  const hasThreshold = useFrame(({ experiment }) => experiment.relabel.rule !== 'no-z');
  const stops = useStore(({ sweep }) => sweep.length);
  const note = hasThreshold ? (
    <>
      Accuracy after the last round. Each value of <Term of="tau" /> is a full retraining: {stops} so far.
    </>
  ) : (
    'Without z-scores there is no threshold, so every τ is the same run.'
  );
  return (
    <ChartPanel
      name="by-tau"
      title="Accuracy against τ"
      note={note}
      series={useTauSeries(true)}
      end={SLIDER_MAX_TAU}
      across="Threshold τ, %"
      uprights={TAU_UPRIGHTS}
    />
  );
}

export function RoundPanel() {
  const rounds = useFrame(({ experiment }) => experiment.training.rounds);
  const forkRound = useFrame(({ experiment }) => experiment.relabel.round);
  const note = (
    <>
      Up to <Term of="round" /> {forkRound} there is one model. From there, the <Term of="baseline" /> and{' '}
      {useArmName()} each train their own.
    </>
  );
  return (
    <ChartPanel
      name="by-round"
      title="Accuracy by round"
      note={note}
      series={useRoundSeries(true)}
      end={rounds}
      across="Round"
      uprights={ROUND_UPRIGHTS}
    />
  );
}

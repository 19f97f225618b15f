import { ticks } from 'd3-array';
import { useMemo } from 'react';
import { CartesianGrid, Line, LineChart, ReferenceDot, ReferenceLine, XAxis, YAxis } from 'recharts';
import { type Accuracy, meanOfKnown } from '../../../../experiment/results/metrics';
import { measuresOf } from '../../../../experiment/setup/groups';
import { SLIDER_MAX_TAU } from '../../../../experiment/training/stops';
import { gainOf, points, signed } from '../../../../text/format';
import { useBox } from '../../../kit/canvas';
import { Legend, LineKey } from '../../../kit/Legend';
import { usePalette } from '../../../kit/palette';
import type { Frame } from '../../../state/frame';
import { useStore } from '../../../state/store';
import { sweepJob } from '../../../state/training/sweep';
import { useJob } from '../../../state/use-job';

const COLOURS = ['var(--fedrela)', 'var(--common)', 'var(--text)'];
const LETTERING = { fill: 'var(--muted)', fontSize: 13 };
const AXIS = { type: 'number', allowDataOverflow: true, stroke: 'var(--line)', tick: LETTERING } as const;
const STILL = { isAnimationActive: false, dot: false, activeDot: false } as const;
/** The halo keeps words clear of the lines. */
const TAG = { fontSize: 14, fontWeight: 600, stroke: 'var(--paper)', strokeWidth: 4, paintOrder: 'stroke' };
const MARGIN = { top: 18, right: 14, bottom: 20, left: 2 };

/** What the rarest classes gain, the commonest lose, and all come to, against τ. In points, so that a small harm shows. */
export function TradeChart({ frame, rival }: { frame: Frame; rival?: { name: string; accuracy: Accuracy } }) {
  const { population, baseline, fedrela = baseline, experiment } = frame;
  const [box, size] = useBox();
  const unit = usePalette((palette) => palette.unit);
  const sweep = useStore((state) => state.sweep);
  const diverged = useStore((state) => state.divergedTaus);
  const isPartial = ![0, SLIDER_MAX_TAU].every(
    (end) => diverged.includes(end) || sweep.some(({ tau }) => tau === end),
  );
  // Until the curve has its ends, the sweep is no idle work: this figure waits for it.
  const { isStopped } = useJob(isPartial ? { ...sweepJob(frame), idleOrder: undefined } : undefined);
  const measures = useMemo(() => {
    const all = measuresOf(population);
    return [all[0], ...all.slice(-2)];
  }, [population]);
  const gainsOf = useMemo(() => {
    const score = ({ perClass }: Accuracy, classes: number[]) =>
      meanOfKnown(classes.map((label) => perClass[label]));
    return (accuracy: Accuracy) =>
      measures.map(({ classes }) => gainOf(score(baseline, classes), score(accuracy, classes)) ?? 0);
  }, [measures, baseline]);
  const data = useMemo(
    () => sweep.map(({ tau, accuracy }) => ({ tau, gains: gainsOf(accuracy) })),
    [sweep, gainsOf],
  );

  const now = gainsOf(fedrela);
  const tau = Math.min(experiment.relabel.tau, SLIDER_MAX_TAU);
  const rivalGain = rival && gainsOf(rival.accuracy)[2];
  const all = [0, rivalGain ?? 0, ...now, ...data.flatMap(({ gains }) => gains)];
  const range = [5 * Math.floor(Math.min(...all) / 5 - 0.7), 5 * Math.ceil(Math.max(...all) / 5 + 0.3)];
  return (
    <>
      <div
        ref={box}
        className="picture story-chart"
        role="img"
        aria-label="The gain over the baseline against τ, for rare and common classes and overall"
      >
        {/* Laid out in drawing units and scaled as a whole, so that its type grows with the slide's. */}
        <div style={{ scale: unit }}>
          <LineChart {...size} data={data} margin={MARGIN} accessibilityLayer={false}>
            <CartesianGrid vertical={false} stroke="var(--line)" strokeOpacity={0.5} />
            <XAxis
              {...AXIS}
              dataKey="tau"
              domain={[0, SLIDER_MAX_TAU]}
              ticks={ticks(0, SLIDER_MAX_TAU, 5)}
              unit="%"
              label={{ ...LETTERING, value: 'τ: more labels may change →', position: 'bottom', offset: 0 }}
            />
            <YAxis
              {...AXIS}
              domain={range}
              ticks={ticks(range[0], range[1], 6)}
              tickFormatter={(value) => signed(value)}
              axisLine={false}
              width={54}
              label={{ ...LETTERING, value: 'points of accuracy gained', angle: -90, dx: -20 }}
            />
            <ReferenceLine y={0} stroke="var(--baseline)" strokeWidth={1.5} />
            <ReferenceLine x={tau} stroke="var(--line)" strokeWidth={2} />
            {rival && (
              <ReferenceLine y={rivalGain} stroke="var(--pinned)" strokeWidth={2} strokeDasharray="2 4" />
            )}
            {measures.map(({ name }, at) => (
              <Line key={name} {...STILL} dataKey={`gains[${at}]`} stroke={COLOURS[at]} strokeWidth={2.5} />
            ))}
            {measures.map(({ name, title }, at) => (
              <ReferenceDot
                key={name}
                x={tau}
                y={now[at]}
                r={5}
                fill={COLOURS[at]}
                stroke="var(--paper)"
                label={{
                  ...TAG,
                  value: `${title}\u00a0${points(now[at])}`,
                  fill: COLOURS[at],
                  position: tau > SLIDER_MAX_TAU / 2 ? 'left' : 'right',
                  dy: at === 1 ? 24 : 16,
                }}
              />
            ))}
          </LineChart>
        </div>
      </div>
      <Legend>
        {measures.map(({ name, title }, at) => (
          <LineKey key={name} colour={COLOURS[at]}>
            {name === 'overall' ? 'overall, the mean over classes' : `${title.toLowerCase()} classes`}
          </LineKey>
        ))}
        {rival && (
          <LineKey colour="var(--pinned)" dash="2 4">
            overall with {rival.name}: {points(rivalGain)}
          </LineKey>
        )}
        {isPartial && !isStopped && <li>other values of τ are still training</li>}
      </Legend>
    </>
  );
}

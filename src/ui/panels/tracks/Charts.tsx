/** Accuracy against τ and by round, with axes. Load this lazily: it brings recharts. */

import { type ReactNode, useMemo } from 'react';
import { describeSweep } from '../../../experiment/findings/comparisons';
import { SLIDER_MAX_TAU, stopsToPrepare } from '../../../experiment/training/stops';
import { ruleOf } from '../../../relabel/rules';
import { bytes, listed } from '../../../text/format';
import { Legend, LineKey } from '../../kit/Legend';
import { Term } from '../../kit/Term';
import { setView } from '../../state/actions';
import { useArmName } from '../../state/arm';
import type { Frame, SweepPoint } from '../../state/frame';
import { pinnedTau, useFrame } from '../../state/selectors';
import { useStore } from '../../state/store';
import { Panel } from '../Panel';
import { AccuracyChart, type ChartProps, type Upright } from './AccuracyChart';
import { useRoundSeries, useTauSeries } from './series';

const TAU_UPRIGHTS: Upright[] = [
  { at: ({ experiment }) => experiment.relabel.tau, name: (tau) => `τ = ${tau}%`, colour: 'var(--accent)' },
  { at: pinnedTau, name: () => 'pinned', colour: 'var(--pinned)' },
];
const ROUND_UPRIGHTS: Upright[] = [
  { at: ({ frame }) => frame?.round, name: (round) => `round ${round}`, colour: 'var(--text)' },
  { at: ({ frame }) => frame?.experiment.relabel.round, name: () => 're-label', colour: 'var(--muted)' },
];

function ChartPanel({
  name,
  title,
  note,
  ...chart
}: ChartProps & Record<'title' | 'note', ReactNode> & { name: string }) {
  return (
    <Panel {...{ name, title, note }}>
      <AccuracyChart {...chart} />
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

function useSweepFinding(sweep: SweepPoint[]): string {
  const { federation, fork, population, experiment } = useFrame((frame) => frame);
  // The slider's own τ is left out, or each move of it would unsay the finding until it was trained.
  const stops = useMemo(
    () => fork && stopsToPrepare(federation, fork, experiment).slice(1),
    [federation, fork, experiment],
  );
  return stops ? describeSweep(population, sweep, stops) : '';
}

export function TauPanel() {
  const usesTau = useFrame(({ experiment }) => ruleOf(experiment.relabel).usesTau);
  const sweep = useStore((state) => state.sweep);
  const diverged = useStore((state) => state.divergedTaus);
  const finding = useSweepFinding(sweep);
  const note = usesTau ? (
    <>
      Accuracy on the test set after the last round. Each value of <Term of="tau" /> is a full retraining:{' '}
      {sweep.length} so far. {diverged.length > 0 && `Training diverges at τ = ${listed(diverged, 4)}. `}
      {finding}{' '}
      <button type="button" className="link" onClick={() => setView({ page: 'compare', panel: undefined })}>
        Choose τ without the test set
      </button>
    </>
  ) : (
    'This rule does not use τ, so every τ is the same run.'
  );
  return (
    <ChartPanel
      name="by-tau"
      title="Accuracy against τ"
      note={note}
      series={useTauSeries()}
      end={SLIDER_MAX_TAU}
      across="Re-labelling strength τ, %"
      uprights={TAU_UPRIGHTS}
    />
  );
}

function describeTraffic({ federation, branch, round }: Frame): string {
  const lineage = branch && round > branch.start ? branch : federation.baseline;
  const traffic = lineage.traffic[Math.max(round - 1, 0)];
  return traffic
    ? `A round sends ${bytes(traffic.down)} to all its clients, and ${bytes(traffic.up)} back.`
    : '';
}

export function RoundPanel() {
  const rounds = useFrame(({ experiment }) => experiment.training.rounds);
  const forkRound = useFrame(({ experiment }) => experiment.relabel.round);
  const note = (
    <>
      Up to <Term of="round" /> {forkRound} there is one model. From there, the <Term of="baseline" /> and{' '}
      {useArmName()} each train their own. {useFrame(describeTraffic)}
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

import './accuracy.css';
import { useMemo } from 'react';
import { argmax, indices } from '../../../math/arrays';
import { useArmName } from '../../state/arm';
import { useFrame, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { SLIDER_MAX_TAU } from '../../state/training/pictures';
import { Guard } from '../Guard';
import { Panel } from '../Panel';
import { type ChartPoint, MeasureChart, MeasureLegend } from './MeasureChart';
import { measuresOf } from './measures';
import { PerClassPanel } from './PerClassPanel';

function useMeasures() {
  const population = usePopulation();
  return useMemo(() => measuresOf(population), [population]);
}

function TauPanel() {
  const measures = useMeasures();
  const sweep = useStore((state) => state.sweep);
  const baseline = useFrame(
    ({ federation, experiment }) => federation.baseline.accuracy[experiment.training.rounds],
  );
  const tau = useFrame(({ experiment }) => experiment.relabel.tau);
  const hasThreshold = useFrame(({ experiment }) => experiment.relabel.rule !== 'no-z');
  const points = useMemo((): ChartPoint[] => {
    const ends = [0, SLIDER_MAX_TAU].map((x) => ({ x, baseline }));
    if (!hasThreshold) return ends.map((end) => ({ ...end, fedrela: sweep[0]?.accuracy }));
    return [...ends, ...sweep.map((point) => ({ x: point.tau, fedrela: point.accuracy }))];
  }, [sweep, baseline, hasThreshold]);
  const best = sweep[argmax(sweep.map(({ accuracy }) => accuracy.overall ?? 0))];
  const note = hasThreshold
    ? `Each dot is a full retraining.${sweep.length > 2 ? ` Overall is best at τ = ${best.tau}%.` : ''}`
    : 'Without z-scores, every τ is the same run.';
  return (
    <Panel name="by-tau" title="Against τ" aside={<MeasureLegend measures={measures} />} note={note}>
      <MeasureChart
        label={`Final accuracy against τ. ${note}`}
        {...{ points, measures }}
        end={SLIDER_MAX_TAU}
        unit="%"
        now={Math.min(tau, SLIDER_MAX_TAU)}
        hasDots={hasThreshold}
      />
    </Panel>
  );
}

function RoundPanel() {
  const measures = useMeasures();
  const { federation, branch, reached, round, experiment } = useFrame((frame) => frame);
  const points = useMemo(
    () =>
      indices(reached + 1).map(
        (x): ChartPoint => ({ x, baseline: federation.baseline.accuracy[x], fedrela: branch?.accuracy[x] }),
      ),
    [federation, branch, reached],
  );
  const { rounds } = experiment.training;
  const note = `Dashed is the baseline; ${useArmName()} forks from it at round ${experiment.relabel.round}.`;
  return (
    <Panel name="by-round" title="By round" aside={<MeasureLegend measures={measures} />} note={note}>
      <MeasureChart
        label={`Accuracy after each round. ${note}`}
        {...{ points, measures }}
        end={rounds}
        unit=""
        fork={experiment.relabel.round}
        now={round < rounds ? round : undefined}
      />
    </Panel>
  );
}

export function AccuracyPanels() {
  return (
    <div className="accuracy">
      {Object.entries({ PerClassPanel, TauPanel, RoundPanel }).map(([name, Part]) => (
        <Guard key={name}>
          <Part />
        </Guard>
      ))}
    </div>
  );
}

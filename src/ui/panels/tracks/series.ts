/** Accuracy along τ and along the rounds, as lines that a slider's track and its large chart both draw. */

import { useMemo } from 'react';
import { type Accuracy, measureOf } from '../../../experiment/results/metrics';
import type { Measure } from '../../../experiment/setup/groups';
import { measuresOf } from '../../../experiment/setup/groups';
import type { Population } from '../../../experiment/setup/population';
import { SLIDER_MAX_TAU } from '../../../experiment/training/stops';
import { indices } from '../../../math/arrays';
import { ruleOf } from '../../../relabel/rules';
import { useFrame, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';

/** Some classes whose mean accuracy is drawn. */
export interface ChartedGroup {
  measure: Measure;
  name: string;
  colour: string;
}

export interface Series extends ChartedGroup {
  isBaseline: boolean;
  /** Each point was trained, and so is marked while they are few. */
  hasDots: boolean;
  points: { x: number; y: number }[];
}

type Samples = { x: number; accuracy: Accuracy | undefined }[];

const MOST_DOTS = 30;

/** From the rarest classes to the most common. In full, also those between and the mean of all. */
export function chartedGroups(population: Population, isFull: boolean): ChartedGroup[] {
  const measures = measuresOf(population);
  const colours = ['--rare', ...(measures.length > 3 ? ['--middle'] : []), '--common'];
  const charted = measures.map(({ name, title }, at) => ({
    measure: name,
    name: name === 'overall' ? 'all' : title.toLowerCase(),
    colour: `var(${name === 'overall' ? '--pinned' : colours[at]})`,
  }));
  return isFull || charted.length === 1 ? charted : [charted[0], charted[charted.length - 2]];
}

function seriesOf(charted: ChartedGroup[], baseline: Samples, treated: Samples, hasDots = false): Series[] {
  return [baseline, treated].flatMap((samples) =>
    charted.map((group) => ({
      ...group,
      isBaseline: samples === baseline,
      hasDots: hasDots && samples === treated,
      points: samples.flatMap(({ x, accuracy }) => {
        const y = accuracy && measureOf(accuracy, group.measure);
        return typeof y === 'number' ? { x, y } : [];
      }),
    })),
  );
}

/** After the last round. It holds still while τ moves, so a drag redraws none of it. */
export function useTauSeries(): Series[] {
  const population = usePopulation();
  const sweep = useStore((state) => state.sweep);
  const baseline = useFrame(
    ({ federation, experiment }) => federation.baseline.accuracy[experiment.training.rounds],
  );
  const usesTau = useFrame(({ experiment }) => ruleOf(experiment.relabel).usesTau);
  return useMemo(() => {
    const level = (accuracy?: Accuracy) => [0, SLIDER_MAX_TAU].map((x) => ({ x, accuracy }));
    const swept = usesTau
      ? sweep.map(({ tau, accuracy }) => ({ x: tau, accuracy }))
      : level(sweep[0]?.accuracy);
    const hasDots = usesTau && sweep.length <= MOST_DOTS;
    return seriesOf(chartedGroups(population, true), level(baseline), swept, hasDots);
  }, [population, sweep, baseline, usesTau]);
}

export function useRoundSeries(isFull = false): Series[] {
  const population = usePopulation();
  const baseline = useFrame(({ federation }) => federation.baseline);
  const branch = useFrame((frame) => frame.branch);
  const reached = useFrame((frame) => frame.reached);
  return useMemo(() => {
    const [before, after] = [baseline, branch].map((lineage) =>
      indices(reached + 1).map((x) => ({ x, accuracy: lineage?.accuracy[x] })),
    );
    return seriesOf(chartedGroups(population, isFull), before, after);
  }, [population, isFull, baseline, branch, reached]);
}

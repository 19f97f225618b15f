/** What would the result be with a simpler remedy, or by another seed's luck? Both are idle work. */
import { useMemo } from 'react';
import { isInputError } from '../../../data/input-error';
import { focusOf } from '../../../experiment/findings/facts';
import { type Accuracy, meanOfKnown } from '../../../experiment/results/metrics';
import type { Experiment } from '../../../experiment/settings/experiment';
import { BASELINE, trainArms } from '../../../experiment/training/arms';
import { branchCost } from '../../../experiment/training/stops';
import { isDivergence } from '../../../federation/divergence';
import { REMEDIES, REMEDY_NAMES, type RemedyName } from '../../../federation/remedies';
import { treatmentOf } from '../../../federation/treatment';
import { gainOf } from '../../../text/format';
import type { Run } from '../frame';
import { experimentKey } from '../freshness';
import { trackRounds } from '../jobs/progress';
import type { Job } from '../jobs/runner';
import { useJob } from '../use-job';
import { asideLab } from '../workers/page-lab';
import { isQuick } from './run-job';

/** As many federations as a lab keeps, so that a new τ retrains only their branches. */
export const OTHER_SEEDS = 4;
/** In multiply-adds of the forward pass, for one seed's whole baseline: about a second of a laptop. */
const QUICK_SEED = 5e8;

export interface Rival {
  remedy: RemedyName;
  /** After the last round. */
  accuracy: Accuracy;
}

export interface SeedGain {
  seed: number;
  /** In the classes that the claim is about. */
  gain: number;
}

/** Where a remedy acts, that one: alone, it shows what re-labelling adds. */
export function rivalOf({ remedy }: Experiment): RemedyName {
  return remedy.name === 'none' ? 'balanced-softmax' : remedy.name;
}

/** Such an outcome is a finding about that one run, and no fault. */
function orNothing(error: unknown): undefined {
  if (!isDivergence(error) && !isInputError(error)) throw error;
}

/** Each remedy alone, from the run's fork on. There are none before the fork. */
function rivalsJob(run: Run, remedies: readonly RemedyName[], idleOrder: number): Job<Rival[]> | undefined {
  const { federation, fork, experiment } = run;
  if (!fork) return undefined;
  const { rounds } = experiment.training;
  const key = `rivals ${federation.key} ${fork.round} ${rounds} ${remedies}`;
  return {
    key,
    series: key,
    idleOrder,
    isKept: true,
    async run({ signal, report }) {
      const trained = remedies.filter((remedy) => !REMEDIES[remedy].afterTraining);
      const advance = trackRounds(report, trained.length * (rounds - fork.round));
      const options = { signal, onTrained: () => isQuick(run) || advance('Training the rivals') };
      const rivals: Rival[] = [];
      for (const remedy of remedies) {
        const treatment = { rule: 'fedrela', tau: 0, remedy } as const;
        const alone = await trainArms(federation, experiment, [treatment], options).catch(orNothing);
        if (alone) rivals.push({ remedy, accuracy: alone.arms[0].accuracy });
      }
      return rivals;
    },
  };
}

/** They most often match FedReLa, so they go before the slider's stops. */
const STRONGEST: readonly RemedyName[] = ['shift', 'balanced-softmax'];
const OTHERS = REMEDY_NAMES.filter((name) => !STRONGEST.includes(name));

/** Every remedy alone, as far as idle work has got, for the verdict. One that diverged is left out. */
export function useRivals(run: Run | undefined) {
  const strongest = useJob(run && rivalsJob(run, STRONGEST, 1));
  const others = useJob(run && rivalsJob(run, OTHERS, 3));
  const rivals = useMemo(
    () => [...(strongest.result ?? []), ...(others.result ?? [])],
    [strongest.result, others.result],
  );
  return {
    rivals,
    hasStrongest: strongest.isCurrent,
    hasAll: strongest.isCurrent && others.isCurrent,
    isStopped: strongest.isStopped,
  };
}

export function hasQuickSeeds({ federation, population, experiment }: Run): boolean {
  const fromStart = { ...experiment, relabel: { ...experiment.relabel, round: 0 } };
  return !population.dataset.image && branchCost(federation, fromStart) < QUICK_SEED;
}

async function gainWith(experiment: Experiment, classes: number[], signal: AbortSignal) {
  const federation = await asideLab().prepare(experiment, 'simd', signal);
  const { arms } = await trainArms(federation, experiment, [BASELINE, treatmentOf(experiment)], { signal });
  const [before, after] = arms.map(({ accuracy }) =>
    meanOfKnown(classes.map((label) => accuracy.perClass[label])),
  );
  return gainOf(before, after);
}

/** The gains arrive one by one. Slow data gets none. */
export function seedsJob(run: Run): Job<SeedGain[]> | undefined {
  if (!run.fork || !hasQuickSeeds(run)) return undefined;
  const { experiment } = run;
  const key = `seeds ${experimentKey(experiment)}`;
  return {
    key,
    series: key,
    idleOrder: 4,
    isKept: true,
    async run({ signal }, publish) {
      const { classes } = focusOf(run.population);
      let gains: SeedGain[] = [];
      for (let offset = 1; offset <= OTHER_SEEDS; offset++) {
        const seed = (experiment.seed + offset) % 2 ** 32;
        const gain = await gainWith({ ...experiment, seed }, classes, signal).catch(orNothing);
        if (typeof gain === 'number') gains = [...gains, { seed, gain }];
        publish(gains);
      }
      return gains;
    },
  };
}

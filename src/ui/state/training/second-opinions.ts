/** What would the result be with a simpler remedy, or by another seed's luck? Trained while the workers would idle. */
import { create } from 'zustand';
import { isInputError } from '../../../data/input-error';
import { focusOf } from '../../../experiment/findings/facts';
import { type Accuracy, meanOfKnown } from '../../../experiment/results/metrics';
import type { Experiment } from '../../../experiment/settings/experiment';
import type { Fork } from '../../../experiment/training/federation';
import type { Lab } from '../../../experiment/training/lab';
import { branchCost } from '../../../experiment/training/stops';
import { isDivergence } from '../../../federation/divergence';
import type { RemedyName } from '../../../federation/remedies';
import { treatmentOf } from '../../../federation/treatment';
import { gainOf } from '../../../text/format';
import type { Run } from '../frame';
import { setState } from '../store';
import { whileFree } from './idle';
import { trackRounds } from './progress';
import { isQuick } from './train';

/** As many federations as a lab keeps, so that a new τ retrains only their branches. */
export const OTHER_SEEDS = 4;
/** In multiply-adds of the forward pass, for one seed's whole baseline: about a second of a laptop. */
const QUICK_SEED = 5e8;

export interface SeedGain {
  seed: number;
  /** In the classes that the headline is about. */
  gain: number;
}

interface SecondOpinions {
  /** After the last round. No accuracy means that it diverged. */
  rival?: { fork: Fork; rounds: number; remedy: RemedyName; accuracy?: Accuracy };
  seeds?: { experiment: Experiment; gains: SeedGain[] };
}

export const useSecondOpinions = create<SecondOpinions>(() => ({}));

/** Where a remedy acts, that one: alone, it shows what re-labelling adds. */
export function rivalOf({ remedy }: Experiment): RemedyName {
  return remedy.name === 'none' ? 'balanced-softmax' : remedy.name;
}

export function knownRival({ rival }: SecondOpinions, { fork, experiment }: Run) {
  const isOwn = rival?.fork === fork && rival?.rounds === experiment.training.rounds;
  return isOwn && rival.remedy === rivalOf(experiment) ? rival : undefined;
}

/** A run that nobody asked for must not put an error over the one that they did. */
function orNothing(error: unknown): undefined {
  if (!isDivergence(error) && !isInputError(error)) throw error;
}

export async function trainRival(run: Run, signal: AbortSignal): Promise<void> {
  const { fork, experiment } = run;
  if (!fork || knownRival(useSecondOpinions.getState(), run)) return;
  const [remedy, { rounds }] = [rivalOf(experiment), experiment.training];
  const advance = trackRounds(rounds - fork.round);
  const job = { signal, onTrained: () => isQuick(run) || advance('Training a rival remedy') };
  const accuracy = await fork.branch({ rule: 'fedrela', tau: 0, remedy }).run(rounds, job).catch(orNothing);
  signal.throwIfAborted();
  setState({ progress: undefined });
  useSecondOpinions.setState({ rival: { fork, rounds, remedy, accuracy } });
}

export function hasQuickSeeds({ federation, population, experiment }: Run): boolean {
  const fromStart = { ...experiment, relabel: { ...experiment.relabel, round: 0 } };
  return !population.dataset.image && branchCost(federation, fromStart) < QUICK_SEED;
}

async function gainWith(lab: Lab, experiment: Experiment, classes: number[], signal: AbortSignal) {
  const { training, relabel } = experiment;
  const federation = await lab.prepare(experiment, 'simd', signal);
  const fork = await federation.forkAt(relabel.round, relabel.variant, { signal });
  const arms = [federation.baseline, fork.branch(treatmentOf(experiment))];
  const tested = await Promise.all(arms.map((arm) => arm.run(training.rounds, { signal })));
  const [before, after] = tested.map(({ perClass }) => meanOfKnown(classes.map((label) => perClass[label])));
  return gainOf(before, after);
}

/** `lab` must not be the page's own, whose federation these would push out. */
export async function trainOtherSeeds(lab: Lab, run: Run, signal: AbortSignal): Promise<void> {
  if (!run.fork || !hasQuickSeeds(run)) return;
  const { experiment } = run;
  const { classes } = focusOf(run.population);
  let gains: SeedGain[] = [];
  for (let offset = 1; offset <= OTHER_SEEDS; offset++) {
    await whileFree(signal);
    const seed = (experiment.seed + offset) % 2 ** 32;
    const gain = await gainWith(lab, { ...experiment, seed }, classes, signal).catch(orNothing);
    signal.throwIfAborted();
    if (typeof gain === 'number') gains = [...gains, { seed, gain }];
    useSecondOpinions.setState({ seeds: { experiment, gains } });
  }
}

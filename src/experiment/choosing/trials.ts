/**
 * The slow half of choosing τ: a branch is trained for each candidate, and every client counts its model's
 * mistakes on its own training rows, against their true labels. No goal is needed yet.
 */
import { InputError } from '../../data/input-error';
import { Diverged, isDivergence } from '../../federation/divergence';
import { GOAL_NAMES, type Goal } from '../../federation/goal';
import { withOffsets } from '../../federation/offsets';
import { addTraffic, pollConfusions } from '../../federation/polls';
import type { Traffic } from '../../federation/protocol';
import { REMEDIES, REMEDY_NAMES, type RemedyName } from '../../federation/remedies';
import { changesNothing, type Treatment, treatmentOf } from '../../federation/treatment';
import { ruleOf } from '../../relabel/rules';
import type { MoveCounts } from '../results/moves';
import type { Experiment } from '../settings/experiment';
import { BASELINE } from '../training/arms';
import type { Federation } from '../training/federation';
import { finishArm, type Tested, testModel } from '../training/finish';
import type { TrainingOptions } from '../training/lineage';
import { roundsToTrain } from '../training/run';
import { bestStrength, tryStrengths } from '../training/shifted';

export const CANDIDATE_TAUS = [0, 1, 2, 5, 10, 20, 35, 50];

/** One finished model. */
export interface Trial {
  /** The clients' summed counts on their training rows, as [true class][predicted class]. A choice reads only these. */
  ownRows: number[][];
  /** What the test set then says. */
  tested: Tested;
}

export interface Candidate extends Trial {
  tau: number;
  moves: MoveCounts;
}

/** A remedy alone. */
export interface RivalTrial extends Trial {
  remedy: RemedyName;
  /** Of a remedy whose strength is chosen. */
  strength?: number;
}

export interface Trials {
  baseline: Trial;
  /** By rising τ. */
  candidates: Candidate[];
  /** For each goal, since a strength is chosen by it. */
  rivals: Record<Goal, RivalTrial[]>;
  /** These have no model, and so cannot be chosen. */
  diverged: { taus: number[]; remedies: RemedyName[] };
  /** The protocol's bytes for the candidates' counts, beside those of training them. */
  bytes: Traffic;
}

export interface TrialOptions extends Pick<TrainingOptions, 'signal' | 'onTrained'> {
  /** The remedies to try alone as well. By default, those that need no training. */
  rivals?: readonly RemedyName[];
}

const UNTRAINED_RIVALS = REMEDY_NAMES.filter((name) => REMEDIES[name].afterTraining);

/** Why τ cannot be chosen for this experiment, if it cannot. */
export function whyNoChoice({ relabel }: Experiment): string | undefined {
  const { usesTau, title } = ruleOf(relabel);
  return usesTau ? undefined : `τ plays no part in the rule “${title}”, so there is nothing to choose.`;
}

/** How often `onTrained` is called when nothing is cached. */
export function roundsToChoose(
  experiment: Experiment,
  rivals: readonly RemedyName[] = UNTRAINED_RIVALS,
): number {
  const taus = CANDIDATE_TAUS.filter((tau) => !changesNothing(treatmentOf(experiment, tau)));
  return roundsToTrain(
    experiment,
    taus.length + rivals.filter((name) => !REMEDIES[name].afterTraining).length,
  );
}

/** Every candidate is the experiment's own treatment at another τ. Whatever is cached is not trained again. */
export async function runTrials(
  federation: Federation,
  experiment: Experiment,
  { rivals = UNTRAINED_RIVALS, ...options }: TrialOptions = {},
): Promise<Trials> {
  const refusal = whyNoChoice(experiment);
  if (refusal) throw new InputError(refusal);
  const { signal } = options;

  async function attempt(treatment: Treatment) {
    const arm = await finishArm(federation, experiment, treatment, options);
    const poll = { weights: arm.weights, offsets: [new Float32Array()] };
    const { total, traffic } = await pollConfusions(federation.pollChannel(signal), poll, federation.classes);
    return { ...arm, trial: { ownRows: total[0], tested: arm.tested }, traffic };
  }
  const unlessDiverged = (treatment: Treatment) =>
    attempt(treatment).catch((error) => (isDivergence(error) ? undefined : Promise.reject(error)));

  const baseline = await attempt(BASELINE);
  const trials: Trials = {
    baseline: baseline.trial,
    candidates: [],
    rivals: { balanced: [], f1: [] },
    diverged: { taus: [], remedies: [] },
    bytes: { down: 0, up: 0 },
  };
  for (const tau of CANDIDATE_TAUS) {
    const treatment = treatmentOf(experiment, tau);
    const arm = changesNothing(treatment) && !treatment.remedy ? baseline : await unlessDiverged(treatment);
    if (!arm) {
      trials.diverged.taus.push(tau);
      continue;
    }
    trials.candidates.push({ tau, ...arm.trial, moves: await arm.fork.movesIn(arm.lineage, signal) });
    trials.bytes = addTraffic([trials.bytes, arm.traffic, ...(arm.shift ? [arm.shift.traffic] : [])]);
  }
  if (trials.candidates.length === 0) throw new Diverged('at every τ');

  for (const remedy of rivals) {
    const { afterTraining } = REMEDIES[remedy];
    if (afterTraining) {
      const strengths = await tryStrengths(federation, baseline.weights, afterTraining, signal);
      for (const goal of GOAL_NAMES) {
        const { strength, offsets, confusion } = bestStrength(strengths, goal);
        const tested = await testModel(federation, withOffsets(baseline.weights, offsets), signal);
        trials.rivals[goal].push({ remedy, strength, ownRows: confusion, tested });
      }
    } else {
      const arm = await unlessDiverged({ rule: 'fedrela', tau: 0, remedy });
      if (arm) for (const goal of GOAL_NAMES) trials.rivals[goal].push({ remedy, ...arm.trial });
      else trials.diverged.remedies.push(remedy);
    }
  }
  return trials;
}

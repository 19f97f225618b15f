/** One branch trained to the end beside its baseline, for setting several side by side. */
import { type Treatment, treatmentOf } from '../../federation/treatment';
import type { Move } from '../../relabel/moves';
import type { Change } from '../../text/claim';
import { recallChange } from '../findings/facts';
import type { Accuracy } from '../results/metrics';
import { outcomeOf, pairArms } from '../results/outcome';
import type { Experiment } from '../settings/experiment';
import type { Population } from '../setup/population';
import { BASELINE, trainArms } from './arms';
import type { Federation } from './federation';
import type { Lineage } from './lineage';

/** Two models' results on the same test rows. */
export interface Pairing {
  population: Population;
  before: Accuracy;
  after: Accuracy;
}

export interface Contender extends Pairing {
  experiment: Experiment;
  federation: Federation;
  branch: Lineage;
  /** As the clients themselves report them. */
  moves: Move[];
}

export async function runContender(
  federation: Federation,
  experiment: Experiment,
  { treatment = treatmentOf(experiment), signal }: { treatment?: Treatment; signal?: AbortSignal } = {},
): Promise<Contender> {
  const { population } = federation;
  const { fork, arms } = await trainArms(federation, experiment, [BASELINE, treatment], { signal });
  const [{ accuracy: before }, { accuracy: after, lineage: branch }] = arms;
  const moves = await fork.movesUnder(treatment, signal);
  return { experiment, federation, population, branch, before, after, moves };
}

/** The mean accuracy on these classes, with its interval. Undefined if they have no test rows. */
export function changeOn(
  { population, before, after }: Pairing,
  classes: readonly number[],
): Change | undefined {
  const pairs = pairArms(population.dataset, before, after);
  return recallChange(pairs && outcomeOf(pairs, classes));
}

/** From one contender's branch to another's. They must share their data. */
export function between(first: Pairing, second: Pairing): Pairing {
  return { population: first.population, before: first.after, after: second.after };
}

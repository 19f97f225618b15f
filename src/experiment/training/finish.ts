/** An arm's last model, and what it makes of the test set. */
import type { Treatment } from '../../federation/treatment';
import { toRows } from '../../math/arrays';
import { confusionOf } from '../results/confusion';
import { type Accuracy, accuracyOf } from '../results/metrics';
import type { Experiment } from '../settings/experiment';
import { type ArmOptions, trainArms } from './arms';
import type { Checkpoint } from './checkpoints';
import type { Federation } from './federation';
import { ShiftedLineage } from './shifted';

export interface Tested {
  /** The class given to each test row. */
  predicted: Uint16Array;
  accuracy: Accuracy;
  /** As [true class][predicted class]. */
  confusion: number[][];
}

export async function testModel(
  federation: Federation,
  weights: Float32Array,
  signal?: AbortSignal,
): Promise<Tested> {
  const { dataset, groups } = federation.population;
  const [labels, classes] = [dataset.test.labels, dataset.classes.length];
  const [predicted] = await federation.inspector.classifyTest([weights], signal);
  return {
    predicted,
    accuracy: accuracyOf(predicted, labels, classes, groups),
    confusion: toRows(confusionOf(predicted, labels, classes).counts, classes),
  };
}

export async function finishArm(
  federation: Federation,
  experiment: Experiment,
  treatment: Treatment,
  options: ArmOptions = {},
) {
  const { rounds } = experiment.training;
  // Held here, as one too large for the cache would have to be trained again.
  let last: Checkpoint | undefined;
  const onTested: ArmOptions['onTested'] = (checkpoint, lineage) => {
    last = checkpoint;
    options.onTested?.(checkpoint, lineage);
  };
  const { fork, arms } = await trainArms(federation, experiment, [treatment], { ...options, onTested });
  const [{ lineage }] = arms;
  const shifted = lineage instanceof ShiftedLineage ? lineage : undefined;
  const weights =
    last?.round === rounds
      ? ((await shifted?.shift(last, options.signal)) ?? last.weights)
      : await lineage.weightsAt(rounds, options);
  const tested = await testModel(federation, weights, options.signal);
  return { fork, lineage, weights, tested, shift: shifted?.shifts[rounds] };
}

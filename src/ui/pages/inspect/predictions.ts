/** The test set's predictions under each arm, as matrices. */
import { byCommonness } from '../../../experiment/results/client-summary';
import { type Confusion, confusionOf, confusionShare } from '../../../experiment/results/confusion';
import { type Accuracy, accuracyOf } from '../../../experiment/results/metrics';
import type { Population } from '../../../experiment/setup/population';
import type { Federation } from '../../../experiment/training/federation';
import { argmaxRows } from '../../../math/arrays';
import { formatCount, percent, plural, signed } from '../../../text/format';
import { useIsCurrent } from '../../state/freshness';
import { oncePer } from '../../state/once';
import { useFrame } from '../../state/selectors';
import { logitsOf, modelsAt } from '../../state/training/pictures';
import { useJob } from '../../state/use-job';
import type { Matrix } from './matrix';

export interface Tested {
  logits: Float32Array;
  confusion: Confusion;
  accuracy: Accuracy;
}

const testedOf = oncePer<Float32Array, Tested>();

export async function testModel(federation: Federation, weights: Float32Array): Promise<Tested> {
  const logits = await logitsOf(federation, weights);
  return testedOf(logits, () => {
    const { dataset, groups } = federation.population;
    const [labels, classes] = [dataset.test.labels, dataset.classes.length];
    const predicted = argmaxRows(logits, classes);
    return {
      logits,
      confusion: confusionOf(predicted, labels, classes),
      accuracy: accuracyOf(predicted, labels, classes, groups),
    };
  });
}

/** Both arms of the frame. A result names its round and τ, since it may lag behind a drag. */
export function useTestedArms() {
  const frame = useFrame((whole) => whole);
  const { federation, branch, round, experiment } = frame;
  const isOwn = useIsCurrent('data');
  const test = async ({ signal }: { signal: AbortSignal }) => {
    const models = await modelsAt(frame, round, { signal });
    const [baseline, fedrela] = await Promise.all([
      testModel(federation, models.baseline),
      models.fedrela && testModel(federation, models.fedrela),
    ]);
    return { round, tau: experiment.relabel.tau, baseline, fedrela };
  };
  const key = `tested ${branch?.key ?? federation.key} ${round} ${experiment.relabel.tau}`;
  // Testing an old model would make the workers swap their data back and forth.
  return useJob(isOwn ? { key, series: `tested ${federation.key}`, run: test } : undefined);
}

export type TestedArms = ReturnType<typeof useTestedArms>;

function frameOf({ dataset, trainCounts }: Population, title: string) {
  const axes: Matrix['axes'] = ['true', 'predicted'];
  return { title, order: byCommonness(trainCounts), names: dataset.classes, axes };
}

const NO_TEST = 'no test samples';

/** Cells hold counts, which need no rounding and show how little a small test set is. Their colour is the share. */
export function countAt({ counts, classes }: Confusion, row: number, column: number): number {
  return counts[row * classes + column];
}

export function confusionMatrix(
  population: Population,
  title: string,
  of: Confusion,
  colour: string,
): Matrix {
  return {
    ...frameOf(population, title),
    valueAt: (row, column) => confusionShare(of, row, column),
    full: 100,
    colourAt: () => colour,
    format: (_, row, column) => String(countAt(of, row, column)),
    describe: (row, column) =>
      of.totals[row] === 0
        ? NO_TEST
        : `${formatCount(countAt(of, row, column))} of ${plural(of.totals[row], 'test sample')}, ${percent(confusionShare(of, row, column))}`,
  };
}

/** In points. The scale is fixed, so that colours hold still during a drag. */
const FULL_DIFFERENCE = 40;

export function differenceMatrix(
  population: Population,
  title: string,
  before: Confusion,
  after: Confusion,
): Matrix {
  const shares = (row: number, column: number) =>
    [before, after].map((of) => confusionShare(of, row, column));
  return {
    ...frameOf(population, title),
    valueAt(row, column) {
      const from = confusionShare(before, row, column);
      return from === null ? null : (confusionShare(after, row, column) ?? 0) - from;
    },
    full: FULL_DIFFERENCE,
    colourAt: (row, column, value) => ((row === column) === value > 0 ? '--gain' : '--loss'),
    format: (_, row, column) => signed(countAt(after, row, column) - countAt(before, row, column)),
    describe: (row, column) =>
      before.totals[row] === 0
        ? NO_TEST
        : shares(row, column)
            .map((share) => percent(share))
            .join(' before, now '),
  };
}

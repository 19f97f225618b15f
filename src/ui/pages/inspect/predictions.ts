/** The test set's predictions under each arm, as matrices. */
import { useMemo } from 'react';
import { byCommonness } from '../../../experiment/client-summary';
import { type Confusion, confusionOf, confusionShare } from '../../../experiment/confusion';
import type { Federation } from '../../../experiment/federation';
import { type Accuracy, accuracyOf } from '../../../experiment/metrics';
import type { Population } from '../../../experiment/population';
import { fixed, formatCount, percent, plural, signed } from '../../../text/format';
import { oncePer } from '../../state/once';
import { useIsOutdated } from '../../state/outdated';
import { useFrame } from '../../state/selectors';
import { modelsAt } from '../../state/training/projector';
import type { Matrix } from './matrix';
import { useLatest } from './use-latest';

export interface Tested {
  confusion: Confusion;
  accuracy: Accuracy;
}

const testedOf = oncePer<Float32Array, Tested>();

export function testModel(
  federation: Federation,
  weights: Float32Array,
  signal: AbortSignal,
): Promise<Tested> {
  return testedOf(weights, async () => {
    const { dataset, groups } = federation.population;
    const [labels, classes] = [dataset.test.labels, dataset.classes.length];
    const [predicted] = await federation.inspector.classifyTest([weights], signal);
    return {
      confusion: confusionOf(predicted, labels, classes),
      accuracy: accuracyOf(predicted, labels, classes, groups),
    };
  });
}

/** Both arms of the frame. A result names its round and τ, since it may lag behind a drag. */
export function useTestedArms() {
  const frame = useFrame((whole) => whole);
  const isOutdated = useIsOutdated();
  const request = useMemo(
    () => async (signal: AbortSignal) => {
      // Testing an old model would make the workers swap their data back and forth.
      if (isOutdated) return undefined;
      const { federation, round, experiment } = frame;
      const models = await modelsAt(frame, round, signal);
      const [baseline, fedrela] = await Promise.all([
        testModel(federation, models.baseline, signal),
        models.fedrela && testModel(federation, models.fedrela, signal),
      ]);
      return { round, tau: experiment.relabel.tau, baseline, fedrela };
    },
    [frame, isOutdated],
  );
  return useLatest(request, frame.federation.key);
}

export type TestedArms = ReturnType<typeof useTestedArms>;

function frameOf({ dataset, trainCounts }: Population, title: string) {
  const axes: Matrix['axes'] = ['true', 'predicted'];
  return { title, order: byCommonness(trainCounts), names: dataset.classes, axes };
}

const NO_TEST = 'no test samples';
/** A share that is not 0 never reads as 0. */
const digitsFor = (value: number) => (Math.abs(value) < 0.5 ? 1 : 0);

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
    format: (value) => (value < 0.5 ? '<1' : fixed(value, 0)),
    describe: (row, column) =>
      of.totals[row] === 0
        ? NO_TEST
        : `${formatCount(of.counts[row * of.classes + column])} of ${plural(of.totals[row], 'test sample')}, ${percent(confusionShare(of, row, column), 1)}`,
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
    format: (value) => signed(value, digitsFor(value)).replace('0.', '.'),
    describe: (row, column) =>
      before.totals[row] === 0
        ? NO_TEST
        : shares(row, column)
            .map((share) => percent(share, 1))
            .join(' before, now '),
  };
}

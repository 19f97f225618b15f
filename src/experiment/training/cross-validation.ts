/** Trains both arms once for each fold of a table, so that every row is tested once. */
import { InputError } from '../../data/input-error';
import type { EngineName } from '../../engines/engine';
import { indices, sum } from '../../math/arrays';
import { addPairs } from '../results/outcome';
import { type Arms, armScores } from '../results/result';
import type { Experiment } from '../settings/experiment';
import type { Lab } from './lab';
import type { TrainingOptions } from './lineage';
import { runArms } from './run';

export const DEFAULT_FOLDS = 5;

export async function crossValidate(
  lab: Lab,
  experiment: Experiment,
  engine: EngineName,
  { folds = DEFAULT_FOLDS, ...options }: TrainingOptions & { folds?: number } = {},
): Promise<Arms> {
  if (experiment.data.source !== 'table')
    throw new InputError('Cross-validation is for a table. This data has a test set of its own.');
  const all: Arms[] = [];
  for (const index of indices(folds)) {
    const data = { ...experiment.data, fold: { index, count: folds } };
    const fold = { ...experiment, data };
    all.push(await runArms(await lab.prepare(fold, engine, options.signal), fold, options));
  }
  const [{ federation, baseline, fedrela, pairs }] = all;
  const pooled = (arm: 'baseline' | 'fedrela') =>
    armScores(
      baseline.confusion.map((row, actual) =>
        row.map((_, predicted) => sum(all.map((fold) => fold[arm].confusion[actual][predicted]))),
      ),
      federation.population,
    );
  return {
    federation,
    folds,
    baseline: { ...baseline, ...pooled('baseline') },
    fedrela: { ...fedrela, ...pooled('fedrela') },
    pairs: pairs.map((_, label) => addPairs(all.map((fold) => fold.pairs[label]))),
  };
}

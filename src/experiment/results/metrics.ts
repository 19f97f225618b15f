import type { ClassGroup } from '../../data/imbalance';
import { indices, mean } from '../../math/arrays';
import type { Measure } from '../setup/groups';

/** In percent; null where there is no test sample. */
export interface Accuracy {
  /** The mean over classes, so that a rare class counts as much as a common one. */
  overall: number | null;
  perClass: (number | null)[];
  groups: Partial<Record<ClassGroup['name'], number | null>>;
  /** Means, grid results and what version 1 saved have none. */
  tally?: Tally;
}

/** All that intervals and precision need. One is kept for every round of every branch, so it is no confusion matrix. */
export interface Tally {
  /** One bit for each test row: whether the model got it right. */
  right: Uint8Array;
  /** By class, how many test rows the model gave it. */
  predicted: number[];
}

export function measureOf(accuracy: Accuracy, measure: Measure): number | null {
  return (measure === 'overall' ? accuracy.overall : accuracy.groups[measure]) ?? null;
}

export function isRight({ right }: Tally, row: number): boolean {
  return (right[row >> 3] & (1 << (row & 7))) !== 0;
}

export function meanOfKnown(values: readonly (number | null | undefined)[]): number | null {
  const known = values.filter((value) => typeof value === 'number');
  return known.length > 0 ? mean(known) : null;
}

export function meanAccuracy(all: readonly Accuracy[]): Accuracy {
  const names = Object.keys(all[0].groups) as ClassGroup['name'][];
  return {
    overall: meanOfKnown(all.map(({ overall }) => overall)),
    perClass: all[0].perClass.map((_, label) => meanOfKnown(all.map(({ perClass }) => perClass[label]))),
    groups: Object.fromEntries(
      names.map((name) => [name, meanOfKnown(all.map(({ groups }) => groups[name]))]),
    ),
  };
}

export function accuracyOfClasses(perClass: Accuracy['perClass'], groups: ClassGroup[]): Accuracy {
  const byGroup = groups.map((group) => [
    group.name,
    meanOfKnown(group.classes.map((label) => perClass[label])),
  ]);
  return { overall: meanOfKnown(perClass), perClass, groups: Object.fromEntries(byGroup) };
}

export function accuracyOfHits(
  classes: readonly { hits: number; rows: number }[],
  groups: ClassGroup[],
): Accuracy {
  const perClass = classes.map(({ hits, rows }) => (rows === 0 ? null : (100 * hits) / rows));
  return accuracyOfClasses(perClass, groups);
}

export function accuracyOf(
  predicted: Uint16Array,
  labels: Uint16Array,
  classes: number,
  groups: ClassGroup[],
): Accuracy {
  const [rows, hits, given] = [0, 1, 2].map(() => new Int32Array(classes));
  const right = new Uint8Array(Math.ceil(labels.length / 8));
  for (let row = 0; row < labels.length; row++) {
    const hit = Number(predicted[row] === labels[row]);
    rows[labels[row]]++;
    given[predicted[row]]++;
    hits[labels[row]] += hit;
    right[row >> 3] |= hit << (row & 7);
  }
  const counts = indices(classes).map((label) => ({ rows: rows[label], hits: hits[label] }));
  return { ...accuracyOfHits(counts, groups), tally: { right, predicted: [...given] } };
}

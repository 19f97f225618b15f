import type { ClassGroup } from '../data/imbalance';
import { countLabels, mean } from '../math/arrays';

/** In percent; null where there is no test sample. */
export interface Accuracy {
  /** The mean over classes, so that a rare class counts as much as a common one. */
  overall: number | null;
  perClass: (number | null)[];
  groups: Partial<Record<ClassGroup['name'], number | null>>;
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

export function accuracyOf(
  predicted: Uint16Array,
  labels: Uint16Array,
  classes: number,
  groups: ClassGroup[],
): Accuracy {
  const correct = new Array<number>(classes).fill(0);
  for (let row = 0; row < labels.length; row++) if (predicted[row] === labels[row]) correct[labels[row]]++;
  const perClass = countLabels(labels, classes).map((count, label) =>
    count === 0 ? null : (100 * correct[label]) / count,
  );
  const byGroup = groups.map((group) => [
    group.name,
    meanOfKnown(group.classes.map((label) => perClass[label])),
  ]);
  return { overall: meanOfKnown(perClass), perClass, groups: Object.fromEntries(byGroup) };
}

export function countChanged(before: ArrayLike<number>, after: ArrayLike<number>): number {
  let changed = 0;
  for (let row = 0; row < before.length; row++) if (before[row] !== after[row]) changed++;
  return changed;
}

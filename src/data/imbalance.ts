/** Makes training data imbalanced, and groups its classes by how common they then are. */

import { indices, rowsByLabel, sum } from '../math/arrays';
import { randomStream, shuffle } from '../math/random';
import { formatCount } from '../text/format';
import { InputError } from './input-error';

export interface Imbalance {
  kind: 'step' | 'long-tail' | 'none';
  ratio: number;
  minority: number[];
}

/** `auto` is a step, unless the data is imbalanced already. */
export type ImbalanceChoice = Omit<Imbalance, 'kind'> & { kind: Imbalance['kind'] | 'auto' };

/** Between the largest class and the smallest. Balanced sets such as MNIST stay well under it. */
const IMBALANCED_RATIO = 2;

/** Completes "No imbalance was added, since …". */
function reasonForNoStep(counts: readonly number[], ratio: number): string | undefined {
  const [fewest, most] = [Math.min(...counts), Math.max(...counts)];
  if (most >= IMBALANCED_RATIO * fewest)
    return `this data has one already: its classes have from ${formatCount(fewest)} to ${formatCount(most)} samples`;
  return most < 2 * ratio ? `a ratio of ${ratio} would leave a rare class next to no samples` : undefined;
}

export function settleImbalance(counts: readonly number[], choice: ImbalanceChoice): Imbalance {
  if (choice.kind !== 'auto') return { ...choice, kind: choice.kind };
  // The default names classes 0, 2 and 4. A set with fewer than five has one rare class.
  const present = choice.minority.filter((label) => label < counts.length);
  const minority = present.length < choice.minority.length ? present.slice(0, 1) : present;
  return { ...choice, minority, kind: reasonForNoStep(counts, choice.ratio) ? 'none' : 'step' };
}

export function noStepNotice(
  counts: readonly number[],
  { kind, ratio }: ImbalanceChoice,
): string | undefined {
  const reason = kind === 'auto' ? reasonForNoStep(counts, ratio) : undefined;
  return reason && `No imbalance was added, since ${reason}.`;
}

export interface ClassGroup {
  name: 'majority' | 'minority' | 'head' | 'medium' | 'tail';
  classes: number[];
}

export function noSuchClass(label: number, classes: number): string {
  return `imbalance.minority names class ${label}, but this data's classes are 0 to ${classes - 1}.`;
}

/** A step calls all other classes the majority, which misleads where one of them is as rare already. */
export function stepWarning(counts: readonly number[], imbalance: Imbalance): string | undefined {
  if (imbalance.kind !== 'step') return undefined;
  const others = counts.filter((_, label) => !imbalance.minority.includes(label));
  const [fewest, most] = [Math.min(...others), Math.max(...others)];
  if (!(4 * fewest <= most)) return undefined;
  return `This data is imbalanced already: the classes that the step counts as the majority have from ${formatCount(fewest)} to ${formatCount(most)} samples. To group classes by their size, set imbalance.kind to none or long-tail.`;
}

/** How many samples each class keeps: never more than it has. */
export function keptCounts(counts: readonly number[], { kind, ratio, minority }: Imbalance): number[] {
  const unknown = minority.find((label) => label >= counts.length);
  if (kind === 'step' && unknown !== undefined) {
    throw new InputError(noSuchClass(unknown, counts.length));
  }
  const largest = Math.max(...counts);
  const divisor = (label: number) => {
    if (kind === 'long-tail') return ratio ** (label / Math.max(counts.length - 1, 1));
    return kind === 'step' && minority.includes(label) ? ratio : 1;
  };
  // The nudge keeps a whole number from being floored to the one below it.
  return counts.map((count, label) => Math.min(count, Math.floor(largest / divisor(label) + 1e-9)));
}

/** For each class, a random choice of its rows in random order. A higher ratio keeps a subset of a lower one's. */
export function keepRows(labels: Uint16Array, classes: number, imbalance: Imbalance, seed: number) {
  const rows = rowsByLabel(labels, classes);
  const counts = rows.map((list) => list.length);
  return keptCounts(counts, imbalance).map((kept, label) =>
    shuffle(rows[label], randomStream(seed, 'imbalance', label)).slice(0, kept),
  );
}

/** From the most common group to the rarest. A group may be empty. */
export function classGroups(counts: readonly number[], imbalance: Imbalance): ClassGroup[] {
  const labels = indices(counts.length);
  if (imbalance.kind === 'step') {
    return [
      { name: 'majority', classes: labels.filter((label) => !imbalance.minority.includes(label)) },
      { name: 'minority', classes: labels.filter((label) => imbalance.minority.includes(label)) },
    ];
  }
  const tier = (label: number) => {
    const shareBefore = sum(counts.filter((count) => count > counts[label])) / sum(counts);
    return [0.75, 0.95].filter((cut) => shareBefore >= cut).length;
  };
  return (['head', 'medium', 'tail'] as const).map((name, at) => ({
    name,
    classes: labels.filter((label) => tier(label) === at),
  }));
}

/** Draws the test rows: a share of each class, or one fold. A group goes to one side whole. */
import { groups as groupRows, minIndex, sum } from 'd3-array';
import { indices } from '../../math/arrays';
import { randomStream, shuffle } from '../../math/random';
import { DEFAULT_TEST_SHARE, type PlanSettings } from '../plan-settings';

/** A class keeps at least one row for training, and is not tested if its share rounds to no row. */
const quotaOf = (count: number, share: number) => Math.min(Math.floor(count * share + 0.25), count - 1);

function drawRows(
  rowsOfClass: number[][],
  { fold, testShare = DEFAULT_TEST_SHARE }: PlanSettings,
  seed: number,
) {
  const shuffled = rowsOfClass.map((rows, label) => shuffle(rows, randomStream(seed, 'testSplit', label)));
  return fold
    ? shuffled.flat().filter((_, at) => at % fold.count === fold.index)
    : shuffled.flatMap((rows) => rows.slice(0, quotaOf(rows.length, testShare)));
}

/** The rarest class chooses first, since a group that it takes brings rows of the others along. */
function drawGroups(
  rowsOfClass: number[][],
  labels: Int32Array,
  groupOf: Uint32Array,
  settings: PlanSettings,
  seed: number,
) {
  const { fold, testShare = DEFAULT_TEST_SHARE } = settings;
  const members = new Map(groupRows(rowsOfClass.flat(), (row) => groupOf[row]));
  const counts = rowsOfClass.map(({ length }) => length);
  const tallies = indices(fold?.count ?? 1).map(() => counts.map(() => 0));
  const [tested] = tallies;
  /** A fold, or −1 for a group that stays in training. */
  const placeOf = new Map<number, number>();
  const place = (group: number, at: number) => {
    placeOf.set(group, at);
    if (at >= 0) for (const row of members.get(group) ?? []) tallies[at][labels[row]]++;
  };
  const rowsIn = (group: number, label: number) =>
    sum(members.get(group) ?? [], (row) => Number(labels[row] === label));
  const leavesEveryClass = (group: number) =>
    [...new Set(members.get(group)?.map((row) => labels[row]))].every(
      (label) => tested[label] + rowsIn(group, label) < counts[label],
    );

  for (const label of indices(counts.length).sort((a, b) => counts[a] - counts[b])) {
    const own = shuffle(
      [...new Set(rowsOfClass[label].map((row) => groupOf[row]))],
      randomStream(seed, 'testSplit', label),
    );
    const quota = quotaOf(counts[label], testShare);
    // It brings the count nearer to the quota, and not far past it.
    const fits = (rows: number) =>
      tested[label] + rows / 2 < quota && tested[label] + rows <= 1.1 * quota + 2;
    for (const group of own.filter((one) => !placeOf.has(one))) {
      if (fold)
        place(
          group,
          minIndex(tallies, (tally) => tally[label] + sum(tally) / (labels.length + 1)),
        );
      else place(group, fits(rowsIn(group, label)) && leavesEveryClass(group) ? 0 : -1);
    }
    // A class of few large groups is still tested, on one of them.
    const spare = !fold && quota > 0 && tested[label] === 0 ? own.find(leavesEveryClass) : undefined;
    if (spare !== undefined) place(spare, 0);
  }
  return [...members].flatMap(([group, rows]) => (placeOf.get(group) === (fold?.index ?? 0) ? rows : []));
}

/** @param labels Each row's class; negative for a row that is not used. */
export function holdOut(
  labels: Int32Array,
  classes: number,
  groupOf: Uint32Array | undefined,
  settings: PlanSettings,
  seed: number,
): number[] {
  const rowsOfClass = indices(classes).map((): number[] => []);
  for (let row = 0; row < labels.length; row++) rowsOfClass[labels[row]]?.push(row);
  return groupOf
    ? drawGroups(rowsOfClass, labels, groupOf, settings, seed)
    : drawRows(rowsOfClass, settings, seed);
}

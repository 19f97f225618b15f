/** Ties one person's rows and exact copies into groups, and keeps each group on one side of the split and in one client. */
import { groups as groupRows, mode } from 'd3-array';
import { indices } from '../../math/arrays';
import { plural } from '../../text/format';
import type { Remarks } from '../plan';
import type { PlanSettings } from '../plan-settings';
import { type Categories, MISSING } from '../tables/categories';

/** Rows as they stand so far. `labels` is MISSING for one that is not used. Mending changes them in place. */
export interface Standing {
  labels: Int32Array;
  /** Where the files say which rows are for testing. */
  isTest?: Uint8Array;
  clients?: Int32Array;
}

/** For each row, the first row of its group. Rows that share a key in any of the lists are one group. */
export function tie(rows: number, keyLists: ArrayLike<number>[]): Uint32Array {
  const parent = new Uint32Array(rows).map((_, row) => row);
  const find = (start: number) => {
    let row = start;
    while (parent[row] !== row) row = parent[row] = parent[parent[row]];
    return row;
  };
  for (const keys of keyLists) {
    const firstWith = new Map<number, number>();
    for (let row = 0; row < rows; row++) {
      const first = firstWith.get(keys[row]);
      if (first !== undefined) {
        const [a, b] = [find(first), find(row)];
        parent[Math.max(a, b)] = Math.min(a, b);
      } else if (keys[row] !== MISSING) firstWith.set(keys[row], row);
    }
  }
  return parent.map((_, row) => find(row));
}

/** Sites that each number their people from 1: every site's ids are the first few of the largest's. */
export function areNumberedBySite(people: Categories, clients: Int32Array): boolean {
  const rows = indices(clients.length).filter(
    (row) => clients[row] !== MISSING && people.ofRow[row] !== MISSING,
  );
  const sets = groupRows(rows, (row) => clients[row]).map(
    ([, own]) => new Set(own.map((row) => people.ofRow[row])),
  );
  return sets.length > 1 && sets.every((ids) => ids.size > 1 && [...ids].every((id) => id < ids.size));
}

interface Mending {
  settings: PlanSettings;
  remarks: Remarks;
  /** Completes "… share …", such as `a value of column "patient"`. */
  shared: string;
}

/** Left to itself, it mends unless that would take half of the rows, or all of a class or a client. */
function mayMend(
  rows: number[],
  training: number[],
  kinds: (Int32Array | undefined)[],
  { overlap = 'auto' }: PlanSettings,
) {
  if (overlap !== 'auto') return overlap === 'mend';
  const taken = new Set(rows);
  const left = training.filter((row) => !taken.has(row));
  const countIn = (some: number[], kind: Int32Array) => new Set(some.map((row) => kind[row])).size;
  return (
    left.length > rows.length &&
    kinds.every((kind) => !kind || countIn(left, kind) === countIn(training, kind))
  );
}

const overlapAnswer = (title: string, overlap: 'mend' | 'keep') => [
  { title, correction: { settings: { overlap } } },
];
const trainingRows = ({ labels, isTest }: Standing) =>
  indices(labels.length).filter((row) => labels[row] !== MISSING && !isTest?.[row]);

/** The user's test set stays whole, so that results on it can be compared. It is the training rows that go. */
export function mendSplit(
  standing: Standing,
  groupOf: Uint32Array,
  { settings, remarks, shared }: Mending,
): void {
  const { labels, isTest } = standing;
  const tested = new Set(groupOf.filter((_, row) => isTest?.[row] && labels[row] !== MISSING));
  const training = trainingRows(standing);
  const leaking = training.filter((row) => tested.has(groupOf[row]));
  if (leaking.length === 0) return;
  const rows = plural(leaking.length, 'training row');
  if (mayMend(leaking, training, [labels, standing.clients], settings)) {
    for (const row of leaking) labels[row] = MISSING;
    remarks.questions.push({
      text: `Left out ${rows} that share ${shared} with the test set, so that no test row has been seen before.`,
      answers: overlapAnswer('Train on them anyway', 'keep'),
    });
  } else {
    remarks.questions.push({
      text: `${rows} share ${shared} with the test set, and are still trained on. That leak makes accuracy look better than it is.`,
      answers: leaking.length < training.length ? overlapAnswer('Leave them out', 'mend') : [],
    });
  }
}

/** A group goes to the client that holds most of it. */
export function mendClients(
  standing: Standing,
  groupOf: Uint32Array,
  { settings, remarks, shared }: Mending,
): void {
  const { clients } = standing;
  if (!clients) return;
  const training = trainingRows(standing);
  const moves = groupRows(training, (row) => groupOf[row]).flatMap(([, rows]) => {
    const home = rows.length > 1 ? mode(rows, (row) => clients[row]) : clients[rows[0]];
    return rows.flatMap((row) => (clients[row] === home ? [] : { row, home }));
  });
  if (moves.length === 0) return;
  const rows = plural(moves.length, 'row');
  if (
    mayMend(
      moves.map(({ row }) => row),
      training,
      [clients],
      settings,
    )
  ) {
    for (const { row, home } of moves) clients[row] = home;
    remarks.questions.push({
      text: `Moved ${rows} to another client, whose rows share ${shared} with them, so that each group is in one client.`,
      answers: overlapAnswer('Leave them where they were', 'keep'),
    });
  } else {
    remarks.questions.push({
      text: `${rows} share ${shared} with rows of another client, and stay where they are.`,
      answers: overlapAnswer('Move each group to one client', 'mend'),
    });
  }
}

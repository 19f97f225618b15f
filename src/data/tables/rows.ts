/** Each row's class and client, and whether it is for training or for testing. */
import { countLabels } from '../../math/arrays';
import { randomStream, shuffle } from '../../math/random';
import { InputError } from '../input-error';
import { type Categories, categoriesOf, MISSING } from './categories';
import { DEFAULT_TEST_SHARE, type TableChoices } from './choices';
import { type Table, type TableColumn, trainingRowsOf } from './table';

export interface Classes extends Categories {
  testCounts: number[];
  /** Whether test files give the test rows. If not, they are drawn from each class. */
  hasOwnTest: boolean;
  /** Classes that only test files have. Their rows count as MISSING. */
  unseen: { name: string; count: number }[];
}

/** Without the categories that only test files have. `counts` are of the training files. */
function inTraining(table: Table, all: Categories): Categories & Pick<Classes, 'unseen'> {
  const end = trainingRowsOf(table);
  if (end === table.lines.length) return { ...all, unseen: [] };
  const counts = countLabels(
    all.ofRow.subarray(0, end).filter((index) => index !== MISSING),
    all.names.length,
  );
  let kept = 0;
  const renumbered = counts.map((count) => (count > 0 ? kept++ : MISSING));
  return {
    names: all.names.filter((_, at) => counts[at] > 0),
    counts: counts.filter(Boolean),
    ofRow: all.ofRow.map((index) => renumbered[index] ?? MISSING),
    unseen: all.names.flatMap((name, at) => (counts[at] > 0 ? [] : { name, count: all.counts[at] })),
  };
}

export function classesOf(table: Table, label: TableColumn, share = DEFAULT_TEST_SHARE): Classes {
  const classes = inTraining(table, categoriesOf(table, label));
  const tested = classes.ofRow.subarray(trainingRowsOf(table)).filter((index) => index !== MISSING);
  const hasOwnTest = tested.length > 0;
  // A class keeps at least one row for training, and is not tested if its share rounds to no row.
  const testCounts = hasOwnTest
    ? countLabels(tested, classes.names.length)
    : classes.counts.map((count) => Math.min(Math.floor(count * share + 0.25), count - 1));
  return { ...classes, testCounts, hasOwnTest };
}

/** From the client column, or else one client for each training file, if there are several. */
export function clientsOf(table: Table, column: TableColumn | undefined): Categories | undefined {
  if (column) return inTraining(table, categoriesOf(table, column));
  const parts = table.parts?.filter(({ isTest }) => !isTest) ?? [];
  const names = [...new Set(parts.map(({ site }) => site))];
  if (names.length < 2) return undefined;
  const ofRow = new Int32Array(table.lines.length).fill(MISSING);
  for (const { site, start, end } of parts) ofRow.fill(names.indexOf(site), start, end);
  return { names, ofRow, counts: countLabels(ofRow.subarray(0, trainingRowsOf(table)), names.length) };
}

/** Both parts keep the file's order. */
export function splitTest(table: Table, classes: Classes, seed: number, fold: TableChoices['fold']) {
  const { ofRow, testCounts, hasOwnTest } = classes;
  const isTested = new Uint8Array(ofRow.length);
  if (hasOwnTest) {
    if (fold) throw new InputError(`${table.name} comes with a test file, so it cannot be cross-validated.`);
    isTested.fill(1, trainingRowsOf(table));
  } else {
    const rowsOfClass = testCounts.map((): number[] => []);
    for (let row = 0; row < ofRow.length; row++) rowsOfClass[ofRow[row]]?.push(row);
    const shuffled = rowsOfClass.map((rows, label) => shuffle(rows, randomStream(seed, 'testSplit', label)));
    const tested = fold
      ? shuffled.flat().filter((_, at) => at % fold.count === fold.index)
      : shuffled.flatMap((rows, label) => rows.slice(0, testCounts[label]));
    for (const row of tested) isTested[row] = 1;
  }
  const labelled = new Uint32Array(ofRow.length).map((_, row) => row).filter((row) => ofRow[row] !== MISSING);
  return {
    trainRows: labelled.filter((row) => !isTested[row]),
    testRows: labelled.filter((row) => isTested[row]),
  };
}

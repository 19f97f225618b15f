/** Features that give the label away, and so make every accuracy near 100% whatever the method. */
import { argmax, sum } from '../../math/arrays';
import { type Categories, MISSING } from '../tables/categories';
import { numbersOf, profileOf } from '../tables/profile';
import type { Table, TableColumn } from '../tables/table';

const FEWEST_ROWS = 20;
const NEARLY_ALL = 0.95;
const EARLY_ROW = 5000;

/** Each of its values goes with one class, and values repeat often enough for that to be no accident. */
function spellsLabel({ values, codes, numbers }: TableColumn, { ofRow, counts }: Categories): boolean {
  if (numbers) return false;
  const classOf = new Int32Array(values.length).fill(MISSING);
  const largest = argmax(counts);
  let rareValues = 0;
  for (let row = 0; row < codes.length; row++) {
    if (ofRow[row] === MISSING || classOf[codes[row]] === ofRow[row]) continue;
    if (classOf[codes[row]] !== MISSING) return false;
    classOf[codes[row]] = ofRow[row];
    if (ofRow[row] !== largest) rareValues++;
  }
  const rareRows = sum(counts) - counts[largest];
  return (
    values.length <= counts.length + 1 || (values.length <= codes.length / 4 && rareValues <= rareRows / 3)
  );
}

function areApart(ranges: { low: number; high: number }[]): boolean {
  const sorted = ranges.toSorted((a, b) => a.low - b.low);
  return sorted.every(({ low }, at) => at === 0 || low > sorted[at - 1].high);
}

/** Each class has a range of its own, as when the label was cut from this column. */
function sortsClasses(numbers: Float64Array, { ofRow, counts }: Categories): boolean {
  if (sum(counts) - Math.max(...counts) < 5) return false;
  const ranges = counts.map(() => ({ low: Infinity, high: -Infinity }));
  for (let row = 0; row < numbers.length; row++) {
    const range = ranges[ofRow[row]];
    if (!range) continue;
    if (numbers[row] < range.low) range.low = numbers[row];
    if (numbers[row] > range.high) range.high = numbers[row];
    // Ranges only grow, and in nearly every column two of them meet early.
    if (row === EARLY_ROW && !areApart(ranges.filter(({ low }) => low < Infinity))) return false;
  }
  return ranges.every(({ low }) => low < Infinity) && areApart(ranges);
}

/** Columns that leave their usual value only outside the largest class, if together they mark nearly all such rows. */
function markRareRows(table: Table, features: TableColumn[], { ofRow, counts }: Categories): TableColumn[] {
  const largest = argmax(counts);
  const rareRows = sum(counts) - counts[largest];
  const marked = new Set<number>();
  const marking = features.filter((column) => {
    const tally = profileOf(table, column).counts;
    const usual = argmax(tally);
    if (ofRow.length - tally[usual] > rareRows / NEARLY_ALL) return false;
    const rows = [...column.codes.keys()].filter(
      (row) => column.codes[row] !== usual && ofRow[row] !== MISSING,
    );
    const rare = rows.filter((row) => ofRow[row] !== largest);
    const byChance = features.length * (rareRows / sum(counts)) ** rare.length;
    if (rare.length < NEARLY_ALL * rows.length || byChance > 0.2) return false;
    for (const row of rare) marked.add(row);
    return true;
  });
  return marked.size >= 0.8 * rareRows ? marking : [];
}

export function leakingColumns(table: Table, features: TableColumn[], labels: Categories): TableColumn[] {
  if (sum(labels.counts) < FEWEST_ROWS) return [];
  const marking = markRareRows(table, features, labels);
  return features.filter(
    (column) =>
      marking.includes(column) ||
      spellsLabel(column, labels) ||
      (profileOf(table, column).type === 'numeric' && sortsClasses(numbersOf(table, column), labels)),
  );
}

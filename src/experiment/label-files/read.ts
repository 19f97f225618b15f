/** New labels that were made elsewhere: a table with the columns `sample` and `new_label`. */
import type { Dataset } from '../../data/dataset';
import type { InputFile } from '../../data/files';
import { InputError } from '../../data/input-error';
import { readTable } from '../../data/planning/read-data';
import { textAt } from '../../data/tables/cells';
import { wordsOf } from '../../data/tables/ids';
import { canonicalName, isNumber } from '../../data/tables/numbers';
import { numbersOf } from '../../data/tables/profile';
import type { Table, TableColumn } from '../../data/tables/table';
import { cellAt, quoted } from '../../data/tables/wording';
import type { Treatment } from '../../federation/treatment';
import { listed } from '../../text/format';
import type { Population } from '../setup/population';
import { classSpellings } from './write';

export interface NewLabels {
  /** It holds only the labels that differ from the true ones. */
  treatment: Treatment & { rule: 'by-hand' };
  /** What the reader skipped or guessed. */
  notices: string[];
}

/** A branch with no new label saves only its header, and the table reader refuses a table with no rows. */
function isHeaderOnly({ bytes }: InputFile): boolean {
  if (bytes.length > 1000) return false;
  const text = new TextDecoder().decode(bytes.filter((byte) => byte !== 0));
  const lines = text.split(/[\r\n]/).filter((line) => /[\p{L}\p{N}]/u.test(line));
  return lines.length === 1 && /sample/i.test(lines[0]) && /new.?label/i.test(lines[0]);
}

function columnOf(table: Table, words: string): TableColumn | undefined {
  const found = table.columns.filter((column) => wordsOf(column) === words);
  if (found.length > 1)
    throw new InputError(
      `${table.name} has ${listed(found.map(({ name }) => quoted(name)))}. Keep only one.`,
    );
  return found[0];
}

/** By name; or by index, where no class has a number for its name. */
function classFinder(dataset: Dataset) {
  const { classes } = dataset;
  const takesIndices = !classes.some(isNumber);
  const spellers: ((name: string) => string)[] = [
    (name) => name,
    // Our CSV puts an apostrophe before a name that a spreadsheet would run.
    (name) => canonicalName(name.replace(/^'/, '').trim()),
    (name) => name.replace(/^'/, '').trim().replace(/\s+/g, ' ').toLowerCase(),
  ];
  const lookups = spellers.map((spell) => {
    const labelOf = new Map<string, number | undefined>();
    for (const [label, spelling] of classSpellings(dataset).entries()) {
      for (const key of new Set([spelling, classes[label]].map(spell)))
        labelOf.set(key, labelOf.has(key) ? undefined : label);
    }
    return (cell: string) => labelOf.get(spell(cell));
  });
  const byIndex = new Map(takesIndices ? classes.map((_, label) => [String(label), label]) : []);
  const allowed = `${listed(classes.map(quoted))}${takesIndices ? `, or their indices 0 to ${classes.length - 1}` : ''}`;

  return (table: Table, column: TableColumn, row: number): number => {
    const cell = textAt(column, row);
    const label =
      lookups.map((find) => find(cell)).find((found) => found !== undefined) ??
      byIndex.get(canonicalName(cell));
    if (label !== undefined) return label;
    const cause = cell
      ? `${quoted(cell)} is not a class. The classes are ${allowed}`
      : 'the class is missing';
    throw new InputError(`${cellAt(table, column, row)}: ${cause}.`);
  };
}

const GROUPED = /^[1-9]\d{0,2}([.,]\d{3})+$/;

/** Whether "7.000" is seven or seven thousand shows in the column's other cells, since all are whole. */
function sampleNumbers(table: Table, column: TableColumn): Float64Array {
  const numbers = numbersOf(table, column);
  const cells = Array.from(column.codes, (_, row) => textAt(column, row));
  const first = cells.findIndex((cell) => GROUPED.test(cell));
  if (first < 0) return numbers;
  const hasDecimals = cells.some((cell) => /^(0[.,]|\d{4})/.test(cell));
  if (!hasDecimals && cells.every((cell) => /[.,]000$/.test(cell))) {
    throw new InputError(
      `${cellAt(table, column, first)}: ${quoted(cells[first])} can be read in two ways. Write sample numbers as digits alone.`,
    );
  }
  const read = (cell: string) => Number(hasDecimals ? cell.replace(',', '.') : cell.replace(/\D/g, ''));
  return numbers.map((number, row) => (GROUPED.test(cells[row]) ? read(cells[row]) : number));
}

function sampleFinder(
  table: Table,
  column: TableColumn,
  { dataset, clientRows }: Pick<Population, 'dataset' | 'clientRows'>,
) {
  const { count } = dataset.train;
  const isHeld = new Uint8Array(count);
  for (const rows of clientRows) for (const sample of rows) isHeld[sample] = 1;
  const numbers = sampleNumbers(table, column);

  return (row: number): number => {
    const sample = numbers[row];
    if (isHeld[sample]) return sample;
    const cell = textAt(column, row);
    const cause =
      isHeld[sample] === 0
        ? `no client holds sample ${sample}: the imbalance left it out, or its client is switched off`
        : cell
          ? `there is no sample ${quoted(cell)}. The samples are numbered from 0 to ${count - 1}`
          : 'the sample is missing';
    throw new InputError(`${cellAt(table, column, row)}: ${cause}.`);
  };
}

/**
 * Samples that the file leaves out keep their label. A `label` column, if there is one, must hold the true labels:
 * that catches a file made for other data or another seed.
 * @throws InputError, naming the row at fault.
 */
export async function readNewLabels(
  file: InputFile,
  population: Pick<Population, 'dataset' | 'clientRows'>,
): Promise<NewLabels> {
  const labels: Record<number, number> = {};
  const treatment = { rule: 'by-hand', labels } as const;
  if (isHeaderOnly(file)) return { treatment, notices: [`${file.name} has no rows, so no label changes.`] };

  const guessed = await readTable(file);
  const table = guessed.hasHeader ? guessed : await readTable(file, { header: 'yes' });
  const [samples, given, trueLabels] = ['sample', 'new label', 'label'].map((words) =>
    columnOf(table, words),
  );
  if (!samples || !given) {
    const has = listed(table.columns.map(({ name }) => quoted(name)));
    throw new InputError(`${table.name} needs the columns "sample" and "new_label". Its columns are ${has}.`);
  }
  const { dataset } = population;
  const [sampleAt, classAt] = [sampleFinder(table, samples, population), classFinder(dataset)];
  const firstRows = new Map<number, number>();
  for (let row = 0; row < table.lines.length; row++) {
    const sample = sampleAt(row);
    const [from, to] = [dataset.train.labels[sample], classAt(table, given, row)];
    if (trueLabels && textAt(trueLabels, row) && classAt(table, trueLabels, row) !== from) {
      throw new InputError(
        `${cellAt(table, trueLabels, row)}: sample ${sample} has the label ${quoted(dataset.classes[from])}, not ${quoted(textAt(trueLabels, row))}. Was the file made for other data or another seed?`,
      );
    }
    const first = firstRows.get(sample) ?? row;
    if (first !== row && (labels[sample] ?? from) !== to)
      throw new InputError(
        `${cellAt(table, given, row)}: row ${table.lines[first]} gave sample ${sample} another label.`,
      );
    firstRows.set(sample, first);
    if (to !== from) labels[sample] = to;
  }
  return { treatment, notices: table.notices };
}

/** Labels in a file of their own, as in X.csv and y.csv, join the table whose rows they belong to. */
import { greatest } from 'd3-array';
import { formatCount, plural } from '../../text/format';
import { baseName, withoutEnding, wordsIn } from '../files';
import { InputError } from '../input-error';
import { isWithin, roleIn } from '../roles';
import { folderOf, leftOutNotice } from '../selection';
import { textAt } from './cells';
import type { TableChoices } from './choices';
import type { Found } from './found';
import { findColumn } from './guesses';
import { guessLabel } from './label';
import { profileOf } from './profile';
import { cellsOf, numberColumns, type Table, type TableColumn } from './table';

const LABELS_NAME = /(^| )(labels?|targets?|y|truth)( |$)/;

const saysLabels = ({ path }: Found) => LABELS_NAME.test(wordsIn(withoutEnding(baseName(path))));

function holdsFractions(table: Table): boolean {
  return table.columns.some((column) => {
    const { type, wholeNumbers } = profileOf(table, column);
    return type === 'numeric' && !wholeNumbers;
  });
}

/** By itself, or with the index that pandas and R write beside it. */
function isLabelFile(one: Found, all: Found[]): boolean {
  const { table } = one;
  if (table.pictures || holdsFractions(table)) return false;
  return (
    table.columns.length === 1 || (table.columns.length === 2 && saysLabels(one) && !all.every(saysLabels))
  );
}

/** In a single column a header is hard to tell from a label, but the number of rows tells. */
function withRows(column: TableColumn, rows: number, isAlone: boolean): TableColumn | undefined {
  const extra = column.codes.length - rows;
  if (extra === 0) return column;
  if (!isAlone) return undefined;
  // pandas names a lone column 0.
  const startsWithName =
    !column.named && (textAt(column, 0) === '0' || column.codes.lastIndexOf(column.codes[0]) === 0);
  if (extra === 1 && startsWithName) return { ...column, ...cellsOf(rows, (row) => textAt(column, row + 1)) };
  if (extra !== -1 || !column.named || LABELS_NAME.test(wordsIn(column.name))) return undefined;
  return {
    ...column,
    named: false,
    ...cellsOf(rows, (row) => (row === 0 ? column.name : textAt(column, row - 1))),
  };
}

function withLabels(host: Table, labels: TableColumn, source: string): Table {
  const own = host.columns.map((column) => ({ ...column, name: column.named ? column.name : '' }));
  const added = {
    ...labels,
    name: labels.named ? labels.name : 'label',
    declared: { type: 'text' as const, ...labels.declared, role: 'output' as const },
  };
  const notices = [...host.notices, `The labels of ${host.name} come from ${source}.`];
  return { ...host, columns: numberColumns([...own, added]), notices };
}

export function joinLabelFiles(found: Found[], choices: TableChoices, notices: string[]): Found[] {
  const { labels: named } = choices;
  const isLabels = (one: Found) => (named ? isWithin(one.path, named) : isLabelFile(one, found));
  const hosts = found.filter((one) => !isLabels(one));
  if (hosts.length === 0) return found;

  const joined = new Map<Found, Table>();
  for (const one of found.filter(isLabels).sort((a, b) => Number(saysLabels(b)) - Number(saysLabels(a)))) {
    const { path, table } = one;
    const column =
      (choices.label && findColumn(table, choices.label)) ||
      (guessLabel(table, table.columns).column ?? table.columns[table.columns.length - 1]);
    const fitted = (host: Found) => withRows(column, host.table.lines.length, table.columns.length <= 2);
    const host = greatest(
      hosts.filter((other) => !joined.has(other) && fitted(other)),
      (other) =>
        Number(folderOf(other.path) === folderOf(path)) + Number(roleIn(other.path) === roleIn(path)),
    );
    const labels = host && (named || saysLabels(one) || !one.mayBeNote || hosts.length === 1) && fitted(host);
    if (host && labels) joined.set(host, withLabels(host.table, labels, table.name));
    else if (!named && (one.mayBeNote || !saysLabels(one))) notices.push(leftOutNotice([path]));
    else {
      throw new InputError(
        `${table.name} has ${plural(table.lines.length, 'label')}, but ${hosts[0].table.name} has ${formatCount(hosts[0].table.lines.length)} rows.`,
      );
    }
  }
  return hosts.map((host) => ({ ...host, table: joined.get(host) ?? host.table }));
}

/** Numbers that stand for a missing value, such as −9999. They are only ever taken so when the settings say it. */
import { groups } from 'd3-array';
import { listed, plural } from '../../text/format';
import type { Question, Remarks } from '../plan';
import { NUMBER } from '../tables/cells';
import { findColumn, keyOf } from '../tables/ids';
import { readNumber } from '../tables/numbers';
import { numbersOf, profileOf } from '../tables/profile';
import type { Table, TableColumn } from '../tables/table';
import { quoted, titleOf } from '../tables/wording';

const CODE = /^(-[19]|-?9{2,}[78]?(\.9+)?|-?(7{2,}|8{2,})|-1(1{2,}|0{3,})|-32768|32767|65535)$/;

/** A code lies at an end of the column, further from the rest than they spread, or below a column of positive numbers. */
function likelyCode(table: Table, column: TableColumn): { code: number; rows: number } | undefined {
  const { low, high } = profileOf(table, column);
  for (const code of [low, high].filter((end) => CODE.test(String(end)))) {
    const numbers = numbersOf(table, column);
    let [least, most, rows] = [Infinity, -Infinity, 0];
    for (const value of numbers) {
      if (value === code) rows++;
      // Surveys have several codes, such as 998 and 999.
      else if (Math.abs(code) < 10 || Math.abs(value - code) > 2)
        [least, most] = [Math.min(least, value), Math.max(most, value)];
    }
    const gap = code === low ? least - code : code - most;
    if (most > least && (gap > most - least || (code < 0 && least >= 0 && gap > 5))) return { code, rows };
  }
}

export function askAboutCodes(
  table: Table,
  features: TableColumn[],
  known: readonly string[] = [],
): Question[] {
  const numeric = features.filter((column) => profileOf(table, column).type === 'numeric');
  const found = numeric.flatMap((column) => {
    const likely = likelyCode(table, column);
    return likely ? { column, ...likely } : [];
  });
  return groups(found, ({ code }) => code).map(([code, same]) => {
    const columns = same.map(({ column }) => column);
    const isRealElsewhere = table.columns.some(
      (column) => !columns.includes(column) && numbersOf(table, column).includes(code),
    );
    const entries = isRealElsewhere ? columns.map((column) => `${keyOf(column)}=${code}`) : [String(code)];
    const cells = plural(
      same.reduce((total, { rows }) => total + rows, 0),
      'cell',
    );
    return {
      text: `${code} looks like a code for a missing value, in ${cells} of ${listed(columns.map(titleOf), 4)}. It is used as a number.`,
      answers: [
        { title: 'Treat it as missing', correction: { settings: { missing: [...known, ...entries] } } },
      ],
    };
  });
}

function blanked(table: Table, column: TableColumn, codes: string[]): TableColumn {
  const numbers = codes.map((code) => readNumber(code).point);
  const profile = profileOf(table, column);
  const values = column.values.map((value, at) =>
    codes.includes(value) || numbers.includes(profile.numbers[at]) ? '' : value,
  );
  const isCode = (code: number, row: number) =>
    code <= NUMBER.plain && numbers.includes(profile.ofRow?.[row] ?? Infinity);
  const hasNumbers = column.codes.some(isCode);
  if (!hasNumbers && values.every((value, at) => value === column.values[at])) return column;
  return {
    ...column,
    values: hasNumbers ? [...values, ''] : values,
    codes: hasNumbers
      ? column.codes.map((code, row) => (isCode(code, row) ? values.length : code))
      : column.codes,
    numbers: column.numbers?.slice(),
    missingCodes: codes,
  };
}

/** The table with these codes' cells empty. */
export function withoutCodes(table: Table, entries: readonly string[] = [], remarks: Remarks): Table {
  if (entries.length === 0) return table;
  const parsed = entries.map((entry) => {
    const at = entry.lastIndexOf('=');
    const column = at > 0 ? findColumn(table, entry.slice(0, at)) : undefined;
    if (at > 0 && !column)
      remarks.problems.push(
        `${table.name} has no column ${quoted(entry.slice(0, at))} to find a missing value in.`,
      );
    return { column, isForAll: at <= 0, code: entry.slice(at + 1).trim() };
  });
  const columns = table.columns.map((column) => {
    const codes = parsed.flatMap((one) => (one.isForAll || one.column === column ? one.code : []));
    return codes.length > 0 ? blanked(table, column, codes) : column;
  });
  const changed = columns.filter((column, at) => column !== table.columns[at]);
  const codes = listed([...new Set(parsed.map(({ code }) => code))]);
  remarks.notices.push(
    changed.length > 0
      ? `Took ${codes} for a missing value, in ${listed(changed.map(titleOf), 5)}.`
      : `No cell holds ${codes}, which the settings take for a missing value.`,
  );
  return { ...table, columns };
}

/** The ids by which a row of one file finds its row, or its picture, in another. */
import { indices } from '../../math/arrays';
import { withoutEnding } from '../files';
import { textAt } from '../tables/cells';
import { wordsOf } from '../tables/ids';
import { canonicalName, isMissing } from '../tables/numbers';
import { profileOf } from '../tables/profile';
import { keysOf } from '../tables/stack';
import type { Table, TableColumn } from '../tables/table';

const KEY_NAME =
  /(id|uuid|guid|key|index|idx|name|file|filename|path|sample|record|row|no|nr|number|patient|subject|image|img)$/;
const AMBIGUOUS = -2;

export interface Match {
  /** The column of the joined file that holds the ids. */
  key: TableColumn;
  /** For each of the host's rows, the joined file's row, or −1. */
  rowOf: Int32Array;
  matched: number;
  /** Two rows of the joined file with the same id. */
  repeats: [number, number][];
}

const idsOf = (column: TableColumn) =>
  indices(column.codes.length).map((row) => canonicalName(textAt(column, row)));

function couldBeKey(table: Table, column: TableColumn): boolean {
  const { type, wholeNumbers, distinct, present } = profileOf(table, column);
  return (type === 'category' || wholeNumbers) && (distinct > present / 2 || /id$/.test(wordsOf(column)));
}

function matchOf(
  key: TableColumn,
  ids: string[],
  hostRows: number,
  idsOfHost: (row: number) => string[],
): Match {
  const rowWith = new Map<string, number>();
  const repeats: Match['repeats'] = [];
  for (const [row, id] of ids.entries()) {
    const earlier = rowWith.get(id);
    if (earlier !== undefined) repeats.push([earlier, row]);
    else if (!isMissing(id)) rowWith.set(id, row);
  }
  const rowOf = new Int32Array(hostRows).map(
    (_, row) => rowWith.get(idsOfHost(row).find((id) => rowWith.has(id)) ?? '') ?? -1,
  );
  return { key, rowOf, matched: rowOf.filter((row) => row >= 0).length, repeats };
}

/** A table may name a picture by any end of its path, with or without its ending. */
export function matchPictures(paths: string[], table: Table): Match | undefined {
  const ends = paths.map((path) =>
    path.split('/').flatMap((_, at, parts) => {
      const end = parts.slice(at).join('/');
      return [end, canonicalName(withoutEnding(end))];
    }),
  );
  const isNumeric = (column: TableColumn) => Number(profileOf(table, column).type === 'numeric');
  const keys = table.columns.filter((column) => couldBeKey(table, column));
  for (const key of keys.sort((a, b) => isNumeric(a) - isNumeric(b))) {
    const given = idsOf(key).map((id) => id.replaceAll('\\', '/').replace(/^(\.?\/)+/, ''));
    // Paths from another machine share only their last parts with ours.
    for (const kept of [Infinity, 2, 1]) {
      const ids = given.map((id) => id.split('/').slice(-kept).join('/'));
      const match = matchOf(key, ids, paths.length, (row) => ends[row]);
      const pictureOf = new Map<number, number>();
      for (const [picture, row] of match.rowOf.entries())
        if (row >= 0) pictureOf.set(row, pictureOf.has(row) ? AMBIGUOUS : picture);
      const among = Math.min(ids.length, paths.length);
      if (match.matched >= among / 2 && ![...pictureOf.values()].includes(AMBIGUOUS)) return match;
      if (!given.some((id) => id.includes('/'))) break;
    }
  }
}

/** By a column that both have. `byIndex` lets pandas's unnamed index count as one. */
export function matchRows(host: Table, table: Table, byIndex: boolean): Match | undefined {
  const isIndex = (one: Table, column: TableColumn) => one.hasHeader && !column.named && column.number === 1;
  const isId = (column: TableColumn) => /(^| )id$/.test(wordsOf(column));
  const pairs = table.columns.flatMap((key, at) => {
    const isNamedSo = KEY_NAME.test(wordsOf(key)) || (key.named && profileOf(table, key).type === 'category');
    const isText = at === 0 && !table.hasHeader && profileOf(table, key).type === 'category';
    const own =
      (isNamedSo && host.columns[keysOf(host).indexOf(keysOf(table)[at])]) ||
      (isId(key) && host.columns.find(isId)) ||
      ((isText || (byIndex && isIndex(table, key) && isIndex(host, host.columns[0]))) && host.columns[0]);
    return own && table.columns.length > 1 && couldBeKey(table, key) ? { key, own } : [];
  });
  // The column that repeats least is the rows' own id, and not their patient's.
  pairs.sort((a, b) => profileOf(table, b.key).distinct - profileOf(table, a.key).distinct);
  for (const { key, own } of pairs) {
    const [ids, hostIds] = [idsOf(key), idsOf(own)];
    // One file counts its rows from 0 and the other from 1, or both list the same ids in the same order.
    const offset = Number(ids[0]) - Number(hostIds[0]);
    const isInStep = (id: string, row: number) =>
      id === hostIds[row] || Number(id) - Number(hostIds[row]) === offset;
    if (ids.length === hostIds.length && Math.abs(offset || 0) <= 1 && ids.every(isInStep))
      return { key, rowOf: Int32Array.from(ids.keys()), matched: ids.length, repeats: [] };
    const match = matchOf(key, ids, hostIds.length, (row) => [hostIds[row]]);
    if (match.matched >= Math.min(ids.length, hostIds.length) / 2) return match;
  }
}

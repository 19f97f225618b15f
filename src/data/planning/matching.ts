/** Which tables are parts of the same data, and which are copies or strangers. */
import { greatest, sum } from 'd3-array';
import { listed, plural } from '../../text/format';
import { roleIn } from '../file-names';
import { hasTableName, withoutEnding, wordsIn } from '../files';
import { InputError } from '../input-error';
import { depthOf, folderOf } from '../selection';
import type { Found } from '../tables/found';
import { keysOf } from '../tables/stack';
import type { Table } from '../tables/table';
import { quoted } from '../tables/wording';
import { rowHashes } from './copies';
import { guessLabel } from './label';
import type { Ledger } from './ledger';

const BACKUP = /(^| )(old|backups?|bak|archived?|copy|deprecated|previous|trash)( |$)/;
const FEWEST_ROWS = 10;

export const goesByPlace = ({ columns }: Table) =>
  columns.filter(({ named }) => !named).length > columns.length / 2;
/** Arrays of clients or groups may come with the training rows alone. */
const widthOf = ({ columns }: Table) =>
  columns.filter(({ declared }) => !declared?.role || declared.role === 'output').length;
const cellsIn = ({ table }: Found) => table.lines.length * table.columns.length;

export function fitTogether(a: Table, b: Table): boolean {
  if (!a.pictures !== !b.pictures) return false;
  if (goesByPlace(a) || goesByPlace(b))
    return a.columns.length === b.columns.length || (!!a.isTyped && !!b.isTyped && widthOf(a) === widthOf(b));
  const keys = new Set(keysOf(a));
  const shared = keysOf(b).filter((key) => keys.has(key)).length;
  return shared >= Math.max(a.columns.length, b.columns.length) / 2 || a.format === 'pictures';
}

function mismatch(main: Found, stray: Found): InputError {
  const describe = ({ path, table }: Found) => {
    const names = table.columns.map(({ name }) => quoted(name));
    return `${path} has ${goesByPlace(table) ? plural(names.length, 'column') : listed(names, 5)}`;
  };
  return new InputError(
    `Found several tables whose columns do not match: ${describe(main)}, but ${describe(stray)}. Give only files that belong together.`,
  );
}

/** Leaves out those that `reasonFor` gives a reason, unless the settings give them a role. */
export function leaveOutWhere(
  found: Found[],
  ledger: Ledger,
  reasonFor: (one: Found) => string | undefined | false,
) {
  return found.filter((one) => {
    const reason = !ledger.told(one.path) && reasonFor(one);
    if (reason) ledger.leaveOut(one.path, reason);
    return !reason;
  });
}

/**
 * The first reading took only the tables nearest the top of a folder. That stands for it where one of them
 * is a training file in the folder itself. Elsewhere it lost whole sites, and is corrected.
 */
export function withExtras(all: Found[], ledger: Ledger): Found[] {
  const found = leaveOutWhere(all, ledger, ({ path, isExtra, copyOf }) => {
    if (copyOf) return `it is a copy of ${ledger.nameOf(copyOf)}`;
    return (
      isExtra && BACKUP.test(wordsIn(folderOf(ledger.nameOf(path)))) && 'its folder is named as a backup'
    );
  });
  const nearest = found.filter(({ isExtra }) => !isExtra);
  const trained = nearest.filter(({ path }) => (roleIn(ledger.nameOf(path)) ?? 'train') === 'train');
  if (ledger.guesser.knows('anyDepth') || trained.length === 0) return found;
  const isAtTop = trained.some(({ path }) => depthOf(ledger.nameOf(path)) === 0);
  return leaveOutWhere(found, ledger, ({ path, table, isExtra }) => {
    const fits = table.columns.length > 1 && nearest.some((other) => fitTogether(other.table, table));
    const isTaken =
      !isExtra || (fits && (!isAtTop || ledger.guesser.takes('anyDepth', `use ${ledger.nameOf(path)} too`)));
    return !isTaken && 'it is not part of the data';
  });
}

/** The tables that fit together. A folder may hold others beside them, but a file that the user picked must fit. */
export function keepMatching(found: Found[], ledger: Ledger): Found[] {
  const matching = (one: Found) => found.filter((other) => fitTogether(one.table, other.table));
  if (found.every((one) => matching(one).length === found.length)) return found;
  const told = found.filter(({ path }) => ledger.told(path));
  const nearest = found.filter(({ isExtra }) => !isExtra);
  const firm = nearest.filter(({ mayBeNote }) => !mayBeNote);
  const first =
    greatest(firm.length > 0 ? firm : nearest, (one) => matching(one).length - 1 / (cellsIn(one) + 1)) ??
    found[0];

  const hasLabel = ({ table }: Found) =>
    table.lines.length >= FEWEST_ROWS && !!guessLabel(table, table.columns).column;
  const isLabelled = ({ table }: Found) => table.columns.some(({ declared }) => declared?.role === 'output');
  const worth = (one: Found) =>
    200 * Number(isLabelled(one)) +
    100 * Number(hasLabel(one)) +
    Math.log(1 + matching(one).length * sum(matching(one), cellsIn));
  const likeliest = greatest(told.length > 0 ? told : found, worth) ?? first;
  const isNewer =
    !fitTogether(first.table, likeliest.table) &&
    ledger.guesser.takes('likeliestTables', `train on ${ledger.nameOf(likeliest.path)}`);
  const main = isNewer ? likeliest : first;

  const kept = matching(main);
  const strays = found.filter((one) => !kept.includes(one));
  // A codebook or a list of sites may lie beside the one table, but two of a size are for the user to choose from.
  const isOutweighed = (one: Found) =>
    ledger.guesser.knows('likeliestTables') &&
    (told.length > 0 ||
      isLabelled(main) ||
      (hasLabel(main) && (!hasLabel(one) || cellsIn(main) > 4 * cellsIn(one))));
  const misfit = strays.find(
    (one) =>
      told.includes(one) ||
      (!one.mayBeNote &&
        !one.isExtra &&
        ((kept.length === 1 && !isOutweighed(one)) || depthOf(one.path) === 0)),
  );
  if (misfit) throw mismatch(main, misfit);
  const name = ledger.nameOf(main.path);
  for (const { path } of strays) ledger.leaveOut(path, `its columns do not match those of ${name}`);
  const rival = greatest(strays.filter(hasLabel), worth);
  if (rival && !isLabelled(main) && told.length === 0) {
    const other = ledger.nameOf(rival.path);
    const files = kept.map(({ path }) => ledger.nameOf(path));
    ledger.questions.push({
      text: `Took ${name} for the data, but it could as well be ${other}, which has other columns.`,
      answers: [{ title: `Use ${other}`, correction: { files, role: 'left out' } }],
    });
  }
  return kept;
}

/** Sets are often published in two formats side by side. */
export function withoutOtherForms(found: Found[], ledger: Ledger): Found[] {
  const keyOf = ({ path, table }: Found) =>
    hasTableName(path) && !/\.(te?st|tes)$/i.test(path)
      ? `${withoutEnding(path)} ${table.lines.length}`
      : path;
  const rank = (one: Found) =>
    Number(!ledger.told(one.path)) + Number(!!one.mayBeNote) + Number(!!one.isExtra);
  const preferred = found.toSorted((a, b) => rank(a) - rank(b));
  return leaveOutWhere(
    found,
    ledger,
    (one) =>
      preferred.find((other) => keyOf(other) === keyOf(one)) !== one &&
      'it is the same table in another form',
  );
}

/** A file of all rows often lies beside the files that it was cut into. */
export function withoutCombined(found: Found[], ledger: Ledger): Found[] {
  const largest = greatest(found, ({ table }) => table.lines.length);
  if (!largest || found.length < 3 || largest.table.pictures) return found;
  const others = found.filter((one) => one !== largest);
  const rows = largest.table.lines.length;
  if (sum(others, ({ table }) => table.lines.length) < rows) return found;
  const shared = keysOf(largest.table).filter((key) =>
    others.every(({ table }) => keysOf(table).includes(key)),
  );
  const hashesOf = ({ table }: Found) =>
    rowHashes(
      table,
      shared.map((key) => table.columns[keysOf(table).indexOf(key)]),
    );
  const all = new Set(hashesOf(largest));
  const pieces = others.map(hashesOf).filter((hashes) => hashes.every((hash) => all.has(hash)));
  const isWhole =
    pieces.length > 1 &&
    sum(pieces, ({ length }) => length) === rows &&
    new Set(pieces.flatMap((hashes) => [...hashes])).size === all.size &&
    all.size > rows / 2 &&
    ledger.guesser.takes(
      'combinedFile',
      `leave out ${ledger.nameOf(largest.path)}, whose rows the other files hold`,
    );
  return leaveOutWhere(
    found,
    ledger,
    (one) => isWhole && one === largest && 'the other files hold the same rows',
  );
}

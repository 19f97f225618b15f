/** Another sheet, header or encoding may take away the columns and classes that corrections name. */
import { listed } from '../../text/format';
import { Guesser } from '../guesses';
import { noRemarks } from '../plan';
import { EACH_FILE, NONE, type PlanSettings } from '../plan-settings';
import { categoriesOf } from '../tables/categories';
import { findColumn } from '../tables/ids';
import type { Table } from '../tables/table';
import { quoted } from '../tables/wording';
import { planColumns } from './column-roles';
import { COLUMN_LISTS, COLUMN_PARTS } from './corrections';

export function withoutStale(settings: PlanSettings, table: Table, notices: string[]): PlanSettings {
  const stale: string[] = [];
  const stays = (entry: string | number, isThere: unknown) => !!isThere || !stale.push(String(entry));
  const next = { ...settings };
  for (const list of COLUMN_LISTS)
    next[list] &&= next[list].filter((entry) => stays(entry, findColumn(table, entry)));
  for (const part of COLUMN_PARTS) {
    const entry = next[part];
    if (entry && entry !== NONE && entry !== EACH_FILE && !stays(entry, findColumn(table, entry)))
      next[part] = '';
  }
  next.missing &&= next.missing.filter((entry) =>
    stays(entry, !entry.includes('=') || findColumn(table, entry.replace(/=[^=]*$/, ''))),
  );

  const { label } = planColumns(table, next, new Guesser(next.reading), noRemarks());
  const names = label ? categoriesOf(table, label).names : [];
  next.mergeClasses &&= next.mergeClasses.filter((entry) =>
    stays(
      entry,
      names.some((name) => entry.startsWith(`${name}=`)),
    ),
  );
  for (const list of ['dropClasses', 'rareClasses'] as const)
    next[list] &&= next[list].filter((entry) => stays(entry, names.includes(entry)));
  if (stale.length > 0)
    notices.push(
      `Your corrections of ${listed(stale.map(quoted))} were dropped: read this way, the data has no such names.`,
    );
  return next;
}

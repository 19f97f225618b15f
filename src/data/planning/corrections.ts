/** Lays one correction over a plan's settings, and keeps all others. */
import type { ColumnPlan, ColumnUse, Correction, FileRole, Plan } from '../plan';
import { NONE, type PlanSettings } from '../plan-settings';

type Shown = Pick<Plan, 'files' | 'columns'>;

export const FILE_LISTS = { train: 'train', test: 'test', labels: 'labels', 'left out': 'skip' } as const;
export const COLUMN_LISTS = ['oneHot', 'include', 'exclude', 'categorical'] as const;
export const COLUMN_PARTS = ['label', 'client', 'group', 'split'] as const;
const CLASS_LISTS = { dropClasses: [], mergeClasses: [], rareClasses: [] };

function withFileRole(settings: PlanSettings, { files }: Shown, names: string[], role: FileRole) {
  const others = (list: readonly string[] = []) => list.filter((name) => !names.includes(name));
  const next: PlanSettings = { ...settings };
  for (const list of Object.values(FILE_LISTS)) next[list] = others(settings[list]);
  // Naming one test file stops the guess of the others, so they are named too.
  next.test = others(files.flatMap((file) => (file.role === 'test' ? file.name : [])));
  next[FILE_LISTS[role]] = [...(next[FILE_LISTS[role]] ?? []), ...names];
  return { ...next, test: next.test.length > 0 ? next.test : [NONE] };
}

/** Takes the column off every list, and out of the part that it plays. */
function freed(settings: PlanSettings, column: ColumnPlan): PlanSettings {
  const isIt = (entry: unknown) => entry === column.key || column.mentions.includes(String(entry));
  const next = { ...settings };
  for (const list of COLUMN_LISTS) next[list] = settings[list]?.filter((entry) => !isIt(entry)) ?? [];
  for (const part of COLUMN_PARTS) {
    if (column.role === part || isIt(settings[part]) || (part === 'group' && column.isGroup))
      next[part] = part === 'label' ? '' : NONE;
  }
  return column.role === 'label' ? { ...next, ...CLASS_LISTS } : next;
}

function withColumnUse(settings: PlanSettings, { columns }: Shown, keys: string[], use: ColumnUse) {
  const chosen = columns.filter(({ key }) => keys.includes(key));
  const next = chosen.reduce(freed, settings);
  const [key] = keys;
  if (use === 'label')
    return {
      ...next,
      ...CLASS_LISTS,
      label: keys.length > 1 ? '' : key,
      oneHot: keys.length > 1 ? keys : [],
    };
  if (use === 'client and group') return { ...next, client: key, group: key };
  if (use === 'client' || use === 'group' || use === 'split') return { ...next, [use]: key };
  for (const column of chosen) {
    const asFeature = use === 'category' && column.holdsNumbers ? 'categorical' : 'include';
    const list = use === 'left out' ? 'exclude' : asFeature;
    next[list] = [...(next[list] ?? []), column.key];
  }
  return next;
}

/** Another encoding or header gives the columns other names, but leaves them their numbers. */
function byNumber(settings: PlanSettings, { columns }: Shown): PlanSettings {
  const renamed = <Entry>(entry: Entry) => {
    const column = columns.find(({ mentions }) => mentions.includes(String(entry)));
    return column ? `column ${column.number}` : entry;
  };
  const next = { ...settings };
  for (const list of COLUMN_LISTS) next[list] &&= next[list].map(renamed);
  for (const part of COLUMN_PARTS) next[part] &&= renamed(next[part]);
  return next;
}

export function corrected(settings: PlanSettings, plan: Shown, correction: Correction): PlanSettings {
  if ('files' in correction) return withFileRole(settings, plan, correction.files, correction.role);
  if ('columns' in correction) return withColumnUse(settings, plan, correction.columns, correction.use);
  if ('readAs' in correction) return settings;
  const renames = 'encoding' in correction.settings || 'header' in correction.settings;
  return { ...(renames ? byNumber(settings, plan) : settings), ...correction.settings };
}

export type ClassUse = 'keep' | 'rare' | 'drop' | `into ${string}`;

/** What was merged into a class follows it, and a class that is gone is no longer rare. */
export function classCorrection(
  { labels, classes }: Pick<Plan, 'labels' | 'classes'>,
  name: string,
  use: ClassUse,
): Correction {
  const target = use === 'drop' ? undefined : use.startsWith('into ') ? use.slice('into '.length) : name;
  const next = labels.map((one) => (one.name === name || one.into === name ? { ...one, into: target } : one));
  const stillRare = classes.flatMap((one) => (one.isRare && one.name !== name ? one.name : []));
  return {
    settings: {
      dropClasses: next.flatMap((one) => (one.into === undefined ? one.name : [])),
      mergeClasses: next.flatMap((one) =>
        one.into !== undefined && one.into !== one.name ? `${one.name}=${one.into}` : [],
      ),
      rareClasses: use === 'rare' ? [...stillRare, name] : stillRare,
    },
  };
}

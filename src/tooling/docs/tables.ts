/** The tables that the docs take from the product. `npx vitest run docs -u` writes them. */

import { transpose } from 'd3-array';
import { ALGORITHM_NAMES, ALGORITHMS } from '../../algorithms/registry';
import { formatEnds, formatSpread, type PairedComparison, shownGain } from '../../experiment/grid/summary';
import { judgeClaims } from '../../experiment/reproduction/claims';
import {
  commandOf,
  publishedComparison,
  type RecordedExhibit,
  recordedExhibits,
} from '../../experiment/reproduction/recorded';
import { TABLE_SETTINGS } from '../../experiment/settings/data-table';
import { defaultsGiven } from '../../experiment/settings/defaults';
import type { Value } from '../../experiment/settings/experiment';
import { describeAllowed } from '../../experiment/settings/schema';
import { settingsFor } from '../../experiment/settings/table';
import { rivalTables } from './rivals';

function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

const shell = (lines: string[]) => ['```sh', ...lines, '```'].join('\n');
const whole = (value: number) => Math.round(value).toLocaleString('en');

/** Bold where the gain's interval leaves out zero. */
function change(compared: PairedComparison | undefined): string {
  if (!compared) return '–';
  const gain = formatSpread(shownGain(compared), { signed: true });
  const isClear = compared.verdict === 'gain' || compared.verdict === 'loss';
  return `${formatEnds(compared)} (${isClear ? `**${gain}**` : gain})`;
}

function exhibit({ title, note, measure, entries }: RecordedExhibit): string {
  const columns = ([measure, 'overall'] as const).flatMap((name) => {
    const what = name === 'minority' ? 'rare' : name;
    return [
      [`Paper, ${what}`, ...entries.map((entry) => formatEnds(publishedComparison(entry, name)))],
      [`Ours, ${what}`, ...entries.map(({ ours }) => change(ours.measures[name]))],
      ['Last ten rounds', ...entries.map(({ lastTen }) => formatEnds(lastTen.measures[name]))],
    ];
  });
  const changed = entries.map(
    ({ ours, paperChanged }) =>
      whole(ours.relabelled.mean) + (paperChanged ? ` (paper: ${paperChanged})` : ''),
  );
  const [head, ...rows] = transpose<string>([
    ['', ...entries.map((entry) => entry.title)],
    ...columns.filter((column) => column.slice(1).some((cell) => cell !== '–')),
    ['Labels changed', ...changed],
  ]);
  return [`### ${title}`, note, table(head, rows)].join('\n\n');
}

function reproduction(): string {
  const exhibits = recordedExhibits();
  const commands = [...new Set(exhibits.flatMap(({ grids }) => grids))].map(commandOf);
  return [...exhibits.map(exhibit), '### The commands', shell(commands)].join('\n\n');
}

const shown = (value: Value) => String(value) || '–';

function commonSettings(): string {
  const settings = [...settingsFor('fedavg')].filter(([path]) => !(path in TABLE_SETTINGS));
  const sources = ['moons', 'rings', 'spirals', 'long-tail', 'drawing', 'fashion-mnist', 'images', 'table'];
  const rows = settings.map(([path, setting]) => {
    const usual = shown(defaultsGiven({})[path]);
    const bySource = new Map<string, string[]>();
    for (const source of sources) {
      const value = shown(defaultsGiven({ 'data.source': source })[path]);
      if (value !== usual) bySource.set(value, [...(bySource.get(value) ?? []), source]);
    }
    const others = [...bySource].map(([value, names]) => `${value} for ${names.join(', ')}`);
    return [`\`${path}\``, describeAllowed(setting), [usual, ...others].join('; '), setting.help];
  });
  return table(['Key', 'Allowed', 'Default', 'Meaning'], rows);
}

function algorithmSettings(): string {
  const rows = ALGORITHM_NAMES.flatMap((name) => {
    const { parameters, defaults } = ALGORITHMS[name];
    return Object.entries(parameters).map(([key, setting]) => [
      `\`${name}\``,
      `\`algorithm.${key}\``,
      describeAllowed(setting),
      String(defaults[key]),
      setting.help,
    ]);
  });
  return table(['Under', 'Key', 'Allowed', 'Default', 'Meaning'], rows);
}

/** By the name in a doc's `<!-- generated: NAME -->`. */
export const GENERATED: Record<string, () => string> = {
  rivals: () =>
    rivalTables()
      .map(([head, rows]) => table(head, rows))
      .join('\n\n'),
  settings: () => `${commonSettings()}\n\n${algorithmSettings()}`,
  claims: () =>
    table(
      ['Claim', 'Here'],
      judgeClaims(recordedExhibits()).map(({ claim, finding, why }) => [claim, `**${finding}.** ${why}`]),
    ),
  reproduction,
};

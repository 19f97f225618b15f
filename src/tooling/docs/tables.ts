/** The tables that the docs take from the product. `npx vitest run docs -u` writes them. */
import { ALGORITHM_NAMES, ALGORITHMS } from '../../algorithms/registry';
import { type Comparison, formatSpread, summarise } from '../../experiment/grid/summary';
import {
  commandOf,
  publishedComparison,
  type RecordedExhibit,
  recordedExhibits,
  savedResultsOf,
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

function change(comparison: Comparison | undefined): string {
  if (!comparison) return '–';
  const { baseline, branch, gain } = comparison;
  return `${formatSpread(baseline)} → ${formatSpread(branch)} (**${formatSpread(gain, { signed: true })}**)`;
}

function exhibit({ title, note, measure, entries, grids }: RecordedExhibit): string {
  const measures = [measure, 'overall'] as const;
  const head = ['', ...measures.flatMap((name) => [`Paper, ${name}`, `Ours, ${name}`])];
  const rows = entries.map((entry) => {
    const { ours, paperChanged } = entry;
    const changed = ours ? whole(ours.relabelled.mean) : '–';
    return [
      entry.title,
      ...measures.flatMap((name) => [change(publishedComparison(entry, name)), change(ours?.measures[name])]),
      paperChanged === undefined ? changed : `${changed} (paper: ${paperChanged})`,
      ours ? String(ours.seeds.length) : 'not run',
    ];
  });
  const results = table([...head, 'Labels changed', 'Seeds'], rows);
  return [`### ${title}`, note, results, shell(grids.map(commandOf))].join('\n\n');
}

/** A grid of ours that has no counterpart in the paper. */
function gridTable(grid: string): string {
  const rows = summarise(savedResultsOf(grid)?.cells ?? []).map(({ row, measures, relabelled }) => [
    row,
    ...[measures.minority, measures.majority, measures.overall].map(change),
    whole(relabelled.mean),
  ]);
  return `${table(['', 'Minority', 'Majority', 'Overall', 'Labels changed'], rows)}\n\n${shell([commandOf(grid)])}`;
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
  reproduction: () => recordedExhibits().map(exhibit).join('\n\n'),
  example: () => gridTable('example'),
  'fednova-swing': () => gridTable('fednova-swing'),
};

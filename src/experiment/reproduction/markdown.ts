/** The tables of docs/reproduction.md. */
import { type Comparison, formatSpread } from '../grid/summary';
import { commandOf, publishedComparison, type RecordedExhibit, recordedExhibits } from './recorded';

function cell(comparison: Comparison | undefined): string {
  if (!comparison) return '–';
  const { baseline, branch, gain } = comparison;
  return `${formatSpread(baseline)} → ${formatSpread(branch)} (**${formatSpread(gain, { signed: true })}**)`;
}

function section({ title, note, measure, entries, grids }: RecordedExhibit): string {
  const measures = [measure, 'overall'] as const;
  const head = [
    '',
    ...measures.flatMap((name) => [`Paper, ${name}`, `Ours, ${name}`]),
    'Labels changed',
    'Seeds',
  ];
  const rows = entries.map((entry) => {
    const { ours, paperChanged } = entry;
    const changed = ours ? Math.round(ours.relabelled.mean).toLocaleString('en') : '–';
    return [
      entry.title,
      ...measures.flatMap((name) => [cell(publishedComparison(entry, name)), cell(ours?.measures[name])]),
      paperChanged === undefined ? changed : `${changed} (paper: ${paperChanged})`,
      ours ? String(ours.seeds.length) : 'not run',
    ];
  });
  const table = [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
  return [`### ${title}`, note, table, ['```sh', ...grids.map(commandOf), '```'].join('\n')].join('\n\n');
}

export function reproductionTables(): string {
  return recordedExhibits().map(section).join('\n\n');
}

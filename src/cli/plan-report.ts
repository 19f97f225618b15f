/** A plan as the command line prints it. */
import { sum } from 'd3-array';
import type { Correction, Plan } from '../data/plan';
import { FILE_LISTS } from '../data/planning/corrections';
import { columnSentences, roleOfFile, summaryOf } from '../data/planning/words';
import { shortened } from '../text/format';
import { printable, textTable } from './text-table';

const MOST_LINES = 25;
/** With more, each client has only its total. */
const MOST_CLASSES_ACROSS = 8;

function table(head: string[], rows: (string | number)[][], endsInWords = false): string {
  const shown = rows.slice(0, MOST_LINES).map((row) => row.map(String));
  const more = rows.length > MOST_LINES ? `\n… and ${rows.length - MOST_LINES} more` : '';
  return textTable([head, ...shown], { endsInWords }) + more;
}

function countsTable({ classes, clients = [], use }: Plan): string {
  const sides = [
    { name: use === 'posteriors' ? 'All' : 'Training', counts: classes.map(({ trainCount }) => trainCount) },
    ...clients.map(({ name, train }) => ({ name: `  ${name}`, counts: train })),
    ...(use === 'posteriors' ? [] : [{ name: 'Test', counts: classes.map(({ testCount }) => testCount) }]),
    ...clients.flatMap(({ name, test }) => (sum(test) > 0 ? { name: `  ${name}`, counts: test } : [])),
  ];
  const across = classes.length > MOST_CLASSES_ACROSS ? [] : classes;
  const head = [
    'Rows',
    ...across.map(({ name, isRare }) => shortened(name, 24) + (isRare ? ' (rare)' : '')),
    'All classes',
  ];
  const lines = clients.length > MOST_LINES / 2 ? sides.filter(({ name }) => !name.startsWith('  ')) : sides;
  return table(
    head,
    lines.map(({ name, counts }) => [name, ...counts.slice(0, across.length), sum(counts)]),
  );
}

export function planReport(plan: Plan): string {
  const files = plan.files.map((file) => [
    file.name,
    file.rows ?? '',
    `${roleOfFile(file)}, because ${file.reason}`,
  ]);
  return [
    `The plan for the data (${summaryOf(plan)})`,
    files.length > 1 && table(['File', 'Rows', 'Role'], files, true),
    printable(columnSentences(plan).join('\n')),
    countsTable(plan),
  ]
    .filter(Boolean)
    .join('\n\n');
}

export const flagOf = (setting: string) =>
  `--${setting.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

const forShell = (text: unknown) =>
  /^[\w.,=/+-]+$/.test(String(text)) ? text : `'${String(text).replaceAll("'", "'\\''")}'`;
const USE_FLAGS: Record<string, string> = {
  'left out': 'exclude',
  numeric: 'include',
  category: 'categorical',
};

function flagsFor(correction: Correction): string {
  const flag = (setting: string, value: unknown) => `${flagOf(setting)} ${forShell(value)}`;
  if ('readAs' in correction) return '--images';
  if ('files' in correction)
    return correction.files.map((name) => flag(FILE_LISTS[correction.role], name)).join(' ');
  if ('settings' in correction)
    return Object.entries(correction.settings)
      .map(([setting, value]) => flag(setting, value))
      .join(' ');
  const { columns, use } = correction;
  return flag(use === 'label' && columns.length > 1 ? 'oneHot' : (USE_FLAGS[use] ?? use), columns);
}

/** Each question comes with the flags that answer it. */
export function remarksOf({ notices, questions }: Plan): string[] {
  const asked = questions.map(({ text, answers }) => {
    if (answers.length === 1) return `${text} ${answers[0].title}: ${flagsFor(answers[0].correction)}`;
    const flags = answers.map(({ correction }) => flagsFor(correction));
    return flags.length > 0 ? `${text} To settle it, give ${flags.join(' or ')}.` : text;
  });
  return [...notices, ...asked];
}

import { type Command, InvalidArgumentError, Option } from 'commander';
import { sum } from 'd3-array';
import { unpackAll } from '../data/archives/unpack';
import { InputError } from '../data/input-error';
import type { PlanSettings } from '../data/plan-settings';
import { OpenedFiles } from '../data/planning/read-data';
import { placeOfRow } from '../data/posteriors/places';
import { forOutputs, planOutputs } from '../data/posteriors/plan';
import type { Posteriors } from '../data/posteriors/posteriors';
import {
  type RelabelResult,
  relabelOwnModel,
  type ScoredClient,
  scoreOwnModel,
} from '../experiment/own-model/relabel-outputs';
import { countLabels } from '../math/arrays';
import { quota, type Variant } from '../relabel/equations';
import { checkSettings } from '../relabel/reallocate';
import { another, commaList } from './data-flags';
import { planReport } from './plan-report';
import { namesOf, readInputFiles } from './read-files';
import { withProgressBar } from './status-line';
import { printable, textTable } from './text-table';

interface RelabelOptions extends Omit<PlanSettings, 'labels'> {
  labels?: string;
  tau: number;
  variant: Variant;
  seed: number;
  json?: boolean;
}

const LISTED_CHANGES = 20;

function parseNumber(text: string): number {
  if (text.trim() === '' || Number.isNaN(Number(text)))
    throw new InvalidArgumentError('It must be a number.');
  return Number(text);
}

function report(
  { classes, files }: Posteriors,
  scored: ScoredClient[],
  { clients }: RelabelResult,
  tau: number,
): string {
  const changesByClient = clients.map(({ client, rows, labels, rates }, at) =>
    labels.flatMap((to, row) => {
      const from = scored[at].scores.labels[row];
      return to === from ? [] : [{ row: rows[row], client, from, to, rate: rates[row][to] }];
    }),
  );
  const changes = changesByClient.flat().sort((a, b) => b.rate - a.rate);
  const after = countLabels(
    clients.flatMap(({ labels }) => labels),
    classes.length,
  );
  const before = classes.map((_, label) => sum(scored, ({ scores }) => scores.counts[label]));
  const table = (head: string[], rows: (string | number)[][]) =>
    textTable([head, ...rows.map((row) => row.map(String))]);

  const parts = [
    table(
      ['Class', 'Before', 'After'],
      classes.map((name, label) => [name, before[label], after[label]]),
    ),
    table(
      ['Client', 'Rows', 'Changed'],
      clients.map(({ client, rows }, at) => [client, rows.length, changesByClient[at].length]),
    ),
  ];
  if (changes.length > 0) {
    const likeliest = changes.slice(0, LISTED_CHANGES);
    const rows = likeliest.map(({ row, client, from, to, rate }) => [
      ...(files.length > 1 ? Object.values(placeOfRow(files, row)) : [row]),
      client,
      classes[from],
      classes[to],
      rate.toFixed(3),
    ]);
    parts.push(
      table([...(files.length > 1 ? ['File'] : []), 'Data row (from 0)', 'Client', 'From', 'To', 'ρ'], rows),
    );
  }
  const more =
    changes.length > LISTED_CHANGES
      ? ` The ${LISTED_CHANGES} with the highest ρ are listed; --json gives all.`
      : '';
  return [...parts, `${changes.length} of ${sum(before)} labels changed at τ = ${tau}.${more}`].join('\n\n');
}

function smallClientNotices(scored: ScoredClient[], tau: number): string[] {
  const small = scored.filter(({ rows }) => tau > 0 && quota(tau, rows.length) === 0).length;
  if (small === 0) return [];
  return [
    `${small} of ${scored.length} clients have too few rows for τ = ${tau} to change any: it takes ${Math.max(Math.ceil(100 / tau), 2)}.`,
  ];
}

/** JSON.stringify leaves the 8-bit control characters as they are, and some terminals obey them. */
function toJson(result: object): string {
  return JSON.stringify(result).replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

async function relabel(
  outputs: string[],
  { tau, variant, seed, json, labels, ...options }: RelabelOptions,
): Promise<void> {
  checkSettings(tau, variant, seed);
  const paths = [...outputs, ...(labels ? [labels] : [])];
  const files = new OpenedFiles(await unpackAll(await readInputFiles(...paths)));
  const settings = forOutputs({ ...options, labels: namesOf(paths).slice(outputs.length) });
  const table = await withProgressBar('Reading', (report) => files.table(settings, report));
  const { plan, posteriors } = planOutputs(table, settings);
  if (!posteriors) throw new InputError(plan.problems[0]);
  // With --json, standard error stays empty unless there is something to warn of.
  if (!json) console.error(`${planReport(plan)}\n`);
  const scored = scoreOwnModel(posteriors, variant);
  for (const notice of [...posteriors.notices, ...smallClientNotices(scored, tau)])
    console.error(printable(`Note: ${notice}`));
  const result = relabelOwnModel(scored, tau, seed);
  console.log(
    json
      ? toJson({ ...result, ...(posteriors.files.length > 1 && { files: posteriors.files }) })
      : report(posteriors, scored, result, tau),
  );
}

export function addRelabelCommand(program: Command): void {
  program
    .command('relabel')
    .description("run the re-allocator on your own model's outputs")
    .argument(
      '<posteriors...>',
      'a table or NumPy file with a label and a probability for each class; or one file for each client',
    )
    .requiredOption(
      '--tau <percent>',
      "τ, from 0 to 100: the share of a client's rows that may move to each class",
      parseNumber,
    )
    .addOption(
      new Option('--variant <name>', "the paper's text or the authors' code")
        .choices(['paper', 'authors'])
        .default('paper'),
    )
    .option('--label <column>', 'the label column, by name or number')
    .option('--labels <file>', 'the labels, where they have a file of their own')
    .option('--client <column>', "the column that names each row's client, or none")
    .option('--exclude <columns>', 'columns to leave out, separated by commas', commaList)
    .option('--include <columns>', 'columns of outputs that would be left out', commaList)
    .option('--skip <file>', 'a file of the folder to leave out; repeat it for several', another)
    .option('--seed <n>', 'seeds the draws', parseNumber, 0)
    .addOption(
      new Option('--decimal <mark>', 'for numbers that read two ways, such as 1,234').choices([
        'auto',
        'point',
        'comma',
      ]),
    )
    .addOption(
      new Option('--header <answer>', 'whether the first row names the columns').choices([
        'auto',
        'yes',
        'no',
      ]),
    )
    .option('--encoding <name>', 'the text encoding, if it is not Unicode or Windows-1252')
    .option('--sheet <name>', "a workbook's sheet, by name or number")
    .option('--json', "print every step's result as JSON")
    .action(relabel);
}

/** The flags that give a command the user's own data and correct its plan, and what they mean as files and settings. */
import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { unpackAll } from '../data/archives/unpack';
import { filesIn, fingerprints } from '../data/fingerprint';
import { NEWEST_READING } from '../data/guesses';
import { InputError } from '../data/input-error';
import { NONE, type PlanSettings } from '../data/plan-settings';
import { COLUMN_LISTS, COLUMN_PARTS, FILE_LISTS } from '../data/planning/corrections';
import { OpenedFiles } from '../data/planning/read-data';
import { hashWithPlan } from '../experiment/settings/data-table';
import type { Choices, Experiment, Value } from '../experiment/settings/experiment';
import { type Stated, settingsForData } from '../experiment/settings/file';
import { keepValid, resolve } from '../experiment/settings/schema';
import type { LoadDataset } from '../experiment/training/lab';
import { listed } from '../text/format';
import { datasetLoader } from './node-lab';
import { flagOf } from './plan-report';
import { namesOf, readInputFiles } from './read-files';
import { withProgressBar } from './status-line';
import { printable } from './text-table';

export interface DataFlags extends Omit<PlanSettings, 'fold'> {
  data?: string[];
  images?: boolean;
}

export interface GivenData {
  /** To lay over the experiment's own settings, before they are validated. */
  settings: Choices;
  load: LoadDataset;
  /** Of the files: that of the experiment's version, then any other that they were known by. Empty without files. */
  fingerprints(experiment: Experiment): string[];
  /** Refuses flags that do not suit the experiment, and notes data that it was not made with. */
  check(experiment: Experiment): void;
}

export const another = (value: string, earlier: string[] = []) => [...earlier, value];
export const commaList = (text: string, earlier: string[] = []) => [...earlier, ...text.split(',')];
/** What is not a number stays text, for the schema to name in its complaint. */
const numeric = (text: string) => (Number.isNaN(Number(text)) ? text : Number(text));

type Flag = [value: string, help: string, parse?: (text: string, earlier?: string[]) => unknown];

/** Each is the setting of its name under `data`. */
const PLAN_FLAGS: Record<Exclude<keyof PlanSettings, 'fold'>, Flag> = {
  test: ['path', 'a file or folder to test on, in place of a share of the data; or none', another],
  train: ['path', 'a file or folder of the data to train on, whatever its name', another],
  labels: ['path', "a file with the labels or subjects of the data's samples", another],
  skip: ['path', 'a file or folder of the data to leave out', another],
  label: ['column', 'the label column, by name or number'],
  oneHot: ['columns', 'columns of 0 and 1 that together are the label', commaList],
  client: ['column', "the column that names each row's client; or each-file, or none"],
  group: ['column', 'the column whose rows stay together, such as a patient; or none'],
  split: ['column', 'the column that says train or test; or none'],
  include: ['columns', 'columns to use although they would be left out', commaList],
  exclude: ['columns', 'columns to leave out', commaList],
  categorical: ['columns', 'columns of numbers to treat as categories', commaList],
  missing: ['codes', 'codes for a missing value, such as -9999 or age=-9999', commaList],
  dropClasses: ['classes', 'classes to leave out', another],
  mergeClasses: ['classes=into', 'classes to count as another', another],
  rareClasses: ['classes', 'the classes that results count as rare', another],
  copies: ['how', 'whether exact copies stay together: auto, together or apart'],
  overlap: ['how', 'for groups that the files split: auto, mend or keep'],
  testShare: ['share', 'the share of each class that is held out', numeric],
  side: ['pixels', 'the size that images are scaled to', numeric],
  header: ['answer', 'whether the first row names the columns: auto, yes or no'],
  decimal: ['mark', 'for numbers that read two ways: auto, point or comma'],
  encoding: ['name', 'the text encoding, if it is not Unicode or Windows-1252'],
  sheet: ['name', "a workbook's sheet, by name or number"],
  reading: ['version', 'the format version whose guesses apply', numeric],
};

export function addDataFlags(command: Command): Command {
  command
    .option(
      '--data <path>',
      'a file, folder or archive that replaces the data source; repeat it for several',
      another,
    )
    .option('--images', "read a table's rows as images, one pixel to a column");
  for (const [setting, [value, help, parse = String]] of Object.entries(PLAN_FLAGS))
    command.addOption(
      command
        .createOption(`${flagOf(setting)} <${value}>`, help)
        .argParser(parse as (text: string) => unknown)
        .helpGroup("Corrections to the data's plan:"),
    );
  return command;
}

/** A flag's list adds to the experiment's, and what a flag names gives up the role that the experiment gave it. */
function overStated(flags: PlanSettings, stated: Stated): Choices {
  const choices: Record<string, Value> = {};
  const families = [Object.values(FILE_LISTS), [...COLUMN_LISTS, ...COLUMN_PARTS]];
  for (const key of Object.keys(PLAN_FLAGS) as (keyof typeof PLAN_FLAGS)[]) {
    const [given, own] = [flags[key], stated[`data.${key}`]];
    const others =
      families.find((family) => family.some((one) => one === key))?.filter((one) => one !== key) ?? [];
    const named = others
      .flatMap((other) =>
        (other === 'client' && key === 'group') || (other === 'group' && key === 'client')
          ? []
          : (flags[other] ?? []),
      )
      .map(String);
    const isNamed = (entry: unknown) =>
      entry !== NONE && named.some((name) => `/${name}`.endsWith(`/${entry}`));
    if (Array.isArray(own) && key !== 'test' && key !== 'oneHot' && (given || own.some(isNamed)))
      choices[`data.${key}`] = [...own.filter((entry) => !isNamed(entry)), ...[given ?? []].flat()] as Value;
    else if (given !== undefined) choices[`data.${key}`] = given as Value;
    else if (Array.isArray(own) && own.some(isNamed))
      choices[`data.${key}`] = own.filter((entry) => !isNamed(entry));
    else if (own && isNamed(own)) choices[`data.${key}`] = key === 'label' ? '' : NONE;
  }
  return flags.oneHot ? { 'data.label': '', ...choices } : choices;
}

/** @param stated The experiment file's own settings by dotted path, where there is one. */
export async function readDataFlags(flags: DataFlags, stated: Stated = {}): Promise<GivenData> {
  const { data = [], images } = flags;
  if (data.length === 0 && (flags.test || images))
    throw new InputError(
      `${images ? '--images' : '--test'} needs training data beside it: give that with --data.`,
    );
  // What is not on disk is the name of a file in the data, as the plan prints it.
  const lists = Object.values(FILE_LISTS).filter((list) => flags[list]);
  const paths = [
    ...data,
    ...lists.flatMap((list) => flags[list] ?? []).filter((path) => data.length > 0 && existsSync(path)),
  ];
  const names = paths.length > 0 ? namesOf(paths) : [];
  const named = lists.map((list) => [list, flags[list]?.map((path) => names[paths.indexOf(path)] ?? path)]);
  const corrections = overStated({ ...flags, ...Object.fromEntries(named) }, stated);

  const given = await readInputFiles(
    ...paths.filter((path) => data.includes(path) || !flags.skip?.includes(path)),
  );
  const files = new OpenedFiles(await withProgressBar('Unpacking', (report) => unpackAll(given, report)));
  const hasFiles = given.length > 0;
  const plan = resolve(keepValid({ ...stated, ...corrections, 'data.source': 'table' }).choices).data;
  const kind =
    hasFiles && (images ? 'images' : await withProgressBar('Reading', (report) => files.kind(plan, report)));
  const knownAs = ({ data: { reading } }: Experiment) => {
    const { named: newer, unnamed: older } = hasFiles ? fingerprints(given) : { named: '', unnamed: '' };
    return reading < NEWEST_READING ? [older, newer] : [newer, older];
  };
  return {
    settings: { ...(kind && settingsForData(stated, kind, files.isKnownSet)), ...corrections },
    load: datasetLoader(hasFiles ? files : undefined),
    fingerprints: knownAs,
    check(experiment) {
      const { file, hash } = experiment.data;
      const column = [...COLUMN_PARTS, ...COLUMN_LISTS].find((key) => flags[key] !== undefined);
      if (column && (!hasFiles || files.isKnownSet))
        throw new InputError(`${flagOf(column)} names a column of a table, but --data gives no table.`);
      const other = Object.keys(PLAN_FLAGS).find((key) => key in flags);
      if (other && !hasFiles)
        throw new InputError(`${flagOf(other)} corrects how your own data is read: give that with --data.`);
      if (!hasFiles || !hash) return;
      if (!knownAs(experiment).includes(filesIn(hash)))
        console.error(
          printable(`Note: ${listed(paths)} differs from the ${file} that this experiment was made with.`),
        );
      else if (hash !== filesIn(hash) && hash !== hashWithPlan(hash, experiment.data))
        console.error(
          'Note: The plan has been changed since this experiment was saved, so its numbers may differ.',
        );
    },
  };
}

/** The settings that name a user's file and say how to read it. */
import { filesIn, withPlan } from '../../data/fingerprint';
import { FIRST_READING, NEWEST_READING } from '../../data/guesses';
import type { PlanSettings } from '../../data/plan-settings';
import type { Choices, Experiment } from './experiment';
import type { Setting } from './setting';

const onFiles = ({ data }: Experiment) => data.source === 'images' || data.source === 'table';
const appliesTo = ({ data }: Experiment) => data.source === 'table';
const text = (label: string, help: string): Setting => ({ kind: 'text', label, help, appliesTo: onFiles });
const list = (label: string, help: string): Setting => ({ kind: 'texts', label, help, appliesTo: onFiles });

export const TABLE_SETTINGS: Record<string, Setting> = {
  'data.file': text('File', 'The name of your file. The file itself stays on your machine.'),
  'data.hash': text('Fingerprint', 'Tells your files, and the plan for them, from any others.'),
  'data.reading': {
    kind: 'number',
    whole: true,
    min: FIRST_READING,
    max: NEWEST_READING,
    label: 'Reading',
    help: 'The format version whose guesses fill in what the plan leaves open.',
    appliesTo: onFiles,
  },
  'data.train': list('Training files', 'The files or folders to train on.'),
  'data.test': list('Test files', 'The files or folders to test on, or none. Empty means go by their names.'),
  'data.labels': list('Files of labels', "Files that hold the labels or subjects of other files' samples."),
  'data.skip': list('Files to leave out', 'Files or folders that are not used.'),
  'data.label': text('Label column', 'The column to predict, by name or number. Empty means guess.'),
  'data.oneHot': list('One-hot label', 'Columns of 0 and 1, one for each class, in place of a label column.'),
  'data.client': text('Client column', "The column that names each row's client, or each-file, or none."),
  'data.group': text('Group column', 'The column whose rows stay together, such as a patient, or none.'),
  'data.split': text('Split column', 'The column that says train or test for each row, or none.'),
  'data.include': list('Columns to keep', 'Used although they look like ids.'),
  'data.exclude': list('Columns to leave out', 'Not used as features.'),
  'data.categorical': list('Category columns', 'One-hot encoded although they hold numbers.'),
  'data.missing': list('Missing values', 'Codes for a missing value: -9999, or age=-9999 for one column.'),
  'data.dropClasses': list('Classes to drop', 'Their rows are left out.'),
  'data.mergeClasses': list('Classes to merge', 'Each is class=into.'),
  'data.rareClasses': list(
    'Rare classes',
    'The classes that results count as rare. Empty means go by their sizes.',
  ),
  'data.copies': {
    kind: 'choice',
    options: { auto: 'Guess', together: 'Stay together', apart: 'Count as separate rows' },
    label: 'Exact copies',
    help: 'Whether copies of a row stay on one side of the split and in one client.',
    appliesTo: onFiles,
  },
  'data.overlap': {
    kind: 'choice',
    options: { auto: 'Mend it, unless it is most rows', mend: 'Mend it', keep: 'Keep it' },
    label: 'Overlap',
    help: 'For a group that your files put on both sides of the split, or in two clients.',
    appliesTo: onFiles,
  },
  'data.header': {
    kind: 'choice',
    options: { auto: 'Guess', yes: 'Yes', no: 'No' },
    label: 'Header row',
    help: 'Whether the first row names the columns.',
    appliesTo,
  },
  'data.decimal': {
    kind: 'choice',
    options: { auto: 'Guess', point: 'Point: 1.5', comma: 'Comma: 1,5' },
    label: 'Decimal mark',
    help: 'How the file writes fractions.',
    appliesTo,
  },
  'data.encoding': {
    kind: 'text',
    label: 'Encoding',
    help: 'Such as windows-1250. Empty means guess.',
    appliesTo,
  },
  'data.sheet': { kind: 'text', label: 'Sheet', help: "A workbook's sheet, by name or number.", appliesTo },
  'data.side': {
    kind: 'number',
    whole: true,
    min: 0,
    max: 128,
    label: 'Image size',
    help: 'The side in pixels that your images are scaled to. 0 keeps one size of up to 64, and else takes 32.',
    appliesTo: ({ data }) => data.source === 'images',
  },
  'data.testShare': {
    kind: 'number',
    min: 0.05,
    max: 0.9,
    label: 'Test share',
    help: 'The share of each class that is held out for testing.',
    appliesTo: onFiles,
  },
};

/** The settings that belong to one selection of files, and are kept with it. */
export const FILE_PATHS = Object.keys(TABLE_SETTINGS).filter(
  (path) => path !== 'data.file' && path !== 'data.hash',
);

/** The plan: the settings that the dialog for files shows and corrects, and no other control repeats. */
export const PLAN_PATHS = FILE_PATHS.filter((path) => path !== 'data.side' && path !== 'data.testShare');

/** By dotted path, without those that say nothing. */
export function planChoices(settings: PlanSettings): Choices {
  const says = (value: unknown) => ![undefined, '', 'auto'].includes(value as string) && String(value) !== '';
  const entries = Object.entries(settings).map(([key, value]) => [`data.${key}`, value]);
  return Object.fromEntries(entries.filter(([path, value]) => FILE_PATHS.includes(path) && says(value)));
}

/** The way back. */
export function planSettings(choices: Choices): PlanSettings {
  return Object.fromEntries(
    FILE_PATHS.flatMap((path) => (path in choices ? [[path.slice('data.'.length), choices[path]]] : [])),
  );
}

/** The fingerprint of files together with their plan. An older reading keeps the one that it was stored with. */
export function hashWithPlan(hash: string, settings: PlanSettings): string {
  const choices = planChoices({ ...settings, reading: undefined });
  const plan = JSON.stringify(PLAN_PATHS.map((path) => choices[path]));
  return (settings.reading ?? NEWEST_READING) < NEWEST_READING
    ? filesIn(hash)
    : withPlan(filesIn(hash), plan);
}

/** The settings that name a user's file and say how to read it. */
import type { Experiment } from './experiment';
import type { Setting } from './setting';

const onFiles = ({ data }: Experiment) => data.source === 'images' || data.source === 'table';
const appliesTo = ({ data }: Experiment) => data.source === 'table';

export const TABLE_SETTINGS: Record<string, Setting> = {
  'data.file': {
    kind: 'text',
    label: 'File',
    help: 'The name of your file. The file itself stays on your machine.',
    appliesTo: onFiles,
  },
  'data.hash': {
    kind: 'text',
    label: 'Fingerprint',
    help: 'Tells your file from another of the same name.',
    appliesTo: onFiles,
  },
  'data.label': {
    kind: 'text',
    label: 'Label column',
    help: 'The column to predict, by name or number. Empty means guess.',
    appliesTo,
  },
  'data.client': {
    kind: 'text',
    label: 'Client column',
    help: "A column that names each row's client, in place of the random partition.",
    appliesTo,
  },
  'data.include': {
    kind: 'texts',
    label: 'Columns to keep',
    help: 'Used although they look like ids.',
    appliesTo,
  },
  'data.exclude': { kind: 'texts', label: 'Columns to leave out', help: 'Not used as features.', appliesTo },
  'data.categorical': {
    kind: 'texts',
    label: 'Category columns',
    help: 'One-hot encoded although they hold numbers.',
    appliesTo,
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
  'data.test': {
    kind: 'texts',
    label: 'Test files',
    help: 'The files or folders to test on, or none. Empty means go by their names.',
    appliesTo: onFiles,
  },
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

/** The plan: the settings that the dialog for files shows and corrects, and no other control repeats. */
export const PLAN_PATHS = Object.keys(TABLE_SETTINGS).filter(
  (path) => path !== 'data.file' && path !== 'data.hash',
);

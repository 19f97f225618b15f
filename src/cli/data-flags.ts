/** The flags that give a command the user's own data, and what they mean as files and settings. */
import type { Command } from 'commander';
import { unpackAll } from '../data/archives/unpack';
import { fingerprint } from '../data/fingerprint';
import { isOfKnownSet } from '../data/images/known-sets';
import { InputError } from '../data/input-error';
import { kindOfFiles } from '../data/sources/read-data';
import type { Choices, Experiment } from '../experiment/settings/experiment';
import { type Stated, settingsForData } from '../experiment/settings/file';
import type { LoadDataset } from '../experiment/training/lab';
import { listed } from '../text/format';
import { datasetLoader } from './node-lab';
import { namesOf, readInputFiles } from './read-files';
import { withProgressBar } from './status-line';
import { printable } from './text-table';

export interface DataFlags {
  data?: string[];
  test?: string[];
  label?: string;
  client?: string;
  images?: boolean;
}

export interface GivenData {
  /** To lay over the experiment's own settings, before they are validated. */
  settings: Choices;
  load: LoadDataset;
  /** Of the files' content; empty without files. */
  fingerprint(): string;
  /** Refuses flags that do not suit the experiment, and notes data that it was not made with. */
  check(experiment: Experiment): void;
}

const another = (value: string, earlier: string[] = []) => [...earlier, value];

export function addDataFlags(command: Command): Command {
  return command
    .option(
      '--data <path>',
      'a file, folder or archive that replaces the data source; repeat it for several',
      another,
    )
    .option('--test <path>', 'the test set, in place of a share of the data', another)
    .option('--label <column>', "a table's label column, by name or number")
    .option('--client <column>', "the column that names each row's client, or none")
    .option('--images', "read a table's rows as images, one pixel to a column");
}

/** @param stated The experiment file's own settings by dotted path, where there is one. */
export async function readDataFlags(flags: DataFlags, stated: Stated = {}): Promise<GivenData> {
  const { data = [], test = [], label, client, images } = flags;
  const paths = [...data, ...test];
  if (data.length === 0 && (test.length > 0 || images))
    throw new InputError(
      `${images ? '--images' : '--test'} needs training data beside it: give that with --data.`,
    );
  const given = await readInputFiles(...paths);
  const files = await withProgressBar('Unpacking', (report) => unpackAll(given, report));
  const hasFiles = files.length > 0;
  const isKnownSet = files.some(isOfKnownSet);
  const kind = hasFiles && (images ? 'images' : await kindOfFiles(files));
  return {
    settings: {
      ...(kind && settingsForData(stated, kind, isKnownSet)),
      ...(test.length > 0 && { 'data.test': namesOf(paths).slice(data.length) }),
      ...(label !== undefined && { 'data.label': label }),
      ...(client !== undefined && { 'data.client': client }),
    },
    load: datasetLoader(hasFiles ? files : undefined),
    fingerprint: () => (hasFiles ? fingerprint(given) : ''),
    check({ data: { file, hash } }) {
      const flag = label !== undefined ? '--label' : client !== undefined && '--client';
      if (flag && (!hasFiles || isKnownSet))
        throw new InputError(`${flag} names a column of a table, but --data gives no table.`);
      if (hasFiles && hash && hash !== fingerprint(given))
        console.error(
          printable(`Note: ${listed(paths)} differs from the ${file} that this experiment was made with.`),
        );
    },
  };
}

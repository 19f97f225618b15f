/** The flags that give a command the user's own data, and what they mean as files and settings. */
import type { Command } from 'commander';
import { fingerprint } from '../data/fingerprint';
import { InputError } from '../data/input-error';
import { kindOfFiles } from '../data/sources/file-kind';
import type { LoadDataset } from '../experiment/lab';
import type { Choices, Experiment } from '../experiment/settings/experiment';
import { datasetLoader } from './node-lab';
import { readInputFiles } from './read-files';
import { printable } from './text-table';

export interface DataFlags {
  data?: string[];
  label?: string;
  client?: string;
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

const another = (path: string, earlier: string[] = []) => [...earlier, path];

export function addDataFlags(command: Command): Command {
  return command
    .option(
      '--data <path>',
      'a file, folder or archive that replaces the data source; repeat it for several',
      another,
    )
    .option('--label <column>', "a table's label column, by name or number")
    .option('--client <column>', "the column that names each row's client, or none");
}

/** @param _stated The experiment file's own settings by dotted path, where there is one. */
export async function readDataFlags(
  { data = [], label, client }: DataFlags,
  _stated: Readonly<Record<string, unknown>> = {},
): Promise<GivenData> {
  const files = data.length > 0 ? (await Promise.all(data.map(readInputFiles))).flat() : undefined;
  return {
    settings: {
      ...(files && { 'data.source': kindOfFiles(files) }),
      ...(label !== undefined && { 'data.label': label }),
      ...(client !== undefined && { 'data.client': client }),
    },
    load: datasetLoader(files),
    fingerprint: () => (files ? fingerprint(files) : ''),
    check({ data: { source, file, hash } }) {
      const flag = label !== undefined ? '--label' : client !== undefined && '--client';
      if (flag && source !== 'table')
        throw new InputError(`${flag} names a column of a table, but --data gives no table.`);
      if (files && hash && hash !== fingerprint(files))
        console.error(
          printable(`Note: ${data} differs from the ${file} that this experiment was made with.`),
        );
    },
  };
}

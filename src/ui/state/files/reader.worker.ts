/** Reads users' files away from the main thread, with the readers that the command line uses. */
import { expose, transfer } from 'comlink';
import { unpackAll } from '../../../data/archives/unpack';
import type { InputFile } from '../../../data/files';
import { fingerprint } from '../../../data/fingerprint';
import type { ImageChoices } from '../../../data/images/dataset';
import { isOfKnownSet } from '../../../data/images/known-sets';
import { isInputError } from '../../../data/input-error';
import { tablePosteriors } from '../../../data/posteriors/posteriors';
import { looksLikePosteriors } from '../../../data/posteriors/recognise';
import { NO_TEST_FILE } from '../../../data/roles';
import { kindOfFiles, readImages } from '../../../data/sources/read-data';
import { tableReader } from '../../../data/sources/read-table';
import type { TableChoices } from '../../../data/tables/choices';
import { tableDataset } from '../../../data/tables/encode';
import { scoreOwnModel } from '../../../experiment/own-model/relabel-outputs';
import { readExperimentFile } from '../../../experiment/settings/file';
import type { Variant } from '../../../relabel/equations';
import type { Progress } from '../store';
import { handOver, inSteps } from './hand-over';
import type { OwnFile, Part } from './own-file';
import { readParts, toParts } from './parts';
import { type Preview, previewOf } from './preview';

type Report = (progress: Progress) => void;
type Contents = Pick<OwnFile, 'name' | 'parts'>;

/** A worker serves one file, so it keeps what it has made of it. */
let opened: { files: InputFile[]; readTable: ReturnType<typeof tableReader> } | undefined;

const stage = (doing: string, report: Report) => inSteps((share) => report({ doing, share }));
const bytesOf = ({ name, parts }: Contents, report: Report) =>
  readParts(parts, stage(`Loading ${name}`, report));

async function open(file: Contents, report: Report, given?: InputFile[]) {
  if (opened) return opened;
  const files = await unpackAll(
    given ?? (await bytesOf(file, report)),
    stage(`Unpacking ${file.name}`, report),
  );
  opened = { files, readTable: tableReader(files) };
  return opened;
}

async function tableOf(file: Contents, choices: TableChoices, report: Report, use?: Preview['use']) {
  const { readTable } = await open(file, report);
  return readTable(
    use === 'posteriors' ? { ...choices, test: [NO_TEST_FILE] } : choices,
    stage(`Reading ${file.name}`, report),
  );
}

const reader = {
  async experiment(part: Part) {
    const [{ bytes, name }] = await readParts([part]);
    return readExperimentFile(bytes, name);
  },

  async identify(file: Contents, report: Report) {
    const given = await bytesOf(file, report);
    const { files } = await open(file, report, given);
    return {
      kind: await kindOfFiles(files),
      isKnownSet: files.some(isOfKnownSet),
      hash: fingerprint(given),
      parts: toParts(file.name, given),
    };
  },

  async images(file: Contents, choices: ImageChoices, report: Report) {
    const { files } = await open(file, report);
    return handOver(await readImages(files, choices, stage(`Reading ${file.name}`, report)));
  },

  async table(file: Contents, choices: TableChoices, seed: number, report: Report) {
    return handOver(tableDataset(await tableOf(file, choices, report), choices, seed));
  },

  /** Without a `use`, the table's content decides it. A file that cannot be read gives a preview that says why. */
  async preview(file: Contents, choices: TableChoices, use: Preview['use'] | undefined, report: Report) {
    try {
      const table = await tableOf(file, choices, report, use);
      return previewOf(table, choices, use ?? (looksLikePosteriors(table) ? 'posteriors' : 'table'));
    } catch (error) {
      if (!isInputError(error)) throw error;
      return { use: use ?? 'table', problems: [error.message], notices: [] } as Preview;
    }
  },

  async ownModel(file: Contents, choices: TableChoices, variant: Variant, report: Report) {
    const posteriors = tablePosteriors(await tableOf(file, choices, report, 'posteriors'), choices);
    report({ doing: 'Working out z-scores', share: 0.8 });
    const clients = scoreOwnModel(posteriors, variant);
    const large = clients.flatMap(({ scores }) => [scores.posteriors, scores.z, scores.ranking]);
    return transfer(
      { classes: posteriors.classes, notices: posteriors.notices, clients },
      large.map(({ buffer }) => buffer),
    );
  },
};

export type Reader = typeof reader;
expose(reader);

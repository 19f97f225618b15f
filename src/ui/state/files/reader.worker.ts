/** Reads users' files away from the main thread, with the readers that the command line uses. */
import { expose, transfer } from 'comlink';
import type { InputFile } from '../../../data/files';
import { fingerprint } from '../../../data/fingerprint';
import { readImages } from '../../../data/images/read';
import { InputError, isInputError } from '../../../data/input-error';
import { kindOfFiles } from '../../../data/sources/file-kind';
import {
  looksLikePosteriors,
  type ReadOptions,
  readTable,
  type Table,
  type TableChoices,
  tableDataset,
  tablePosteriors,
} from '../../../data/tables';
import { scoreOwnModel } from '../../../experiment/own-model';
import { readExperimentFile } from '../../../experiment/settings/file';
import type { Variant } from '../../../relabel/equations';
import type { Progress } from '../store';
import { handOver, inSteps } from './hand-over';
import { type OwnFile, type Part, sizeOf } from './own-file';
import { type Preview, previewOf } from './preview';

type Report = (progress: Progress) => void;
type Contents = Pick<OwnFile, 'name' | 'hash' | 'parts'>;

const SLICE_BYTES = 8_000_000;

/** A worker serves one file, so it keeps what it has made of it. */
let files: InputFile[] | undefined;
let parsed: { options: string; table: Promise<Table> } | undefined;

async function readParts(parts: Part[], onProgress?: (share: number) => void): Promise<InputFile[]> {
  const read: InputFile[] = [];
  let done = 0;
  for (const { name, blob } of parts) {
    const bytes = new Uint8Array(blob.size);
    for (let at = 0; at < blob.size; at += SLICE_BYTES) {
      const slice = await blob
        .slice(at, at + SLICE_BYTES)
        .arrayBuffer()
        .catch(() => {
          throw new InputError(`${name} could not be read: it was moved, changed or deleted. Open it again.`);
        });
      bytes.set(new Uint8Array(slice), at);
      done += slice.byteLength;
      onProgress?.(done / sizeOf(parts));
    }
    read.push({ name, bytes });
  }
  return read;
}

const stage = (doing: string, report: Report) => inSteps((share) => report({ doing, share }));

async function bytesOf({ name, parts }: Omit<Contents, 'hash'>, report: Report): Promise<InputFile[]> {
  files ??= await readParts(parts, stage(`Reading ${name}`, report));
  return files;
}

async function tableOf(file: Contents, { header, decimal, encoding, sheet }: ReadOptions, report: Report) {
  const options = { header, decimal, encoding, sheet };
  const bytes = await bytesOf(file, report);
  if (parsed?.options !== JSON.stringify(options)) {
    report({ doing: `Finding the columns of ${file.name}`, share: 0.5 });
    parsed = { options: JSON.stringify(options), table: readTable(bytes, options) };
  }
  return parsed.table;
}

const reader = {
  async experiment(part: Part) {
    const [{ bytes, name }] = await readParts([part]);
    return readExperimentFile(bytes, name);
  },

  /** The parts that come back are copies, which no later change on disk can touch. */
  async identify(name: string, parts: Part[], report: Report) {
    const read = await bytesOf({ name, parts }, report);
    return {
      kind: kindOfFiles(read),
      hash: fingerprint(read),
      parts: read.map((file) => ({
        name: file.name,
        blob: new Blob([file.bytes as Uint8Array<ArrayBuffer>]),
      })),
    };
  },

  async images(file: Contents, report: Report) {
    return handOver(readImages(await bytesOf(file, report), stage(`Unpacking ${file.name}`, report)));
  },

  async table(file: Contents, choices: TableChoices, seed: number, report: Report) {
    return handOver(tableDataset(await tableOf(file, choices, report), choices, seed));
  },

  /** Without a `use`, the table's content decides it. A file that cannot be read gives a preview that says why. */
  async preview(file: Contents, choices: TableChoices, use: Preview['use'] | undefined, report: Report) {
    try {
      const table = await tableOf(file, choices, report);
      return previewOf(table, choices, use ?? (looksLikePosteriors(table) ? 'posteriors' : 'table'));
    } catch (error) {
      if (!isInputError(error)) throw error;
      return { use: use ?? 'table', problems: [error.message], notices: [] } as Preview;
    }
  },

  async ownModel(file: Contents, options: ReadOptions, variant: Variant, report: Report) {
    const posteriors = tablePosteriors(await tableOf(file, options, report));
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

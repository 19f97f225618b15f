/** The file in which `fedrela-lab grid` keeps its results. */
import * as z from 'zod/mini';
import { InputError } from '../../data/input-error';
import { REMEDY_NAMES } from '../../federation/remedies';
import { RULES } from '../../relabel/rules';
import { isRecord } from '../settings/file';
import { parseJson } from '../settings/json';
import { checkVersion } from '../settings/version';
import type { Cell } from './cells';

/** Each cell's link carries a version of its own. */
export const RESULTS_VERSION = 1;

export interface SavedResults {
  version: number;
  /** Tells the data that `--data` gave from any other; empty without it. */
  dataHash: string;
  hardware: string;
  cells: Cell[];
}

const percent = z.nullable(z.number());
const savedSchema = z.looseObject({
  version: z.int(),
  dataHash: z.string(),
  hardware: z.string(),
  cells: z.array(
    z.looseObject({
      row: z.string(),
      seed: z.int(),
      rule: z.enum([...RULES, 'oracle', 'none']),
      tau: z.nullable(z.number()),
      remedy: z.optional(z.enum(REMEDY_NAMES)),
      settings: z.string(),
      overall: percent,
      perClass: z.array(percent),
      groups: z.record(z.string(), percent),
      bytes: z.object({ down: z.number(), up: z.number() }),
      relabelled: z.int(),
    }),
  ),
});

export function readSavedResults(bytes: Uint8Array, name: string): SavedResults {
  const json = parseJson(bytes, name, 500e6);
  if (isRecord(json)) checkVersion(json.version, name, RESULTS_VERSION);
  const parsed = savedSchema.safeParse(json);
  if (!parsed.success)
    throw new InputError(
      `${name} exists but does not hold a grid's results. Choose another file with --out.`,
    );
  return parsed.data;
}

/** One result a line, so that the file compares well in version control. */
export function writeSavedResults({ cells, ...header }: SavedResults): string {
  const lines = cells.map((cell) => JSON.stringify(cell));
  return `${JSON.stringify(header).slice(0, -1)},"cells":[\n${lines.join(',\n')}\n]}\n`;
}

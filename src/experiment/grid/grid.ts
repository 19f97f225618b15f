/** A grid: rows of settings, each run over seeds, with several branches from each trunk. */
import * as z from 'zod/mini';
import { InputError } from '../../data/input-error';
import { REMEDY_NAMES } from '../../federation/remedies';
import { RULES } from '../../relabel/rules';
import type { Choices } from '../settings/experiment';
import { flatten, isRecord } from '../settings/file';
import { parseJson } from '../settings/json';
import { resolve, validate } from '../settings/schema';
import { MAX_TAU } from '../settings/table';
import { checkVersion } from '../settings/version';

const branchSchema = z
  .strictObject({
    rule: z.optional(z.enum([...RULES, 'oracle'])),
    tau: z.optional(z.number().check(z.gte(0), z.lte(MAX_TAU))),
    remedy: z.optional(z.enum(['none', ...REMEDY_NAMES])),
  })
  .check(
    z.refine(
      ({ rule, remedy = 'none' }) => rule !== 'oracle' || remedy === 'none',
      'The oracle takes no remedy',
    ),
  );
const shared = {
  settings: z.optional(z.unknown()),
  seeds: z.optional(z.array(z.int().check(z.gte(0), z.lt(2 ** 32))).check(z.minLength(1), z.maxLength(100))),
  branches: z.optional(z.array(branchSchema).check(z.maxLength(100))),
};
const gridSchema = z.strictObject({
  version: z.optional(z.int()),
  ...shared,
  rows: z.array(z.strictObject({ name: z.string(), ...shared })).check(z.minLength(1), z.maxLength(1000)),
});

/** What is left out follows the row's own `relabel` and `remedy` settings. */
export type BranchChoice = z.infer<typeof branchSchema>;

export interface GridRow {
  name: string;
  choices: Choices;
  seeds: number[];
  branches: BranchChoice[];
}

/** That of its shared settings, which decides how the data given with it is read. */
export function gridVersion(bytes: Uint8Array, name: string): number {
  const json = parseJson(bytes, name);
  const { version, settings } = isRecord(json) ? json : { version: undefined, settings: undefined };
  return checkVersion((isRecord(settings) && settings.version) || version, name);
}

/** @param forced Replaces settings in every row, as `--data` does the source. */
export function readGridFile(bytes: Uint8Array, name: string, forced: Choices = {}): GridRow[] {
  const json = parseJson(bytes, name);
  if (isRecord(json)) checkVersion(json.version, name);
  if (isRecord(json) && !('rows' in json)) {
    throw new InputError(
      `${name} has no "rows", so it is not a grid. For one experiment, use fedrela-lab run.`,
    );
  }
  const parsed = gridSchema.safeParse(json, { error: z.locales.en().localeError });
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new InputError(
      `${name} is not a valid grid${path.length > 0 ? ` at ${path.join('.')}` : ''}. ${message}.`,
    );
  }
  const grid = parsed.data;
  const common = flatten(grid.settings ?? {}, 'settings', grid.version);
  return grid.rows.map((row, at) => {
    if (grid.rows.findIndex((other) => other.name === row.name) < at) {
      throw new InputError(`${name} has two rows named "${row.name}".`);
    }
    const choices = validate({
      ...common,
      ...flatten(row.settings ?? {}, 'settings', Number(common.version)),
      ...forced,
    });
    const seeds = [...new Set(row.seeds ?? grid.seeds ?? [resolve(choices).seed])];
    return { name: row.name, choices, seeds, branches: row.branches ?? grid.branches ?? [{}] };
  });
}

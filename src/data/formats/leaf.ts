/** LEAF's JSON: `{ "user_data": { USER: { "x": [[…], …], "y": […] } } }`. Each user is a client. */
import { indices } from '../../math/arrays';
import { baseName, type InputFile, isJsonTable } from '../files';
import { InputError, messageOf } from '../input-error';
import { checkSize, LIMITS } from '../limits';
import { notATable } from '../tables/decode';
import { cellsOf, checkShape, type Table, typedTable } from '../tables/table';
import { quoted } from '../tables/wording';

function usersOf(name: string, bytes: Uint8Array): [string, { x?: unknown; y?: unknown } | null][] {
  checkSize(name, bytes.length, LIMITS.tableBytes);
  const text = new TextDecoder().decode(bytes);
  if (!/"(users|user_data)"/.test(text)) {
    if (!isJsonTable(text)) throw notATable(name, 'JSON in another layout than that of LEAF');
    throw new InputError(
      `${name} is a table saved as JSON, which cannot be read here. Save it as CSV or Parquet.`,
    );
  }
  let users: unknown;
  try {
    // Python writes these words for numbers that JSON lacks.
    users = JSON.parse(text.replace(/(?<=[[,] ?)(NaN|-?Infinity)(?=[,\]])/g, '"$1"')).user_data;
  } catch (error) {
    throw new InputError(`${name} is cut off, or is not valid JSON: ${messageOf(error)}.`);
  }
  if (typeof users !== 'object' || !users)
    throw new InputError(`${name} has no "user_data", which LEAF's JSON needs.`);
  // The order of an object's keys means nothing, so it must not change the split.
  return Object.entries(users).sort(([a], [b]) => (a < b ? -1 : 1));
}

export function readLeaf({ name: path, bytes }: InputFile): Table {
  const name = baseName(path);
  const samples = usersOf(name, bytes).flatMap(([user, data]) => {
    const { x, y } = data ?? {};
    if (!Array.isArray(x) || !Array.isArray(y) || x.length !== y.length)
      throw new InputError(`${name}, user ${quoted(user)}: "x" and "y" must be lists of the same length.`);
    return x.map((inputs, at) => {
      if (!Array.isArray(inputs))
        throw new InputError(
          `${name}, user ${quoted(user)}: each sample in "x" must be a list of numbers, not text.`,
        );
      return { user, inputs: Array.isArray(inputs[0]) ? inputs.flat(2) : inputs, label: y[at] };
    });
  });
  if (samples.length === 0) throw new InputError(`${name} has no samples.`);
  const rows = samples.length;
  const width = samples[0].inputs.length;
  checkShape(name, rows, width);
  const odd = samples.find(({ inputs }) => inputs.length !== width);
  if (odd)
    throw new InputError(
      `${name}, user ${quoted(odd.user)}: a sample has ${odd.inputs.length} values, but the first has ${width}.`,
    );
  return typedTable(name, "LEAF's JSON", rows, [
    {
      ...cellsOf(rows, (row) => samples[row].user),
      name: 'client',
      declared: { type: 'text', role: 'client' },
    },
    ...indices(width).map((at) => ({
      ...cellsOf(rows, (row) => samples[row].inputs[at]),
      name: `x${at + 1}`,
    })),
    { ...cellsOf(rows, (row) => samples[row].label), name: 'y', declared: { type: 'text', role: 'output' } },
  ]);
}

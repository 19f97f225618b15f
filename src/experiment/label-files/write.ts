/** The fork's posteriors and a branch's new labels, as CSV. A sample goes by its row in the training set. */
import { type Dataset, originOf } from '../../data/dataset';
import { toCsv } from '../../data/export/csv';
import type { Move } from '../../relabel/moves';
import type { Scores } from '../../relabel/reallocator';
import type { Population } from '../setup/population';

type Holdings = Pick<Population, 'dataset' | 'clientNames' | 'clientRows'>;

const OWN_COLUMNS = ['sample', 'client', 'label'];

/** As the user's own file writes them. */
export function classSpellings({ spellings, classes }: Dataset): string[] {
  return spellings ?? classes;
}

/** Client by client, with every digit, so that `fedrela-lab relabel` finds the same z-scores in it. */
export function posteriorsCsv(
  scores: ReadonlyMap<number, Scores>,
  { dataset, clientNames, clientRows }: Holdings,
): string {
  const names = classSpellings(dataset).map((name) =>
    OWN_COLUMNS.includes(name.toLowerCase()) ? `class ${name}` : name,
  );
  const rows = [...scores].flatMap(([client, { labels, posteriors, classes }]) =>
    [...labels].map((label, row) => [
      clientRows[client][row],
      clientNames[client],
      names[label],
      ...posteriors.subarray(row * classes, (row + 1) * classes),
    ]),
  );
  return toCsv([[...OWN_COLUMNS, ...names], ...rows]);
}

/** One row for each changed label, by sample. `readNewLabels` reads it back. */
export function newLabelsCsv(moves: readonly Move[], { dataset, clientNames }: Holdings): string {
  const names = classSpellings(dataset);
  const rows = [...moves]
    .sort((a, b) => a.sample - b.sample)
    .map(({ sample, client, from, to }) => {
      const origin = originOf(dataset, sample);
      return [
        sample,
        clientNames[client],
        names[from],
        names[to],
        ...(origin ? [origin.file, origin.row] : []),
      ];
    });
  return toCsv([[...OWN_COLUMNS, 'new_label', ...(dataset.origins ? ['file', 'data_row'] : [])], ...rows]);
}

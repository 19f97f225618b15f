/** What a τ does to a file of model outputs. */
import { toCsv } from '../../../data/export/csv';
import { placeOfRow } from '../../../data/posteriors/places';
import type { ScoredClient } from '../../../experiment/own-model/relabel-outputs';
import { sum } from '../../../math/arrays';
import { drawLabels, ratesAt, seededDraws } from '../../../relabel/reallocator';
import type { Outputs } from './use-outputs';

export interface Change {
  client: number;
  /** Its index among the file's data rows. */
  row: number;
  from: number;
  to: number;
  /** ρ */
  rate: number;
}

export interface Outcome {
  tau: number;
  seed: number;
  /** By client. */
  labels: Uint16Array[];
  /** The likeliest first. */
  changes: Change[];
  /** Rows of each class, over all clients. */
  before: number[];
  after: number[];
}

export function outcomeAt(clients: ScoredClient[], tau: number, seed: number): Outcome {
  const changes: Change[] = [];
  const labels = clients.map(({ rows, scores }, client) => {
    const rates = ratesAt(scores, tau);
    const drawn = drawLabels(scores, rates, seededDraws(seed, rows));
    drawn.forEach((to, at) => {
      const from = scores.labels[at];
      if (to !== from)
        changes.push({ client, row: rows[at], from, to, rate: rates[at * scores.classes + to] });
    });
    return drawn;
  });
  const before = clients[0].scores.counts.map((_, label) =>
    sum(clients.map(({ scores }) => scores.counts[label])),
  );
  const after = [...before];
  for (const { from, to } of changes) {
    after[from]--;
    after[to]++;
  }
  return { tau, seed, labels, changes: changes.sort((a, b) => b.rate - a.rate), before, after };
}

/** In the order of the files, with the user's own spelling of each label. `row` is the data row in its own file. */
export function changesCsv(changes: Change[], { clients, classes, spellings, files }: Outputs): string {
  const lines = changes
    .toSorted((a, b) => a.row - b.row)
    .map(({ row, client, from, to, rate }) => {
      const place = placeOfRow(files, row);
      return [
        place.row,
        clients[client].name,
        spellings[from],
        spellings[to],
        rate,
        place.file,
        classes[from],
        classes[to],
      ];
    });
  return toCsv([['row', 'client', 'label', 'new_label', 'rho', 'file', 'from', 'to'], ...lines]);
}

/** Such as "12", or with several files "12 of north.csv". */
export function rowName({ files }: Outputs, row: number): string {
  const place = placeOfRow(files, row);
  return files.length > 1 ? `${place.row} of ${place.file}` : String(row);
}

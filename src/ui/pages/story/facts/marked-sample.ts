/** The one sample that the story follows through the re-allocator. */
import { median } from 'd3-array';
import { countLabels, rowsByLabel } from '../../../../math/arrays';
import { squash } from '../../../../relabel/equations';
import { explainRow, type Path } from '../../../../relabel/explain';
import { type Scores, seededDraws } from '../../../../relabel/reallocator';
import { weigherOf } from '../../../../relabel/rules';
import type { Run } from '../../../state/frame';
import { labellingAt, REFERENCE_TAU } from '../../../state/labels';
import { likeliest } from './ground';
import type { Sides } from './sides';

export interface Example {
  client: number;
  row: number;
  /** The rare class whose column the pictures show. */
  target: number;
}

export interface MarkedSample extends Example, Path {
  sample: number;
  scores: Scores;
  tau: number;
  label: number;
  /** Its place in the target's row of the heatmaps, from 1. */
  rank: number;
}

/** A client that gives the target fewer new labels than this makes a thin picture. */
const ENOUGH_RINGS = 6;

/** Whether the model all but ties a row's label with the target, and no third class is near. */
export function isAtBorder({ posteriors, classes, labels }: Scores, row: number, target: number): boolean {
  const [own, other] = [labels[row], target].map((label) => posteriors[row * classes + label]);
  return labels[row] !== target && own + other > 0.75 && Math.max(own, other) < 1.5 * Math.min(own, other);
}

/** A sample that really takes a rare label, at that class's border, on a client with much to show; or the nearest to that. */
export function exampleOf(run: Run, { rare, all }: Sides, onlyClient?: number): Example | undefined {
  const labelling = labellingAt(run, REFERENCE_TAU);
  let best: (Example & { merit: number }) | undefined;
  for (const [client, scores] of run.scores ?? []) {
    if (onlyClient !== undefined && client !== onlyClient) continue;
    const moves = labelling?.moves.filter((move) => move.client === client) ?? [];
    const rings = countLabels(
      moves.map(({ to }) => to),
      all.length,
    );
    for (const [row, label] of scores.labels.entries()) {
      if (rare.includes(label)) continue;
      const { label: target, belief } = likeliest(scores, row, rare);
      const own = scores.posteriors[row * all.length + label];
      const merit =
        2 * Number(labelling?.labels.get(client)?.[row] === target) +
        Number(isAtBorder(scores, row, target)) +
        0.2 * Math.min(rings[target] / ENOUGH_RINGS, 1) +
        0.2 * Number(scores.counts[target] > 0) +
        Math.min(own, belief);
      if (!best || merit > best.merit) best = { client, row, target, merit };
    }
  }
  return best;
}

/** A client's rows, from the highest z for the target down. */
const rankingOf = ({ ranking, labels }: Scores, target: number) =>
  ranking.subarray(target * labels.length, (target + 1) * labels.length);

export function markedSampleOf(run: Run, example: Example, tau: number): MarkedSample {
  const { client, row, target } = example;
  const scores = run.scores?.get(client) as Scores;
  const samples = run.population.clientRows[client];
  const { label, paths } = explainRow(scores, row, tau, seededDraws(run.experiment.seed, samples));
  const rank = rankingOf(scores, target).indexOf(row) + 1;
  return { client, row, ...paths[target], sample: samples[row], scores, tau, label, rank };
}

/** The model's beliefs in the target, for the client's rows with the marked's label. */
function peersOf({ scores, label, target }: MarkedSample) {
  const rows = rowsByLabel(scores.labels, scores.classes)[label];
  return rows.map((row) => ({ row, belief: scores.posteriors[row * scores.classes + target] }));
}

export function medianBelief(marked: MarkedSample): number {
  return median(peersOf(marked), ({ belief }) => belief) ?? 0;
}

/** As shares of the way down the peers, from the strongest belief: from near the border to deep in their own class. */
const TOUR = [0.01, 0.03, 0.15, 0.5];

/** The next of a few telling samples with the marked one's label. After the last comes none. */
export function nextPeer(marked: MarkedSample): number | undefined {
  const peers = peersOf(marked).sort((a, b) => b.belief - a.belief);
  const at = peers.findIndex(({ row }) => row === marked.row);
  const next = TOUR.map((share) => Math.floor(share * peers.length)).find((place) => place > at);
  return next === undefined ? undefined : peers[next].row;
}

/** How many of the client's samples lie above the target's threshold. */
export function countKept({ scores, target, threshold }: MarkedSample): number {
  const isKept = (row: number) => squash(scores.z[row * scores.classes + target], threshold) > 0;
  return rankingOf(scores, target).filter(isKept).length;
}

/** The row with the highest z of those that ϖ strikes out, if there is one. */
export function struckRow({ scores, target }: MarkedSample): number | undefined {
  const weigh = weigherOf('fedrela');
  return rankingOf(scores, target).find((row) => weigh(scores.weights, scores.labels[row], target) === 0);
}

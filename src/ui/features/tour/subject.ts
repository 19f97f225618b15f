/** What the tour speaks of: the frame on screen, and one sample followed through the re-allocator. */
import { argmax } from '../../../math/arrays';
import { type Explanation, explainRow } from '../../../relabel/explain';
import { type Scores, seededDraws } from '../../../relabel/reallocator';
import type { Run } from '../../state/frame';
import { labellingAt, REFERENCE_TAU } from '../../state/labels';
import { rareClasses } from '../../state/selectors';

/** A sample with a lower chance than this changed by luck, and makes a poor example. */
const CLEAR_CHANCE = 0.5;

export interface Subject extends Explanation {
  sample: number;
  client: number;
  scores: Scores;
  tau: number;
}

function explain(run: Run, scores: Scores, client: number, row: number, tau: number): Explanation {
  const { seed, relabel } = run.experiment;
  return explainRow(scores, row, tau, seededDraws(seed, run.population.clientRows[client]), relabel.rule);
}

/** The client's sample that shows the method best: it clearly goes to a rare class, on the smallest posterior. */
export function exampleSample(run: Run, client: number): number | undefined {
  const scores = run.scores?.get(client);
  if (!scores) return undefined;
  const rare = rareClasses(run.population);
  const moves = labellingAt(run, REFERENCE_TAU)?.moves.filter((move) => move.client === client) ?? [];
  const merits = moves.map(({ row, to }) => {
    const { rate, posterior } = explain(run, scores, client, row, REFERENCE_TAU).decisive;
    return 4 * Number(rare.includes(to)) + 2 * Number(rate >= CLEAR_CHANCE) - posterior;
  });
  const row = moves[argmax(merits)]?.row ?? scores.labels.indexOf(argmax(scores.counts));
  return run.population.clientRows[client][row];
}

/** Undefined before the fork, and for a client without data. */
export function subjectOf(
  run: Run,
  client: number,
  selected: number | undefined,
  tau: number,
): Subject | undefined {
  const scores = run.scores?.get(client);
  const samples = run.population.clientRows[client];
  const sample = selected !== undefined && samples.includes(selected) ? selected : exampleSample(run, client);
  if (!scores || sample === undefined) return undefined;
  return { ...explain(run, scores, client, samples.indexOf(sample), tau), sample, client, scores, tau };
}

/** The run beside others: other values of τ, and cross-validation. */
import { argmax, indices } from '../../math/arrays';
import { changeOf, goes, inFigures, say, sentences } from '../../text/claim';
import { percent, plural } from '../../text/format';
import type { Accuracy } from '../results/metrics';
import { type ClassPair, outcomeOf, pairArms } from '../results/outcome';
import type { Population } from '../setup/population';
import { focusOf, recallChange } from './facts';
import { describeCost } from './rare-classes';

function compare({ dataset }: Population, first: Accuracy, second: Accuracy, classes: number[]) {
  const pairs = pairArms(dataset, first, second);
  return pairs && outcomeOf(pairs, classes);
}

/**
 * Names a τ only if every stop is trained, and its overall accuracy clearly beats both ends of the range.
 * `sweep` is in ascending order of τ.
 */
export function describeSweep(
  population: Population,
  sweep: readonly { tau: number; accuracy: Accuracy }[],
  stops: readonly number[],
): string {
  const known = new Set(sweep.map(({ tau }) => tau));
  if (sweep.length < 3 || !stops.every((tau) => known.has(tau))) return '';
  const [first, last] = [sweep[0], sweep[sweep.length - 1]];
  const best = sweep[argmax(sweep.map(({ accuracy }) => accuracy.overall ?? 0))];
  const all = indices(population.trainCounts.length);
  const beats = (end: typeof best) =>
    recallChange(compare(population, end.accuracy, best.accuracy, all))?.trend === 'rose';
  if (!beats(first)) return `On the test set, no τ clearly beats τ = ${first.tau}% in overall accuracy.`;

  const { title, classes, phrase } = focusOf(population);
  const [named, finding] = beats(last)
    ? [best, `On the test set, which a real federation lacks, overall accuracy peaks at τ = ${best.tau}%.`]
    : [last, `On the test set, no τ clearly beats the end of the range, τ = ${last.tau}%.`];
  const outcome =
    title === 'Overall' ? undefined : compare(population, first.accuracy, named.accuracy, classes);
  const precision = changeOf(outcome?.before.precision, outcome?.after.precision);
  const alone = outcome?.after.precision;
  const price = precision ? goes(precision) : typeof alone === 'number' && `is ${percent(alone)}`;
  return sentences(finding, price && `There the precision of ${phrase} ${price}.`);
}

/** `pairs` are of all folds together. */
export function describeFolds(population: Population, pairs: ClassPair[], folds: number): string {
  const { title, classes, phrase } = focusOf(population);
  const outcome = outcomeOf(pairs, classes);
  const change = recallChange(outcome);
  if (!outcome || !change) return '';
  const unclear = outcome.verdict === 'too-few' ? 'still too few to tell' : 'no clear change';
  const finding = say(change, { rose: 'a clear gain', fell: 'a clear loss', level: unclear, unclear });
  return sentences(
    `Over ${folds} folds, on ${plural(outcome.testRows, 'row')} of ${phrase}: ${inFigures(change)}, ${finding}.`,
    title !== 'Overall' && describeCost(outcome),
  );
}

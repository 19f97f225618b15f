/**
 * The interval of a gain in mean F1 at a given mix of classes. F1 is no mean over rows, so each row's error is
 * first priced by what it takes from the score (the delta method). Accuracy's interval then applies to those prices.
 */
import { clamp, indices, sum } from '../../math/arrays';
import { type Estimate, type GroupRows, pairedGain } from '../../math/intervals';
import { type TestSet, testGroupsOf } from './outcome';

interface Model {
  predicted: Uint16Array;
  /** As [true class][predicted class]. */
  confusion: readonly (readonly number[])[];
}

/** What the score would lose if all of a class's rows went from right to one wrong class, at today's slope. */
function pricesOf({ confusion }: Model, mix: readonly number[], classes: readonly number[]) {
  const rows = confusion.map(sum);
  const [ofMiss, ofAlarm] = [0, 1].map(() => new Float64Array(mix.length));
  for (const label of classes) {
    const weighted = (actual: number) => (mix[actual] * confusion[actual][label]) / rows[actual];
    const size = mix[label] + sum(classes.map(weighted));
    const f1 = (2 * weighted(label)) / size;
    [ofMiss[label], ofAlarm[label]] = [(2 - f1) / size, f1 / size];
  }
  return (actual: number, given: number) =>
    actual === given ? 0 : (mix[actual] * (ofMiss[actual] + ofAlarm[given])) / classes.length;
}

/** @param value The gain in points, which the interval is laid around. */
export function f1Gain(
  testSet: TestSet,
  mix: readonly number[],
  before: Model,
  after: Model,
  value: number,
): Estimate {
  const classes = indices(mix.length).filter((label) => mix[label] > 0 && sum(before.confusion[label]) > 0);
  const [was, is] = [before, after].map((model) => pricesOf(model, mix, classes));
  const dearest = mix.map((_, actual) =>
    Math.max(...indices(mix.length).map((given) => Math.max(was(actual, given), is(actual, given)))),
  );
  const groups = testGroupsOf(testSet);
  const steps = mix.map(() => ({ rows: 0, won: 0, lost: 0, groups: groups && new Map<number, GroupRows>() }));
  testSet.test.labels.forEach((label, row) => {
    const step = (was(label, before.predicted[row]) - is(label, after.predicted[row])) / dearest[label];
    const own = steps[label];
    own.rows++;
    // So that won − lost sums the steps and won + lost their squares, as they do for whole ones.
    own.won += (step ** 2 + step) / 2;
    own.lost += (step ** 2 - step) / 2;
    if (!groups || !own.groups) return;
    const known = own.groups.get(groups[row]) ?? { rows: 0, net: 0 };
    own.groups.set(groups[row], { rows: known.rows + 1, net: known.net + step });
  });
  const weights = classes.map((label) => dearest[label]);
  const linear = pairedGain(
    classes.map((label) => steps[label]),
    weights,
  );
  const end = (side: 'low' | 'high') =>
    clamp(value + sum(weights) * (linear[side] - linear.value), -100, 100);
  return { value, low: end('low'), high: end('high') };
}

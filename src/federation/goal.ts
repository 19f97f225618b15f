/** What a choice aims at, as a function of confusion counts alone. */
import { argmax, indices, mean, sum } from '../math/arrays';

export type Goal = 'balanced' | 'f1';

export const GOALS: Record<Goal, { title: string; score: string }> = {
  balanced: { title: 'Every class counts alike', score: 'Overall accuracy' },
  f1: { title: 'False alarms count too', score: 'Mean F1 at the training mix' },
};
export const GOAL_NAMES = Object.keys(GOALS) as Goal[];

/** As [true class][predicted class]. */
export type ConfusionCounts = readonly (readonly number[])[];

/**
 * In percent: the mean over classes of recall, or of F1. Classes with no row are left out; with none at all it is null.
 * @param mix F1 depends on the classes' sizes, so each class's rows are weighted to add up to these.
 */
export function goalScore(
  confusion: ConfusionCounts,
  goal: Goal,
  mix: readonly number[] = confusion.map(sum),
): number | null {
  const rows = confusion.map(sum);
  const classes = indices(rows.length).filter(
    (label) => rows[label] > 0 && (goal === 'balanced' || mix[label] > 0),
  );
  const share = (actual: number, predicted: number) => confusion[actual][predicted] / rows[actual];
  const f1 = (label: number) => {
    const called = sum(classes.map((actual) => mix[actual] * share(actual, label)));
    return (2 * mix[label] * share(label, label)) / (mix[label] + called);
  };
  return classes.length === 0
    ? null
    : 100 * mean(classes.map(goal === 'f1' ? f1 : (label) => share(label, label)));
}

/** The position of the best of several models. Ties go to the first, so list the mildest first. */
export function bestFor(confusions: readonly ConfusionCounts[], goal: Goal): number {
  return argmax(confusions.map((confusion) => goalScore(confusion, goal) ?? 0));
}

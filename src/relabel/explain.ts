/** One sample's way through the re-allocator, in numbers. */
import { argmax, indices } from '../math/arrays';
import { drawLabel, rate, squash } from './equations';
import { type Draws, type Scores, thresholdsAt } from './reallocator';
import { type Rule, weigherOf } from './rules';

/** One class's column of a sample's row. */
export interface Path {
  target: number;
  posterior: number;
  mean: number;
  deviation: number;
  z: number;
  threshold: number;
  /** tanh(z − t), cut off at 0. */
  squashed: number;
  /** ϖ */
  weight: number;
  /** ρ */
  rate: number;
  draw: number;
}

export interface Explanation {
  label: number;
  /** What the draw gives. The random control then hands such moves to other samples. */
  newLabel: number;
  paths: Path[];
  /** The class that took the sample, or else came closest. */
  decisive: Path;
  /** The step that stopped a sample that stayed. */
  stoppedBy?: 'weight' | 'threshold' | 'draw';
}

export function explainRow(
  scores: Scores,
  row: number,
  tau: number,
  draws: Draws,
  rule: Rule = 'fedrela',
): Explanation {
  const { classes, labels, weights, variant } = scores;
  const label = labels[row];
  const thresholds = thresholdsAt(scores, tau);
  const rateOf = rateLookup(scores, tau, rule);
  const paths = indices(classes).map((target): Path => {
    const [posterior, z] = [scores.posteriors[row * classes + target], scores.z[row * classes + target]];
    const [threshold, weight] = [thresholds[target], weigherOf(rule)(weights, label, target)];
    return {
      target,
      posterior,
      mean: scores.means[label * classes + target],
      deviation: scores.deviations[label * classes + target],
      z,
      threshold,
      squashed: squash(z, threshold),
      weight,
      rate: rateOf(row, target),
      draw: draws(row, target),
    };
  });
  const rates = paths.map((path) => path.rate);
  const newLabel = drawLabel(label, rates, (target) => paths[target].draw, variant);
  const explained = { label, newLabel, paths };
  if (newLabel !== label) return { ...explained, decisive: paths[newLabel] };
  if (rates.some((value) => value > 0))
    return { ...explained, decisive: paths[argmax(rates)], stoppedBy: 'draw' };

  const open = paths.filter(({ weight }) => weight > 0);
  const candidates = open.length > 0 ? open : paths.filter(({ target }) => target !== label);
  const decisive = candidates[argmax(candidates.map(({ z, threshold }) => z - threshold))];
  return { ...explained, decisive, stoppedBy: open.length > 0 ? 'threshold' : 'weight' };
}

/** ρ of single cells, for a list of samples that needs no more of their paths. */
export function rateLookup(scores: Scores, tau: number, rule: Rule): (row: number, target: number) => number {
  const { classes, labels, weights, posteriors, z } = scores;
  const thresholds = thresholdsAt(scores, tau);
  return (row, target) => {
    const [at, weight] = [row * classes + target, weigherOf(rule)(weights, labels[row], target)];
    return rule === 'no-z' ? posteriors[at] * weight : rate(z[at], thresholds[target], weight);
  };
}

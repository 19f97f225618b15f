/** One sample's way through the re-allocator, in numbers. */
import { argmax, indices } from '../math/arrays';
import { drawLabel, squash } from './equations';
import { type Draws, type Scores, thresholdsAt } from './reallocator';
import { type Rule, type RuleChoice, rateLookup, ruleOf, weigherOf } from './rules';

export { rateLookup };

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
  /** What the draw gives. The random control then hands such moves to other samples, and a veto may forbid it. */
  newLabel: number;
  paths: Path[];
  /** The class that took the sample, or else came closest. */
  decisive: Path;
  /** The step that stopped a sample that stayed. A user's formula has no steps: it just gave no chance. */
  stoppedBy?: 'weight' | 'threshold' | 'formula' | 'draw';
}

export function explainRow(
  scores: Scores,
  row: number,
  tau: number,
  draws: Draws,
  rule: Rule | RuleChoice = 'fedrela',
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

  const others = paths.filter(({ target }) => target !== label);
  if (ruleOf(rule).kind === 'own')
    return { ...explained, decisive: others[argmax(others.map(({ z }) => z))], stoppedBy: 'formula' };
  const open = paths.filter(({ weight }) => weight > 0);
  const candidates = open.length > 0 ? open : others;
  const decisive = candidates[argmax(candidates.map(({ z, threshold }) => z - threshold))];
  return { ...explained, decisive, stoppedBy: open.length > 0 ? 'threshold' : 'weight' };
}

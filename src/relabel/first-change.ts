/** The smallest τ that changes a sample's label. */
import { indices } from '../math/arrays';
import { quota } from './equations';
import { explainRow } from './explain';
import type { Draws, Scores } from './reallocator';
import type { Rule, RuleChoice } from './rules';

export interface FirstChange {
  /** How many rows of each column must lie above its threshold. */
  above: number;
  /** Exactly 100 · above / n. */
  tau: number;
  /** That τ rounded up to a short decimal that lets the same rows through. */
  shortTau: number;
  /** The label at that τ. A larger τ may hand the sample on to another class. */
  newLabel: number;
}

const SHORT_DIGITS = indices(8).slice(2);

/**
 * Nothing for a sample that no τ changes. Where τ plays no part, a change is there from 0. A rule that uses τ
 * without `hasThreshold` may change a label and change it back, so this says nothing of it.
 */
export function firstChange(
  scores: Scores,
  row: number,
  draws: Draws,
  rule: Rule | RuleChoice,
): FirstChange | undefined {
  const rows = scores.labels.length;
  const tauOf = (above: number) => (100 * above) / rows;
  const labelAt = (above: number) => explainRow(scores, row, tauOf(above), draws, rule).newLabel;
  const changesAt = (above: number) => labelAt(above) !== scores.labels[row];
  if (!changesAt(rows - 1)) return undefined;

  // The draws are fixed and every ρ grows with τ, so a class that fires keeps firing: bisect.
  let [stays, above] = [-1, rows - 1];
  while (above - stays > 1) {
    const middle = Math.floor((stays + above) / 2);
    if (changesAt(middle)) above = middle;
    else stays = middle;
  }
  const tau = tauOf(above);
  const shortTau = SHORT_DIGITS.map(
    (digits) => Math.ceil((100 * above * 10 ** digits) / rows) / 10 ** digits,
  ).find((rounded) => quota(rounded, rows) === above);
  return { above, tau, shortTau: shortTau ?? tau, newLabel: labelAt(above) };
}

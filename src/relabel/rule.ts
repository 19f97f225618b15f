/**
 * A rule gives the chance that a sample moves to a class. The draws and the choice among classes are
 * FedReLa's under every rule. To add one, write a file like rule-no-z.ts and list it in rules.ts.
 */
import type { Random } from '../math/random';
import type { Scores } from './reallocator';

/** All that a rule knows of one sample and one other class. */
export interface Cell {
  /** The global model's probability of the class. */
  q: number;
  /** Eq. 3's z-score of q. */
  z: number;
  /** The class's threshold at this τ. */
  t: number;
  /** ϖ, from the sample's class to this one. */
  w: number;
  tau: number;
}

export interface RuleDefinition {
  title: string;
  /** One sentence for the page. */
  summary: string;
  /** An ablation, a control or a user's own rule must never pass for the method. */
  kind: 'method' | 'ablation' | 'control' | 'own';
  /** `chance`, as a user would type it. */
  formula: string;
  /** A value outside 0 to 1 is clamped, and one that is not a number counts as 0. */
  chance(cell: Cell): number;
  /** If not, every τ is the same branch. */
  usesTau: boolean;
  usesZ: boolean;
  /** If not, ϖ is shown as 1 toward every other class. */
  usesWeight: boolean;
  /** Only the top τ% of a column can move, and a larger τ only adds to them. So nothing changes at τ = 0. */
  hasThreshold: boolean;
  /** Hands the moves that were drawn to other samples. */
  reassign?(scores: Scores, drawn: Uint16Array, random: Random): Uint16Array;
}

/** What an arm is called. An ablation, a control or a rival must never pass for the method. */
import { REMEDIES, type RemedyName } from '../../federation/remedies';
import { type Rule, ruleOf } from '../../relabel/rules';

export interface ArmId {
  /** `none` is the baseline. */
  rule: Rule | 'oracle' | 'none';
  /** Null where it plays no part. */
  tau: number | null;
  remedy?: RemedyName;
  veto?: readonly string[];
}

function ruleTitle({ rule }: ArmId): string {
  if (rule === 'none') return 'Baseline';
  return rule === 'oracle' ? 'Oracle logit adjustment' : ruleOf(rule).title;
}

/** At τ = 0 no label changes, unless the rule has no threshold. */
export function isRemedyAlone({ rule, tau, remedy }: ArmId): boolean {
  return (
    remedy !== undefined && tau === 0 && (rule === 'none' || rule === 'oracle' || ruleOf(rule).hasThreshold)
  );
}

/** Such as "FedReLa", "FedLC", "FedLC + FedReLa" or "FedReLa with a veto". */
export function methodName(arm: ArmId): string {
  const vetoes = arm.veto?.length ?? 0;
  const own = ruleTitle(arm) + (vetoes === 0 ? '' : vetoes === 1 ? ' with a veto' : ' with vetoes');
  if (!arm.remedy) return own;
  const { title } = REMEDIES[arm.remedy];
  return isRemedyAlone(arm) ? title : `${title} + ${own}`;
}

/** With its τ, where that plays a part. */
export function armName(arm: ArmId): string {
  return arm.tau === null || isRemedyAlone(arm) ? methodName(arm) : `${methodName(arm)}, τ = ${arm.tau}`;
}

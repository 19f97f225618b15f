/** What an arm is called. An ablation, a control or a rival must never pass for the method. */
import { REMEDIES, type RemedyName } from '../../federation/remedies';
import type { Rule } from '../../relabel/rules';

export interface ArmId {
  /** `none` is the baseline. */
  rule: Rule | 'oracle' | 'none';
  /** Null where it plays no part. */
  tau: number | null;
  remedy?: RemedyName;
}

const RULE_NAMES: Record<ArmId['rule'], string> = {
  none: 'Baseline',
  fedrela: 'FedReLa',
  'no-z': 'Without z-scores',
  'no-weight': 'Without ϖ',
  random: 'Random samples',
  oracle: 'Oracle logit adjustment',
};

/** At τ = 0 no label changes, unless the rule is the one that has no threshold. */
export function isRemedyAlone({ rule, tau, remedy }: ArmId): boolean {
  return remedy !== undefined && tau === 0 && rule !== 'no-z';
}

/** Such as "FedReLa", "FedLC" or "FedLC + FedReLa". */
export function methodName(arm: ArmId): string {
  if (!arm.remedy) return RULE_NAMES[arm.rule];
  const { title } = REMEDIES[arm.remedy];
  return isRemedyAlone(arm) ? title : `${title} + ${RULE_NAMES[arm.rule]}`;
}

/** With its τ, where that plays a part. */
export function armName(arm: ArmId): string {
  return arm.tau === null || isRemedyAlone(arm) ? methodName(arm) : `${methodName(arm)}, τ = ${arm.tau}`;
}

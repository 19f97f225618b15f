import { useShallow } from 'zustand/shallow';
import type { Rule, RuleChoice } from '../../relabel/rules';
import { liveExperiment } from '../state/selectors';
import { useStore } from '../state/store';

/** A built-in rule's name, or a choice that may carry the user's formula. */
export type AnyRule = Rule | RuleChoice;

/** The rule that is asked for. Like τ it is worked out at once, ahead of the retraining. */
export function useLiveRule(): RuleChoice {
  const choiceIn = ({ rule, formula }: RuleChoice) => ({ rule, formula });
  return useStore(useShallow((state) => choiceIn(liveExperiment(state).relabel)));
}

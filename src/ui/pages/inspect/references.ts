/** The page sets one arm, its subject, against another: the reference. */
import type { Experiment } from '../../../experiment/settings/experiment';
import { writeTreatment } from '../../../experiment/settings/treatment-text';
import { BASELINE } from '../../../experiment/training/arms';
import { labellingOf, randomControl } from '../../../experiment/training/labelling';
import { type Relabelling, type Treatment, treatmentOf } from '../../../federation/treatment';
import { ruleOf } from '../../../relabel/rules';
import type { Run } from '../../state/frame';
import type { View } from '../../state/view';

export type Reference = NonNullable<View['against']>;

export interface Situation {
  experiment: Experiment;
  pinned?: Treatment & Relabelling;
  /** The subject is then the file's labels, and not the run's own. */
  hasFile: boolean;
}

/** On its button, and in a sentence after "against". */
export const REFERENCE_NAMES: Record<Reference, { title: string; phrase: string }> = {
  baseline: { title: 'Baseline', phrase: 'the baseline' },
  unvetoed: { title: 'No vetoes', phrase: 'the same run without vetoes' },
  random: { title: 'Random vetoes', phrase: 'one random choice of as many moves' },
  method: { title: 'FedReLa’s rule', phrase: 'the same run under FedReLa’s rule' },
  run: { title: 'The run’s labels', phrase: 'the run’s own labels' },
  pin: { title: 'Pinned run', phrase: 'the pinned run' },
};

export function referencesOf({ experiment: { relabel }, pinned, hasFile }: Situation): Reference[] {
  const isVetoed = !hasFile && relabel.veto.length > 0;
  const isOffered: Record<Reference, boolean> = {
    baseline: true,
    unvetoed: isVetoed,
    random: isVetoed,
    method: !hasFile && ruleOf(relabel).kind !== 'method',
    run: hasFile,
    pin: pinned !== undefined,
  };
  return (Object.keys(isOffered) as Reference[]).filter((reference) => isOffered[reference]);
}

/** Until the user chooses, it is the arm that shows what they last did: moving away from a pin, or forbidding. */
export function referenceOf(situation: Situation, chosen?: Reference): Reference {
  const { experiment, pinned, hasFile } = situation;
  const offered = referencesOf(situation);
  if (chosen && offered.includes(chosen)) return chosen;
  if (pinned && !hasFile && writeTreatment(pinned) !== writeTreatment(treatmentOf(experiment))) return 'pin';
  return offered.includes('unvetoed') ? 'unvetoed' : 'baseline';
}

/** The run must have reached its fork. */
export function treatmentOfReference(reference: Reference, run: Run, pinned?: Treatment): Treatment {
  const { experiment, scores = new Map(), population } = run;
  const { relabel, seed } = experiment;
  const own = treatmentOf(experiment);
  switch (reference) {
    case 'baseline':
      return BASELINE;
    case 'unvetoed':
      return treatmentOf({ ...experiment, relabel: { ...relabel, veto: [] } });
    case 'random':
      return randomControl(own, labellingOf(scores, population, own, seed), seed);
    case 'method':
      return treatmentOf({ ...experiment, relabel: { ...relabel, rule: 'fedrela' } });
    case 'run':
      return own;
    case 'pin':
      return pinned ?? own;
  }
}

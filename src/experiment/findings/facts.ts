/** What a run's sentences are made from, and the words that they share. */
import { treatmentOf } from '../../federation/treatment';
import { ruleOf } from '../../relabel/rules';
import { type Change, changeOf } from '../../text/claim';
import { isRemedyAlone, methodName } from '../results/arm-name';
import type { MoveCounts } from '../results/moves';
import type { ClassPair, Outcome } from '../results/outcome';
import type { Experiment } from '../settings/experiment';
import { measuresOf, rareClasses } from '../setup/groups';
import type { Population } from '../setup/population';

export interface Facts {
  experiment: Experiment;
  population: Population;
  pairs: ClassPair[];
  moves: MoveCounts;
  /** The new labels were given, so the rule and τ explain nothing. */
  isByHand?: boolean;
}

/** The classes that a verdict is about. */
export interface Focus {
  title: ReturnType<typeof measuresOf>[number]['title'];
  classes: number[];
  /** "the rare classes", "the rare class", "all classes". */
  phrase: string;
}

/** The rarest group. Where all classes share one, those with at most half the largest's samples, or else all. */
export function focusOf(population: Population): Focus {
  const { trainCounts } = population;
  const [first] = measuresOf(population);
  const smallest = rareClasses(population);
  const hasRare = first.title === 'Overall' && 2 * trainCounts[smallest[0]] <= Math.max(...trainCounts);
  const { title, classes } = hasRare ? { title: 'Rare' as const, classes: smallest } : first;
  const phrase = `the ${title.toLowerCase()} ${classes.length === 1 ? 'class' : 'classes'}`;
  return { title, classes, phrase: title === 'Overall' ? 'all classes' : phrase };
}

/** The arm as the subject of a sentence. An ablation or a control never passes for the method. */
export function actorOf(experiment: Experiment, isByHand = false): string {
  if (isByHand) return 'This labelling';
  const arm = treatmentOf(experiment);
  const { kind } = ruleOf(arm);
  if (kind === 'method' || isRemedyAlone(arm)) return methodName(arm);
  if (arm.remedy) return 'This combination';
  return { control: 'The random control', ablation: 'This ablation', own: 'Your formula' }[kind];
}

export function recallChange(outcome: Outcome | undefined): Change | undefined {
  return changeOf(outcome?.before.recall, outcome?.after.recall, outcome?.gain);
}

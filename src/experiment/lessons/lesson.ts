/** What lessons and exercises share: a few runs side by side, and sentences made from their numbers. */
import type { EngineName } from '../../engines/engine';
import { tauWords } from '../../text/markup';
import type { Choices } from '../settings/experiment';
import { resolve } from '../settings/schema';
import { type Measure, measuresOf } from '../setup/groups';
import { type Contender, changeOn, type Pairing, runContender } from '../training/contender';
import type { Lab } from '../training/lab';

/** The scene's settings, with these changes. */
export interface Case {
  title: string;
  changes?: Choices;
  /** Added to the scene's seed. */
  laterSeed?: number;
}

export interface Comparison {
  title: string;
  cases: Case[];
  /** The accuracies that each case shows as bars. */
  measures: Measure[];
}

/** A scene that makes one point. Its title is the question that it answers. */
export interface Lesson extends Comparison {
  /** The first case's moves that make the point. The client with most of them gets a picture of its own. */
  spotlight?(contender: Contender): Contender['moves'];
  /** Its one sentence, which is true at any τ and seed. */
  finding(contenders: Contender[]): string;
  /** What to try with τ. */
  ask: string;
}

export type Train = (one: Omit<Case, 'title'>) => Promise<Contender>;

export function trainerOf(lab: Lab, choices: Choices, engine: EngineName, signal?: AbortSignal): Train {
  return async ({ changes, laterSeed = 0 }) => {
    const seed = (resolve(choices).seed + laterSeed) % 2 ** 32;
    const experiment = resolve({ ...choices, ...changes, seed });
    return runContender(await lab.prepare(experiment, engine, signal), experiment, { signal });
  };
}

export async function runCases({ cases }: Comparison, train: Train): Promise<Contender[]> {
  const contenders: Contender[] = [];
  for (const one of cases) contenders.push(await train(one));
  return contenders;
}

export function on(measure: Measure, pairing: Pairing) {
  const classes = measuresOf(pairing.population).find(({ name }) => name === measure)?.classes;
  return changeOn(pairing, classes ?? []);
}

export const tauOf = ({ experiment }: Contender) => tauWords(experiment.relabel.tau);

import type { EngineName } from '../../engines/engine';
import type { Choices } from '../settings/experiment';
import { resolve } from '../settings/schema';
import { type Contender, runContender } from '../training/contender';
import type { Lab } from '../training/lab';

/** A scene that makes one point. Its words are made from the run, so they hold at any τ and seed. */
export interface Lesson {
  title: string;
  /** What it answers. */
  question: string;
  /** A sentence on the scene, which claims no result. */
  setting: string;
  /** What stands side by side: the lesson's settings, each with these changes. */
  cases: { title: string; changes?: Choices }[];
  /** The first case's moves that make the point. The client with most of them gets a picture of its own. */
  spotlight?(contender: Contender): Contender['moves'];
  /** Whether it also draws the gains against τ, and the best boundary. */
  showsTrade?: boolean;
  /** One sentence on how the cases came out. It is the whole text of the slide. */
  finding(contenders: Contender[]): string;
  /** A further one, for a reader. */
  detail?(contenders: Contender[]): string;
  /** What to try with τ. */
  ask: string;
}

/** One after another, as a federation keeps one fork at a time. */
export async function runCases(
  lab: Lab,
  { cases }: Lesson,
  choices: Choices,
  engine: EngineName,
  signal?: AbortSignal,
) {
  const contenders: Contender[] = [];
  for (const { changes } of cases) {
    const experiment = resolve({ ...choices, ...changes });
    contenders.push(
      await runContender(await lab.prepare(experiment, engine, signal), experiment, { signal }),
    );
  }
  return contenders;
}

/** The page's one question, its answer, and what vetoes are called. */
import { actorOf, focusOf, recallChange } from '../../../experiment/findings/facts';
import { restOf } from '../../../experiment/findings/labels';
import {
  inSentence,
  judgeRun,
  overallContrast,
  type Rivalry,
  verdictOf,
} from '../../../experiment/findings/verdict';
import { armName } from '../../../experiment/results/arm-name';
import { type ClassPair, outcomeOf } from '../../../experiment/results/outcome';
import type { Population } from '../../../experiment/setup/population';
import { isRelabelling } from '../../../federation/treatment';
import { indices } from '../../../math/arrays';
import type { MoveKind } from '../../../relabel/moves';
import { ruleOf } from '../../../relabel/rules';
import type { Veto } from '../../../relabel/veto';
import { type Change, goes, sentences, toneOf } from '../../../text/claim';
import { nounBefore } from '../../../text/class-names';
import { capitalised, listed, percent, plural, points, shortened } from '../../../text/format';
import { distinctNames } from '../../kit/distinct-names';
import { factsOf } from '../../state/facts';
import { labellingAt } from '../../state/labels';
import { REFERENCE_NAMES, type Reference } from './references';
import type { Comparison } from './use-comparison';

const MOST_NAMED = 4;
const LONGEST_ANSWER = 148;
const LONGEST_CLASS = 18;
const LONGEST_IN_SENTENCE = 28;
const LONGEST_CLIENT = 24;

const shortNames = new WeakMap<Population, Record<'classes' | 'inSentences' | 'clients', string[]>>();

/** A name such as “no finding” or “flu, viral” would run into the words around it. */
function setApart(name: string): string {
  return !nounBefore([name]) && /^\P{Lu}|,/u.test(name) ? `“${name}”` : name;
}

/** Short enough for a row, a sentence or a chip, and no two alike. */
export function namesOf(population: Population) {
  const names = shortNames.get(population) ?? {
    classes: distinctNames(population.dataset.classes, LONGEST_CLASS),
    inSentences: distinctNames(population.dataset.classes, LONGEST_IN_SENTENCE).map(setApart),
    clients: distinctNames(population.clientNames, LONGEST_CLIENT),
  };
  shortNames.set(population, names);
  return names;
}

/** "class B", "Shirt". */
export function classInWords(population: Population, label: number): string {
  const name = namesOf(population).inSentences[label] ?? String(label);
  return nounBefore([name]) + name;
}

/** Such as "between common classes". */
export function kindInWords(population: Population, kind: MoveKind): string {
  const { title } = focusOf(population);
  const few = title === 'Overall' ? 'smallest' : title.toLowerCase();
  const rest = restOf(population);
  return {
    toRare: `to the ${few} classes`,
    betweenCommon: `between ${rest} classes`,
    fromRare: `from ${few} to ${rest} classes`,
  }[kind];
}

/** Completes "the moves …". A link may name a class or client that the data lacks. */
export function vetoInWords(population: Population, veto: Veto): string {
  switch (veto.by) {
    case 'kind':
      return kindInWords(population, veto.kind);
    case 'move':
      return `from ${classInWords(population, veto.from)} to ${classInWords(population, veto.to)}`;
    case 'client':
      return `on client ${namesOf(population).clients[veto.client] ?? veto.client}`;
    case 'sample':
      return `of sample no. ${veto.sample}`;
    case 'random':
      return `picked at random, with a chance of ${percent(100 * veto.share)}`;
  }
}

export function changeOn(pairs: readonly ClassPair[], classes: readonly number[]): Change | undefined {
  return recallChange(outcomeOf(pairs, classes));
}

/** Losses come first. A class is named only if its interval excludes zero. */
export function whoGainsAndLoses(
  names: readonly string[],
  pairs: readonly ClassPair[],
  most = MOST_NAMED,
): string {
  const changes = indices(pairs.length).flatMap((label) => {
    const change = changeOn(pairs, [label]);
    return change ? { name: names[label], ...change } : [];
  });
  const [lost, gained] = (['fell', 'rose'] as const).map((way) =>
    changes.filter(({ trend }) => trend === way).sort((a, b) => Math.abs(b.gain) - Math.abs(a.gain)),
  );
  if (lost.length + gained.length === 0) return 'No class clearly gains or loses.';
  const tell = (some: typeof changes, verb: string) => {
    if (some.length === 0) return `No class clearly ${verb}s.`;
    const noun = nounBefore(some.map(({ name }) => name));
    const items = some.map(({ name, gain }, at) => `${name} (${points(gain)}${at === 0 ? ' points' : ''})`);
    return `${capitalised(noun)}${listed(items, most)} ${verb}${some.length === 1 ? 's' : ''}.`;
  };
  return sentences(tell(lost, 'lose'), tell(gained, 'gain'));
}

/** The Lab's claim says this of the run itself, so it is only for the other comparisons. */
function rareClassesTogether({ frame, pairs, reference, fileName }: Comparison): string {
  const { title, classes, phrase } = focusOf(frame.population);
  const change = changeOn(pairs, classes);
  const isSaid = (reference === 'baseline' && !fileName) || title === 'Overall' || classes.length === 1;
  return toneOf(change) && !isSaid ? `The mean of ${phrase} ${goes(change)}.` : '';
}

/** As much as fits one line of a laptop, so that the slider below holds still. */
export function answerOf(comparison: Comparison): string {
  const names = namesOf(comparison.frame.population).inSentences;
  const naming = (most?: number) => whoGainsAndLoses(names, comparison.pairs, most);
  const [full, fewer, fewest] = [naming(), naming(3), naming(2)];
  const answers = [sentences(full, rareClassesTogether(comparison)), full, fewer];
  return answers.find(({ length }) => length <= LONGEST_ANSWER) ?? fewest;
}

function countForbidden({ frame, after }: Comparison): number {
  return labellingAt(frame, after.treatment)?.vetoed.length ?? 0;
}

export function questionOf(comparison: Comparison): string {
  const { reference, frame, fileName } = comparison;
  const moves = plural(countForbidden(comparison), 'move');
  if (reference === 'random') return `Is this better than forbidding ${moves} at random?`;
  const causes: Record<Exclude<Reference, 'random'>, string> = {
    baseline: `from ${fileName ? 'the labels in your file' : inSentence(actorOf(frame.experiment))}`,
    unvetoed: `from forbidding ${moves}`,
    method: 'from this rule in place of FedReLa’s',
    run: 'from your labels in place of the run’s',
    pin: 'against the pinned run',
  };
  return `Who gains ${causes[reference]}, and who loses?`;
}

const ACTORS: Record<Reference, string> = {
  baseline: 'Training on these labels',
  unvetoed: 'Forbidding',
  random: 'Choosing the moves',
  method: 'Changing the rule',
  run: 'Swapping the labels',
  pin: 'The change from the pin',
};

/** In the words of the one verdict. */
export function verdictOn(comparison: Comparison, rivalry?: Rivalry): string {
  const { reference, frame, fileName, pairs, before, after } = comparison;
  if ((reference === 'unvetoed' || reference === 'random') && countForbidden(comparison) === 0)
    return 'The vetoes match no move that is drawn with these settings.';
  if (reference === 'pin' && before.key === after.key)
    return 'This is the pinned run itself. Move τ, forbid a move or change the rule to compare.';
  const facts = reference === 'baseline' && !fileName ? factsOf(frame) : undefined;
  const { headline, evidence } = facts
    ? judgeRun(facts, rivalry)
    : verdictOf({
        actor: ACTORS[reference],
        score: 'Overall accuracy',
        gain: overallContrast(pairs),
        rivals: [],
        fewestRows: outcomeOf(pairs, indices(pairs.length))?.fewestRows,
      });
  return sentences(headline, evidence);
}

/** Completes "against …". A pin is spelt out, as nothing else on the page says what it holds. */
export function referenceInWords({ reference, before: { treatment }, frame }: Comparison): string {
  const { phrase } = REFERENCE_NAMES[reference];
  if (reference !== 'pin' || !isRelabelling(treatment)) return phrase;
  const { usesTau, kind, formula } = ruleOf(treatment);
  const forbidden = labellingAt(frame, treatment)?.vetoed.length;
  const parts = [
    armName({ ...treatment, tau: usesTau ? treatment.tau : null }),
    kind === 'own' && shortened(formula, 30),
    forbidden && `${plural(forbidden, 'move')} forbidden`,
  ];
  return `${phrase} (${parts.filter(Boolean).join(', ')})`;
}

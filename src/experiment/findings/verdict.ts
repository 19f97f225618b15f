/** What a run shows, and what that cost. */
import { indices } from '../../math/arrays';
import { changeOf, goes, say, sentences } from '../../text/claim';
import { nameClasses } from '../../text/class-names';
import { capitalised, formatCount, listed, plural } from '../../text/format';
import { totalMoves } from '../results/moves';
import { type Outcome, outcomeOf } from '../results/outcome';
import { actorOf, type Facts, type Focus, focusOf, recallChange } from './facts';
import { describeLabels, smallClients, whyNoChange } from './labels';

/** A clear change on fewer test rows than this is still said to rest on few. */
export const FEW_ROWS = 30;

const has = ({ classes }: Focus) => (classes.length === 1 ? 'has' : 'have');

function tooFew(focus: Focus, { testRows, fewestRows }: Outcome): string {
  const smallest =
    testRows >= FEW_ROWS && fewestRows < testRows ? `, and one of them only ${fewestRows}` : '';
  const count =
    focus.title === 'Overall' ? `there ${testRows === 1 ? 'is' : 'are'}` : `${focus.phrase} ${has(focus)}`;
  return `Too few test rows to tell: ${count} ${formatCount(testRows)}${smallest}.`;
}

function whyNoneFound(facts: Facts, { phrase }: Focus): string {
  const { toRare } = facts.moves;
  const help =
    toRare === 0
      ? 'No label went there.'
      : `${plural(toRare, 'new label has', 'new labels have')} not been enough.`;
  return sentences(`Neither model finds any sample of ${phrase}.`, help, smallClients(facts));
}

function judge(facts: Facts, focus: Focus, outcome: Outcome): string {
  if (outcome.verdict === 'too-few') return tooFew(focus, outcome);
  if (outcome.before.hits + outcome.after.hits === 0 && focus.title !== 'Overall')
    return whyNoneFound(facts, focus);
  const actor = actorOf(facts.experiment);
  const few = outcome.testRows < FEW_ROWS ? `, on only ${plural(outcome.testRows, 'test row')}` : '';
  const overall = recallChange(outcomeOf(facts.pairs, indices(facts.pairs.length)));
  const isOverall = focus.title === 'Overall';
  const unclear = `${actor} makes no clear difference ${isOverall ? 'overall' : `to ${focus.phrase}`}`;
  const finding = say(recallChange(outcome), {
    rose: `${actor} ${isOverall ? 'raises overall accuracy' : `finds more of ${focus.phrase}`}${few}`,
    fell: `${actor} backfires: it ${isOverall ? 'lowers overall accuracy' : `finds less of ${focus.phrase}`}${few}`,
    level: unclear,
    unclear,
  });
  return `${finding}${!isOverall && overall?.trend === 'fell' ? '; overall accuracy falls' : ''}.`;
}

/** Empty where neither model gives these classes to any sample. */
export function describeCost({ before, after }: Outcome, { isBrief = false } = {}): string {
  if (before.precision === null && after.precision === null) return '';
  const [from, to] = [before, after].map(({ falseAlarms }) => formatCount(falseAlarms));
  const ends = isBrief ? '' : ` from ${from} to ${to}`;
  const alarms =
    from === to ? `stay at ${to}` : `${after.falseAlarms > before.falseAlarms ? 'rise' : 'fall'}${ends}`;
  const precision = changeOf(before.precision, after.precision);
  const parts = [
    `False alarms ${alarms}`,
    ...(precision && !isBrief ? [`precision ${goes(precision)}`] : []),
    `F1 ${goes(changeOf(before.f1, after.f1))}`,
  ];
  return `${listed(parts)}.`;
}

/** The conclusion for the rare classes, with its price; or why there is none. */
export function describeVerdict(facts: Facts, form?: { isBrief: boolean }): string {
  const focus = focusOf(facts.population);
  const outcome = outcomeOf(facts.pairs, focus.classes);
  if (totalMoves(facts.moves) === 0 && facts.experiment.remedy.name === 'none') return whyNoChange(facts);
  if (!outcome) return `${capitalised(focus.phrase)} ${has(focus)} no test rows, so nothing can be said.`;
  return sentences(judge(facts, focus, outcome), focus.title !== 'Overall' && describeCost(outcome, form));
}

/** Names each rare class by what happened to it, as a group's mean can hide one that went the other way. */
export function describeRareClasses({ population, pairs }: Facts): string {
  const { title, classes, phrase } = focusOf(population);
  if (title === 'Overall') return '';
  const that = (trend: string, how: string) => {
    const found = classes.filter((label) => recallChange(outcomeOf(pairs, [label]))?.trend === trend);
    const names = nameClasses(population.dataset.classes, found);
    return found.length > 0 ? [`${names} ${found.length === 1 ? 'is' : 'are'} found ${how} often`] : [];
  };
  const parts = [...that('rose', 'more'), ...that('fell', 'less')];
  if (parts.length > 0) return `Now ${parts.join(', but ')}.`;
  return classes.length === 1
    ? `${capitalised(phrase)} is not clearly found more often.`
    : `None of ${phrase} is clearly found more often.`;
}

/** All that there is to say, a paragraph to an entry. */
export function describeRun(facts: Facts): string[] {
  const [verdict, labels] = [describeVerdict(facts), describeLabels(facts)];
  return [...new Set([verdict, labels])];
}

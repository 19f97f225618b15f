/** What a run did for the rare classes, and what that cost. */
import { changeOf, goes, say, sentences } from '../../text/claim';
import { nameClasses } from '../../text/class-names';
import { capitalised, formatCount, listed, plural } from '../../text/format';
import { type Outcome, outcomeOf } from '../results/outcome';
import { actorOf, type Facts, type Focus, focusOf, recallChange } from './facts';
import { noRareSamples, smallClients } from './labels';

/** A clear change on fewer test rows than this is still said to rest on few. */
export const FEW_ROWS = 30;

const has = ({ classes }: Focus) => (classes.length === 1 ? 'has' : 'have');

function tooFew(focus: Focus, { testRows, fewestRows }: Outcome): string {
  const smallest =
    testRows >= FEW_ROWS && fewestRows < testRows ? `, and one of them only ${fewestRows}` : '';
  return `${capitalised(focus.phrase)} ${has(focus)} ${plural(testRows, 'test sample')}${smallest}, which is too few to tell.`;
}

function whyNoneFound(facts: Facts, { phrase }: Focus): string {
  const { toRare } = facts.moves;
  const help =
    toRare === 0
      ? 'No label went there.'
      : `${plural(toRare, 'new label has', 'new labels have')} not been enough.`;
  return sentences(
    `Neither model finds any sample of ${phrase}.`,
    noRareSamples(facts),
    help,
    smallClients(facts),
  );
}

function describeRecall(facts: Facts, focus: Focus, outcome: Outcome): string {
  if (outcome.verdict === 'too-few') return tooFew(focus, outcome);
  if (outcome.before.hits + outcome.after.hits === 0) return whyNoneFound(facts, focus);
  const few = outcome.testRows < FEW_ROWS ? `, on only ${plural(outcome.testRows, 'test sample')}` : '';
  const unclear = `makes no clear difference to ${focus.phrase}`;
  const finding = say(recallChange(outcome), {
    rose: `finds more of ${focus.phrase}${few}`,
    fell: `finds less of ${focus.phrase}${few}`,
    level: unclear,
    unclear,
  });
  return `${actorOf(facts.experiment, facts.isByHand)} ${finding}.`;
}

/** Empty where neither model gives these classes to any sample. */
export function describeCost({ before, after }: Outcome): string {
  if (before.precision === null && after.precision === null) return '';
  const [from, to] = [before, after].map(({ falseAlarms }) => formatCount(falseAlarms));
  const verb = after.falseAlarms > before.falseAlarms ? 'rise' : 'fall';
  const precision = changeOf(before.precision, after.precision);
  const parts = [
    `False alarms ${from === to ? `stay at ${to}` : `${verb} from ${from} to ${to}`}`,
    ...(precision ? [`precision ${goes(precision)}`] : []),
    `F1 ${goes(changeOf(before.f1, after.f1))}`,
  ];
  return `${listed(parts)}.`;
}

/** Empty if no class is rare. */
export function describeRare(facts: Facts): string {
  const focus = focusOf(facts.population);
  if (focus.title === 'Overall') return '';
  const outcome = outcomeOf(facts.pairs, focus.classes);
  if (!outcome) return `${capitalised(focus.phrase)} ${has(focus)} no test samples, so nothing can be said.`;
  return sentences(describeRecall(facts, focus, outcome), describeCost(outcome));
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

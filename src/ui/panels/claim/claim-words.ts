/** The run's claim as one sentence with its cost, and whatever overturns it. */

import { type Focus, focusOf } from '../../../experiment/findings/facts';
import { restOf, whyNoChange } from '../../../experiment/findings/labels';
import { FEW_ROWS } from '../../../experiment/findings/rare-classes';
import { inSentence, judgeRun, type Rivalry } from '../../../experiment/findings/verdict';
import { isRemedyAlone } from '../../../experiment/results/arm-name';
import { totalMoves } from '../../../experiment/results/moves';
import { REMEDIES } from '../../../federation/remedies';
import { treatmentOf } from '../../../federation/treatment';
import { indices, sum } from '../../../math/arrays';
import { ruleOf } from '../../../relabel/rules';
import { type Change, changeOf, say, sentences } from '../../../text/claim';
import { capitalised, formatCount, percent, plural } from '../../../text/format';
import { factsOf, movesAt, type Reading, readingOf } from '../../state/facts';
import type { Frame } from '../../state/frame';

export interface Claim {
  /** The sentence's first half, which is set large, and its second. */
  lead: string;
  cost: string;
  /** What the sentence alone would hide. Empty if nothing does. */
  caveat: string;
  isHarmful?: boolean;
}

/** What is trained beside the run, as far as it is known. */
export interface Checks {
  rivals?: Rivalry['rivals'];
  /** The gain of the same classes under other seeds. */
  seedGains?: readonly number[];
}

/** Whole percentages are read from afar. Only ends that would round alike need their decimal. */
function wholeEnds({ before, after, gain }: Change) {
  const digits = gain !== 0 && Math.round(before) === Math.round(after) ? 1 : 0;
  const points = digits === 1 ? gain : Math.round(after) - Math.round(before);
  return { from: percent(before, digits), to: percent(after, digits), points };
}

const scoreOf = ({ title, phrase }: Focus) =>
  title === 'Overall' ? 'overall accuracy' : `accuracy on ${phrase}`;

function restOfClasses({ population }: Frame, focus: Focus) {
  const classes = indices(population.trainCounts.length).filter((label) => !focus.classes.includes(label));
  return { classes, phrase: `the ${restOf(population)} ${classes.length === 1 ? 'class' : 'classes'}` };
}

/** Who acts, and whether that takes a singular verb. An ablation or a control never passes for FedReLa. */
function subjectOf({ experiment }: Frame, changed: number): { subject: string; isOne: boolean } {
  const arm = treatmentOf(experiment);
  const labels = plural(changed, 'new label');
  if (!arm.remedy) return { subject: labels, isOne: changed === 1 };
  const { title } = REMEDIES[arm.remedy];
  return changed === 0
    ? { subject: `${title} alone`, isOne: true }
    : { subject: `${labels} and ${inSentence(title)}`, isOne: false };
}

function costOf(frame: Frame, focus: Focus, s: string): string {
  const { classes, phrase } = restOfClasses(frame, focus);
  const { change, outcome } = readingOf(frame, classes);
  if (!change) return `at an unknown cost to ${phrase}.`;
  if (outcome?.verdict === 'too-few') return `with too few test samples to tell the cost to ${phrase}.`;
  const points = plural(Math.abs(wholeEnds(change).points), 'point');
  return say(change, {
    fell: `and cost${s} ${phrase} ${points}.`,
    rose: `and lift${s} ${phrase} by ${points}.`,
    level: `at no cost to ${phrase}.`,
    unclear: `at no clear cost to ${phrase}.`,
  });
}

/** The other classes may have test samples enough to show a cost, even where the gain cannot be told. */
function clearLoss(frame: Frame, focus: Focus): string {
  const { classes, phrase } = restOfClasses(frame, focus);
  const { change } = readingOf(frame, classes);
  if (change?.trend !== 'fell') return '';
  return `${capitalised(phrase)} ${classes.length === 1 ? 'loses' : 'lose'} ${plural(-wholeEnds(change).points, 'point')}.`;
}

function caveatsOf(frame: Frame, focus: Focus, { outcome, change }: Reading, checks: Checks) {
  const facts = factsOf(frame);
  if (!facts || !frame.fedrela || !outcome) return { caveat: '' };
  const { answer, headline, rival } = judgeRun(facts, { arm: frame.fedrela, rivals: checks.rivals ?? [] });
  const isInDoubt = answer === 'harms' || answer === 'cannot-tell';
  const hasRisen = change?.trend === 'rose' && focus.title !== 'Overall';
  const isOutweighed = hasRisen && changeOf(outcome.before.f1, outcome.after.f1)?.trend === 'fell';
  const isClear = hasRisen || change?.trend === 'fell';
  const isAgainst = (gain: number) => isClear && gain * (change?.gain ?? 0) < 0;
  const caveat = sentences(
    // The sentence has said that it helps, and without rare classes it has given the whole verdict.
    answer === 'matched' &&
      rival &&
      headline.replace(/^.*, but a simpler remedy/, `But the simpler ${inSentence(REMEDIES[rival].title)}`),
    isInDoubt && focus.title !== 'Overall' && `Overall, ${inSentence(headline)}`,
    isClear && outcome.testRows < FEW_ROWS && `That rests on ${plural(outcome.testRows, 'test sample')}.`,
    isOutweighed && 'False alarms outweigh the gain.',
    hasRisen &&
      4 * facts.moves.toRare < totalMoves(facts.moves) &&
      `Few of the new labels go to ${focus.phrase}.`,
    checks.seedGains?.some(isAgainst) && 'Another seed goes the other way.',
  );
  return { caveat, isHarmful: answer === 'harms' };
}

function beforeAnyEffect(frame: Frame, focus: Focus, lead: (score: string) => string): Omit<Claim, 'caveat'> {
  const [own, rest] = [readingOf(frame, focus.classes).before, restOfClasses(frame, focus)];
  const others = readingOf(frame, rest.classes).before;
  const score = own === null ? `${scoreOf(focus)} is untested` : `${scoreOf(focus)} is ${percent(own, 0)}`;
  return others === null
    ? { lead: `${lead(score)}.`, cost: '' }
    : { lead: `${lead(score)},`, cost: `against ${percent(others, 0)} on ${rest.phrase}.` };
}

export function claimOf(frame: Frame, checks: Checks = {}): Claim {
  const { experiment, population, round, fedrela } = frame;
  const { relabel, training } = experiment;
  const focus = focusOf(population);
  const moves = fedrela && movesAt(frame, relabel.tau);
  if (!moves)
    return {
      ...beforeAnyEffect(frame, focus, (score) => `After round ${round} of ${training.rounds}, ${score}`),
      caveat: `No label changes before round ${relabel.round}.`,
    };

  const changed = totalMoves(moves);
  if (changed === 0 && experiment.remedy.name === 'none')
    return {
      ...beforeAnyEffect(frame, focus, (score) => `With no new label, ${score}`),
      caveat:
        relabel.tau === 0 && ruleOf(relabel).hasThreshold
          ? 'Drag τ to the right.'
          : whyNoChange({ experiment, population, moves }),
    };

  const { subject, isOne } = subjectOf(frame, changed);
  const s = isOne ? 's' : '';
  if (round === relabel.round)
    return {
      lead: `At round ${round} of ${training.rounds}, ${inSentence(subject)} come${s} into play,`,
      cost: `and no training has used ${isOne ? 'it' : 'them'} yet.`,
      caveat: '',
    };

  const reading = readingOf(frame, focus.classes);
  const { outcome, before, after } = reading;
  // A round saved by the first release has no intervals, and then the two numbers speak alone.
  const change = reading.change ?? changeOf(before, after);
  const underWay = round < training.rounds && `This is round ${round} of ${training.rounds}.`;
  const { caveat, isHarmful } = caveatsOf(frame, focus, reading, checks);
  if (!change || outcome?.verdict === 'too-few') {
    const count = outcome ? `only ${formatCount(outcome.testRows)}` : 'none';
    return {
      lead: `There are too few test samples to tell what ${inSentence(subject)} ${isOne ? 'does' : 'do'}:`,
      cost: `${focus.phrase} ${focus.classes.length === 1 ? 'has' : 'have'} ${count}.`,
      caveat: sentences(underWay, clearLoss(frame, focus), isHarmful && caveat),
      isHarmful,
    };
  }

  const { from, to } = wholeEnds(change);
  const score = scoreOf(focus);
  const effect = say(change, {
    rose: `lift${s} ${score} from ${from} to ${to}`,
    fell: `lower${s} ${score} from ${from} to ${to}`,
    level: `leave${s} ${score} at ${to}`,
    unclear: `make${s} no clear difference to ${score}`,
  });
  const hasCost = focus.title !== 'Overall';
  return {
    lead: `${underWay ? `So far, ${inSentence(subject)}` : capitalised(subject)} ${effect}${hasCost ? ',' : '.'}`,
    cost: hasCost ? costOf(frame, focus, s) : 'No class is rare here.',
    caveat: sentences(underWay, caveat),
    isHarmful,
  };
}

/** What is going on, for someone who has not read the paper. */
export function describeSituation(frame: Frame): string {
  const { population, experiment } = frame;
  const moves = movesAt(frame, experiment.relabel.tau);
  const some = moves && 5 * totalMoves(moves) > sum(population.trainCounts) ? 'many' : 'a few';
  const { off } = experiment.clients;
  const clients = population.clientRows.filter((_, client) => !off.includes(client)).length;
  const arm = treatmentOf(experiment);
  const who = `${plural(clients, 'client')} train${clients === 1 ? 's' : ''} one federated model.`;
  if (isRemedyAlone(arm)) return who;
  const { kind, title } = ruleOf(arm);
  const how =
    kind === 'method'
      ? `With FedReLa, each re-labels ${some} samples wrongly, on purpose.`
      : `Here they re-label by another rule: ${inSentence(title)}.`;
  return sentences(who, how, arm.veto && 'Some moves are forbidden.');
}

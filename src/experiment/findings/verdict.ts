/** Should I use it? The one function that answers, for the page, the command line and the report alike. */
import { REMEDIES, type RemedyName } from '../../federation/remedies';
import { treatmentOf } from '../../federation/treatment';
import { indices } from '../../math/arrays';
import { type Change, goes, sentences } from '../../text/claim';
import { formatCount, listed, percent, points, span } from '../../text/format';
import { isRemedyAlone } from '../results/arm-name';
import type { Accuracy } from '../results/metrics';
import { totalMoves } from '../results/moves';
import { type ClassPair, outcomeOf, pairArms } from '../results/outcome';
import { actorOf, type Facts, recallChange } from './facts';
import { describeLabels, whyNoChange } from './labels';
import { describeRare } from './rare-classes';

/** `matched`: it helps, but a simpler remedy does as well. */
export type Answer = 'helps' | 'matched' | 'harms' | 'cannot-tell';

/** One score under two arms. */
export interface Contrast extends Change {
  /** The test rows are too few for either direction to show. */
  isTooFew: boolean;
}

/** What a verdict is drawn from. */
export interface Trial {
  /** The arm as the subject of a sentence, such as "FedReLa". */
  actor: string;
  /** The score that is judged, such as "Overall accuracy". */
  score: string;
  /** From the baseline to the arm. Undefined with no test rows. */
  gain?: Contrast;
  /** `lead` is from the arm to the remedy alone, so it rises where the remedy wins. */
  rivals: readonly { remedy: RemedyName; lead: Contrast }[];
  /** Where the intervals are over seeds, and not over one run's test rows. */
  seeds?: number;
  /** The test rows of the class that has fewest, if known. */
  fewestRows?: number;
}

export interface Verdict {
  answer: Answer;
  /** The answer, as a short sentence. */
  headline: string;
  /** The numbers that decide it. */
  evidence: string;
  /** How the rivals did. Empty if none was tried. */
  onRivals: string;
  /** The best of the rivals that do as well, whatever the answer. */
  rival?: RemedyName;
}

type Rival = Trial['rivals'][number];

const rose = ({ trend, isTooFew }: Contrast) => trend === 'rose' && !isTooFew;
const fell = ({ trend, isTooFew }: Contrast) => trend === 'fell' && !isTooFew;

/** A name as it stands inside a sentence: "balanced softmax", but "FedLC". */
export function inSentence(name: string): string {
  return name.replace(/^[A-Z](?=[a-z]+\b)/, (first) => first.toLowerCase());
}

/** Failing to tell two arms apart is not enough: the rival must also have most of the arm's gain. */
function doesAsWell({ lead }: Rival, gain: Contrast): boolean {
  return rose(lead) || (rose(gain) && !fell(lead) && -2 * lead.gain <= gain.gain);
}

function evidenceOf({ score, gain, seeds, fewestRows }: Trial): string {
  if (!gain) return 'There are no test samples.';
  const over = seeds === undefined ? '' : ` over ${seeds} seeds`;
  const interval = gain.interval ? `; 95% interval${seeds === 1 ? '' : over} ${span(gain.interval)}` : '';
  const change = goes(gain.isTooFew && gain.trend !== 'level' ? { ...gain, trend: 'unclear' } : gain);
  const figures = gain.trend === 'level' ? '' : ` (${points(gain.gain)} points${interval})`;
  const smallest = fewestRows === undefined ? '' : `: the smallest class has ${formatCount(fewestRows)}`;
  return sentences(
    `${score} ${change}${figures}.`,
    gain.isTooFew && `There are too few test samples${smallest}.`,
  );
}

function describeRivals({ actor, rivals }: Trial, best: Rival): string {
  const [name, { lead }] = [REMEDIES[best.remedy].title, best];
  const arm = inSentence(actor);
  const scores = `${percent(lead.after)} against ${percent(lead.before)}`;
  const price = REMEDIES[best.remedy].afterTraining && "It needs the federation's class counts.";
  if (rose(lead)) return sentences(`${name} alone does better than ${arm}: ${scores}.`, price);
  if (!fell(lead)) return sentences(`${name} alone cannot be told from ${arm}: ${scores}.`, price);
  const beaten = listed(rivals.map(({ remedy }) => inSentence(REMEDIES[remedy].title)));
  return `${actor} beats ${beaten}, ${rivals.length > 1 ? 'the best of which' : 'which'} reaches ${percent(lead.after)}.`;
}

/** Clear winners first, then those that the arm does not clearly beat; among equals, the higher score. */
function bestRival(rivals: Trial['rivals']): Rival | undefined {
  const standing = ({ lead }: Rival) => Number(rose(lead)) - Number(fell(lead));
  return [...rivals].sort((a, b) => standing(b) - standing(a) || b.lead.after - a.lead.after)[0];
}

export function verdictOf(trial: Trial): Verdict {
  const { actor, gain, seeds } = trial;
  const best = bestRival(trial.rivals);
  const rival = gain && best && doesAsWell(best, gain) ? best : undefined;
  const answer: Answer =
    gain && rose(gain) ? (rival ? 'matched' : 'helps') : gain && fell(gain) ? 'harms' : 'cannot-tell';
  const headlines: Record<Answer, string> = {
    helps: `${actor} helps.`,
    matched: `${actor} helps, but a simpler remedy does ${rival && rose(rival.lead) ? 'better' : 'as well'}.`,
    harms: `${actor} does harm.`,
    'cannot-tell': `${(seeds ?? 1) > 1 ? 'These runs' : 'This test set'} cannot tell whether ${inSentence(actor)} helps.`,
  };
  return {
    answer,
    headline: headlines[answer],
    evidence: evidenceOf(trial),
    onRivals: best ? describeRivals(trial, best) : '',
    rival: rival?.remedy,
  };
}

/** Of overall accuracy, which counts what the other classes pay for the rare ones' gain. */
export function overallContrast(pairs: readonly ClassPair[] | undefined): Contrast | undefined {
  const outcome = pairs && outcomeOf(pairs, indices(pairs.length));
  const change = recallChange(outcome);
  return change && { ...change, isTooFew: outcome?.verdict === 'too-few' };
}

/** Remedies trained alone from the same fork, and the arm that they are set against. */
export interface Rivalry {
  arm: Accuracy;
  rivals: readonly { remedy: RemedyName; accuracy: Accuracy }[];
}

export interface RunVerdict extends Verdict {
  /** What happened to the rare classes, and at what price. Empty if no class is rare, or nothing changed. */
  onRare: string;
}

/** The verdict on one run, by a score other than the usual one. */
export function judgeBy(facts: Facts, scored: Pick<Trial, 'score' | 'gain' | 'rivals'>): RunVerdict {
  const { experiment, pairs, moves } = facts;
  const verdict = verdictOf({
    ...scored,
    actor: actorOf(experiment, facts.isByHand),
    rivals: isRemedyAlone(treatmentOf(experiment)) ? [] : scored.rivals,
    fewestRows: outcomeOf(pairs, indices(pairs.length))?.fewestRows,
  });
  if (totalMoves(moves) > 0 || experiment.remedy.name !== 'none')
    return { ...verdict, onRare: describeRare(facts) };
  const onRivals = verdict.rival ? verdict.onRivals : '';
  return {
    ...verdict,
    headline: 'Nothing is re-labelled.',
    evidence: whyNoChange(facts),
    onRivals,
    onRare: '',
  };
}

/** The verdict on one run. */
export function judgeRun(facts: Facts, rivalry?: Rivalry): RunVerdict {
  const rivals = rivalry?.rivals.flatMap(({ remedy, accuracy }) => {
    const lead = overallContrast(pairArms(facts.population.dataset, rivalry.arm, accuracy));
    return lead ? [{ remedy, lead }] : [];
  });
  return judgeBy(facts, {
    score: 'Overall accuracy',
    gain: overallContrast(facts.pairs),
    rivals: rivals ?? [],
  });
}

/** All that there is to say, a paragraph to an entry. */
export function describeRun(facts: Facts): string[] {
  const { headline, evidence, onRare } = judgeRun(facts);
  const labels = describeLabels(facts);
  return [sentences(headline, evidence), onRare, labels === evidence ? '' : labels].filter(Boolean);
}

/** "Should I use it, and at which τ?", answered as plain data that the page, the command line and the report lay out. */
import { GOALS, type Goal } from '../../federation/goal';
import { REMEDIES, type RemedyName } from '../../federation/remedies';
import { treatmentOf } from '../../federation/treatment';
import { argmax } from '../../math/arrays';
import type { Estimate } from '../../math/intervals';
import { changeOf, sentences } from '../../text/claim';
import { bytes, fixed, formatCount, gainOf, listed, plural } from '../../text/format';
import { type Choice, choiceOf, type Scored } from '../choosing/choice';
import { CANDIDATE_TAUS, type Trial, type Trials } from '../choosing/trials';
import { focusOf } from '../findings/facts';
import { reportLines } from '../findings/report-lines';
import { describeBasis, describeSites } from '../findings/sites';
import { type Contrast, inSentence, judgeBy, overallContrast, type RunVerdict } from '../findings/verdict';
import { methodName } from '../results/arm-name';
import { f1Gain } from '../results/f1-gain';
import { totalMoves } from '../results/moves';
import {
  type ClassPair,
  gainVerdict,
  type Outcome,
  outcomeOf,
  pairArms,
  type Verdict,
} from '../results/outcome';
import { bySite, worstFirst } from '../results/sites';
import type { Experiment } from '../settings/experiment';
import type { Population } from '../setup/population';
import { describeData, describeLimits, describeTraining } from './context';

/** The paper's. It is judged where the estimate picks none: fixed beforehand, it owes nothing to the test set either. */
const USUAL_TAU = 5;

/** One line of a table: a score of the baseline and of another arm, in percent. */
export interface GainLine {
  name: string;
  /** What it rests on, in a few words. */
  note: string;
  before: number;
  after: number;
  gain: Estimate;
  verdict: Verdict;
}

type RivalLine = GainLine & { remedy?: RemedyName };

export interface GainSection<Line = GainLine> {
  title: string;
  /** What a line is of, such as "Client". */
  subject: string;
  /** What `after` is of. */
  arm: string;
  note: string;
  lines: Line[];
}

export interface Decision {
  /** What the data is called. */
  title: string;
  goal: Goal;
  /** By the estimate alone. */
  chosen: number;
  /** False where the estimate says nothing. */
  isTrusted: boolean;
  /** The τ that the verdict and the tables are of. */
  judged: number;
  verdict: RunVerdict;
  headline: string;
  /** The sentences that bear the headline out. */
  reasons: string;
  /** Who pays for it. Empty if no one clearly does. */
  price: string;
  /** How τ was chosen, and then what the test set would have picked. */
  onTau: string;
  onTest: string;
  warnings: string[];
  candidates: ({ tau: number } & Scored)[];
  /** The one that does best on the test set. */
  topRival?: { name: string; test: number };
  /** The line without a remedy is that of re-labelling. */
  rivals: GainSection<RivalLine>;
  classes: GainSection<GainLine & { outcome: Outcome }>;
  sites: GainSection;
  cost: string;
  training: string;
  data: string[];
  limits: string[];
}

export interface Evidence {
  experiment: Experiment;
  population: Population;
  trials: Trials;
}

type Arm = Trial & Scored;

function contrastOf(
  { dataset }: Population,
  { goal, classCounts }: Choice,
  first: Arm,
  second: Arm,
): Contrast | undefined {
  if (goal === 'balanced')
    return overallContrast(pairArms(dataset, first.tested.accuracy, second.tested.accuracy));
  if (first.test === null || second.test === null) return undefined;
  const gain = f1Gain(dataset, classCounts, first.tested, second.tested, second.test - first.test);
  const change = changeOf(first.test, second.test, gain);
  return change && { ...change, isTooFew: gainVerdict(gain) === 'too-few' };
}

function describeTest({ candidates, chosen, fitsTrainingRows }: Choice): string {
  const own = candidates.find(({ tau }) => tau === chosen);
  const best = candidates[argmax(candidates.map(({ test }) => test ?? 0))];
  const regret = gainOf(own?.test, best.test);
  if (regret === null) return '';
  if (fitsTrainingRows) return `On the test set, no τ does better than ${best.tau}%.`;
  return regret === 0
    ? 'On the test set, no other τ does better.'
    : `On the test set, τ = ${best.tau}% is best, by ${fixed(regret, 1)} points.`;
}

function rivalSection(
  { population, trials }: Evidence,
  choice: Choice,
  own: Arm,
  arm: string,
): Decision['rivals'] {
  const arms = [
    { trial: own, name: arm, note: '' },
    ...choice.rivals.map((trial) => ({
      trial,
      remedy: trial.remedy,
      name: REMEDIES[trial.remedy].title,
      note: trial.strength === undefined ? '' : `strength ${trial.strength}`,
    })),
  ];
  const lines = arms.flatMap(({ trial, ...words }): RivalLine[] => {
    const contrast = contrastOf(population, choice, choice.baseline, trial);
    if (!contrast?.interval) return [];
    const { before, after, interval } = contrast;
    const gain = { value: after - before, low: interval.low, high: interval.high };
    return [{ ...words, before, after, gain, verdict: gainVerdict(gain) }];
  });
  const diverged = trials.diverged.remedies.map((remedy) => inSentence(REMEDIES[remedy].title));
  return {
    title: 'Against simpler remedies',
    subject: 'Remedy',
    arm: 'With it',
    note: sentences(
      `${GOALS[choice.goal].score}, measured on the test set. Each remedy acts alone, and changes no label.`,
      diverged.length > 0 && `Training diverged with ${listed(diverged)}.`,
    ),
    lines: lines.sort((a, b) => b.after - a.after),
  };
}

function classLines(population: Population, pairs: ClassPair[]): Decision['classes']['lines'] {
  const { byClass, byGroup } = reportLines(population);
  // The last group is all classes, whose gain the verdict gives.
  const groups = byGroup.slice(0, -1).filter(({ classes }) => classes.length > 1);
  return [...groups, ...byClass].flatMap(({ name, classes }) => {
    const outcome = outcomeOf(pairs, classes);
    if (!outcome) return [];
    const { before, after, gain, verdict, testRows } = outcome;
    const note = plural(testRows, 'sample');
    return [{ name, note, before: before.recall, after: after.recall, gain, verdict, outcome }];
  });
}

function siteSection(population: Population, pairs: ClassPair[], arm: string): GainSection {
  const sites = worstFirst(bySite(population, pairs));
  const isMixed = new Set(sites.map(({ basis }) => basis)).size > 1;
  return {
    title: 'By client, the worst first',
    subject: 'Client',
    arm,
    note: sentences(
      `The lowest accuracy with ${inSentence(arm)} comes first.`,
      describeSites(sites),
      describeBasis(sites),
    ),
    lines: sites.map(({ name, basis, testRows, before, after, gain, verdict }) => ({
      name: population.dataset.clients ? name : `Client ${name}`,
      note: basis === 'own' ? plural(testRows, 'sample') : isMixed ? 'weighted' : '',
      ...{ before, after, gain, verdict },
    })),
  };
}

function describePrice(population: Population, pairs: ClassPair[], sites: readonly GainLine[]): string {
  const { title, classes, phrase } = focusOf(population);
  const rare = title === 'Overall' ? undefined : outcomeOf(pairs, classes);
  const [before, after] = [rare?.before.falseAlarms ?? 0, rare?.after.falseAlarms ?? 0];
  const losers = sites.filter(({ verdict }) => verdict === 'loss').length;
  const parts = [
    after > before && `false alarms for ${phrase} rise from ${formatCount(before)} to ${formatCount(after)}`,
    losers > 0 &&
      `${formatCount(losers)} of ${plural(sites.length, 'client')} ${losers === 1 ? 'loses' : 'lose'} accuracy on ${losers === 1 ? 'its' : 'their'} own mix of classes`,
  ].filter(Boolean);
  return parts.length > 0 ? `Re-labelling has a price: ${parts.join(', and ')}.` : '';
}

function describeChoice({ chosen, fitsTrainingRows }: Choice): string {
  if (fitsTrainingRows) return 'The estimate is too near the top for its order to mean anything.';
  const isLast = chosen === CANDIDATE_TAUS.at(-1);
  return `τ = ${chosen}%${isLast ? ', the largest tried,' : ''} was chosen without the test set: it scores best on the clients' own training samples.`;
}

function describeCost({ experiment: { training, relabel }, trials }: Evidence): string {
  const branches = [...trials.candidates.map(({ tau }) => tau), ...trials.diverged.taus].filter(
    Boolean,
  ).length;
  return sentences(
    `Choosing trains ${plural(branches, 'branch', 'branches')} of ${plural(training.rounds - relabel.round, 'round')} beside the baseline.`,
    `Each client then reports how every finished model sorts its own samples, which takes ${bytes(trials.bytes.down)} down and ${bytes(trials.bytes.up)} up in all.`,
    'Added up, those counts tell the server how many samples of each class the federation has. FedReLa alone never reveals that.',
  );
}

export function decisionOf(evidence: Evidence, goal: Goal): Decision {
  const { population, trials } = evidence;
  const choice = choiceOf(trials, goal);
  const { chosen, candidates, baseline, rivals, warnings } = choice;
  const isTrusted = !choice.fitsTrainingRows;
  const isPicked = isTrusted && chosen > 0;
  const own =
    candidates.find(({ tau }) => tau === (isPicked ? chosen : USUAL_TAU)) ??
    candidates.find(({ tau }) => tau === chosen) ??
    candidates[0];
  const experiment = { ...evidence.experiment, relabel: { ...evidence.experiment.relabel, tau: own.tau } };
  const pairs = pairArms(population.dataset, baseline.tested.accuracy, own.tested.accuracy) as ClassPair[];
  const verdict = judgeBy(
    { experiment, population, pairs, moves: own.moves },
    {
      score: GOALS[goal].score,
      gain: contrastOf(population, choice, baseline, own),
      rivals: rivals.flatMap((rival) => {
        const lead = contrastOf(population, choice, own, rival);
        return lead ? [{ remedy: rival.remedy, lead }] : [];
      }),
    },
  );

  const atTau = `τ = ${own.tau}%, ${inSentence(verdict.headline)}`;
  let noPick = isTrusted
    ? "Keep the true labels: no τ above 0 scores better on the clients' own samples."
    : "The clients' own samples cannot tell which τ to use.";
  if (choice.classCounts.every((count) => count === 0)) noPick = 'There is nothing to train on yet.';
  const top = rivals[argmax(rivals.map(({ test }) => test ?? 0))];
  const arm = methodName(treatmentOf(experiment));
  const sites = siteSection(population, pairs, arm);
  const untested = population.dataset.classes.length - pairs.filter(({ rows }) => rows > 0).length;
  return {
    ...{ goal, chosen, isTrusted, verdict, warnings },
    title: population.dataset.title,
    judged: own.tau,
    headline: isPicked ? `At ${atTau}` : noPick,
    reasons: sentences(
      !isPicked && `At the usual ${atTau}`,
      verdict.evidence,
      verdict.onRivals && `On this one seed, ${inSentence(verdict.onRivals)}`,
    ),
    price: describePrice(population, pairs, sites.lines),
    onTau: describeChoice(choice),
    onTest: describeTest(choice),
    candidates: candidates.map(({ tau, estimate, test }) => ({ tau, estimate, test })),
    topRival:
      typeof top?.test === 'number' ? { name: REMEDIES[top.remedy].title, test: top.test } : undefined,
    rivals: rivalSection(evidence, choice, own, `${arm}, τ = ${own.tau}%`),
    classes: {
      title: 'By class',
      subject: 'Class',
      arm,
      note: sentences(
        `The share of each class's test samples that is found. At τ = ${own.tau}% there ${totalMoves(own.moves) === 1 ? 'is' : 'are'} ${plural(totalMoves(own.moves), 'new label')}.`,
        verdict.onRare,
        untested > 0 && `Left out, for want of a test sample: ${plural(untested, 'class', 'classes')}.`,
      ),
      lines: classLines(population, pairs),
    },
    sites,
    cost: describeCost(evidence),
    training: describeTraining(experiment, population),
    data: describeData(population),
    limits: describeLimits(population),
  };
}

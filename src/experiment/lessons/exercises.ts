/** Predict, then see. Every answer is read off the runs on screen, so another seed can have another. */
import { CASES } from '../../relabel/theory/cases';
import { globalPrior, pooledBoundary, type World } from '../../relabel/theory/lemmas';
import { goes } from '../../text/claim';
import { fixed, formatCount, listed, percent, plural, points } from '../../text/format';
import { between, type Contender } from '../training/contender';
import { SLIDER_MAX_TAU } from '../training/stops';
import { type Comparison, on, type Train, tauOf } from './lesson';
import type { ExerciseName } from './scenes';

export interface Marking {
  isRight: boolean;
  /** What came out, and then the reason. */
  answer: string;
  why: string;
}

/** The cases' results stay hidden, all but the first, until an option is picked. */
export interface Prediction extends Comparison {
  question(contenders: Contender[]): string;
  options: string[];
  outcome(contenders: Contender[]): { option: number; answer: string };
  why: string;
}

const onRare = (contender: Contender) => on('minority', contender);

const FULL_METHOD = { title: 'FedReLa', changes: { 'relabel.rule': 'fedrela' } };

/** A rule with a part missing, set against the full method. */
const AGAINST_FEDRELA = {
  measures: ['minority'],
  options: ['As much', 'Less', 'Not at all'],
  outcome([full, other]) {
    const helps = onRare(other)?.trend === 'rose';
    const lags = on('minority', between(full, other))?.trend === 'fell';
    return {
      option: helps ? Number(lags) : 2,
      answer: `Accuracy on the rare classes ${goes(onRare(other))}, where FedReLa reaches ${percent(onRare(full)?.after)}.`,
    };
  },
} satisfies Partial<Prediction>;

/** In points. */
const WORTHWHILE_GAIN = 5;

export const PREDICTIONS = {
  random: {
    ...AGAINST_FEDRELA,
    title: 'Which samples, or how many?',
    cases: [FULL_METHOD, { title: 'Random samples' }],
    question: () =>
      'Make the same moves between the same classes, but on samples picked by chance. Will that help the rare classes as much as FedReLa does?',
    why: 'Random rings mostly lie deep inside a common class, where the true labels outvote them.',
  },
  'no-z': {
    ...AGAINST_FEDRELA,
    title: 'Why z-scores?',
    cases: [FULL_METHOD, { title: 'Without z-scores' }],
    question: () =>
      "Leave out z and τ, and take a sample's chance straight from the model's belief, as {term:Q} × {term:varpi}. Will that help the rare classes as much as FedReLa does?",
    why: 'A model that doubts the rare classes gives them a small Q, so its own bias decides how many labels they get.',
  },
  'too-rare': {
    title: 'How rare is too rare?',
    cases: [
      { title: 'This run' },
      { title: 'Second run', laterSeed: 1 },
      { title: 'Third run', laterSeed: 2 },
      { title: 'Fourth run', laterSeed: 3 },
    ],
    measures: ['minority'],
    question: ([first]) =>
      `With only ${plural(Math.min(...first.population.trainCounts), 'sample')} of each rare class, their accuracy ${goes(onRare(first))}. In how many of three more runs, with other random draws, will they gain ${WORTHWHILE_GAIN} points or more?`,
    options: ['In all', 'In some', 'In none'],
    outcome([, ...others]) {
      const gains = others.map((other) => onRare(other)?.gain ?? 0);
      const good = gains.filter((gain) => gain >= WORTHWHILE_GAIN).length;
      return {
        option: good === gains.length ? 0 : good > 0 ? 1 : 2,
        answer: `Their gains in points are ${listed(gains.map(points))}.`,
      };
    },
    why: 'FedReLa follows what the model has learnt of a class, and from so few samples that is luck. One run is not evidence.',
  },
} satisfies Partial<Record<ExerciseName, Prediction>>;

export function markPrediction(
  { outcome, why }: Prediction,
  contenders: Contender[],
  guess?: number,
): Marking {
  const { option, answer } = outcome(contenders);
  return { isRight: guess === option, answer, why };
}

export const FEW_LABELS: Comparison = {
  title: 'How few labels are enough?',
  cases: [{ title: 'FedReLa' }],
  measures: ['minority', 'majority'],
};

function doubles(contender: Contender): boolean {
  const change = onRare(contender);
  return change !== undefined && change.gain > 0 && change.after >= 2 * change.before;
}

/** The run at the smallest whole τ that doubles the rare classes' accuracy, if any does. */
export async function findDoubling(train: Train): Promise<Contender | undefined> {
  for (let tau = 1; tau <= SLIDER_MAX_TAU; tau++) {
    const contender = await train({ changes: { 'relabel.tau': tau } });
    if (doubles(contender)) return contender;
  }
}

/** The slider has tenths, so any τ that doubles is right until the next whole one. */
export function markDoubling(own: Contender, smallest: Contender | undefined): Marking {
  const why = 'The first new labels go to the border, where the vote is close and a few can turn it.';
  if (!smallest) return { isRight: false, answer: 'On this seed no whole τ doubles it.', why };
  return {
    isRight: doubles(own) && own.experiment.relabel.tau < smallest.experiment.relabel.tau + 1,
    answer: `The smallest whole one is ${tauOf(smallest)}: with ${plural(smallest.moves.length, 'new label')}, accuracy on the rare classes ${goes(onRare(smallest))}.`,
    why,
  };
}

/** The theory page's two Gaussians, at a constant ρ. */
export const worldAt = (rho: number): World => ({ ...CASES.typical, rho });

const SAMPLES = CASES.typical.clients.reduce((total, { size }) => total + size, 0);
const RARE_SAMPLES = Math.round(SAMPLES * globalPrior(CASES.typical.clients));
const [MANY, FEW] = [SAMPLES - RARE_SAMPLES, RARE_SAMPLES].map(formatCount);

export const ON_PAPER = {
  title: 'Balance it on paper',
  question: `Two bell curves hold ${MANY} common samples and ${FEW} rare ones. Each common sample takes the rare label with chance ρ, so the odds become (1 − 2ρ) × ${MANY} to ${FEW}. Which ρ puts the boundary midway, at 0?`,
};

/** One notch of the slider. */
export const RHO_STEP = 0.01;

export function markBalance(rho: number): Marking {
  const best = (1 - RARE_SAMPLES / (SAMPLES - RARE_SAMPLES)) / 2;
  return {
    isRight: Math.abs(rho - best) < RHO_STEP,
    answer: `At ρ = ${fixed(rho, 2)} the boundary is at ${fixed(pooledBoundary(worldAt(rho)), 2)}.`,
    why: `It is midway when the odds are even: (1 − 2ρ) × ${MANY} = ${FEW}, so ρ = ${fixed(best, 2)}. The 2 is there since a moved label counts twice: one class loses it, and the other gains it.`,
  };
}

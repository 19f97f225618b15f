/** The re-allocator, a step for each of its factors, told of one sample. */
import { fixed, formatCount, plural, probability } from '../../../../text/format';
import { classTag, clientTag, type Told, tauWords } from '../../../../text/markup';
import type { Frame } from '../../../state/frame';
import { countKept, isAtBorder, type MarkedSample, medianBelief } from '../facts/marked-sample';

/** A z past this is unusual by any reading. */
const UNUSUAL_Z = 2;

const belief = (value: number) => (value < 0.0005 ? 'next to 0' : fixed(value, 3));

export function tellBelief({ experiment }: Frame, marked: MarkedSample): Told {
  const { label, target, posterior, scores, row } = marked;
  const where = isAtBorder(scores, row, target) ? ', lies at the border,' : '';
  const ofMarked = `The marked sample is of ${classTag(label)}${where} and gets {strong:${belief(posterior)}} for ${classTag(target)}.`;
  return {
    title: 'Which samples? Ask the model',
    text: [
      `With {term:FedReLa} each client picks its new labels by itself, once, at round ${experiment.relabel.round}.`,
      'It asks the shared model how likely each of its samples is to be of each class, from 0 to 1. That belief is {term:Q}.',
      ofMarked,
    ],
    gist: `Each client asks the shared model for its belief {term:Q} in each class. ${ofMarked}`,
  };
}

export function noticeBelief(marked: MarkedSample): string {
  return `For comparison, a typical sample of ${classTag(marked.label)} gets ${belief(medianBelief(marked))} for ${classTag(marked.target)}.`;
}

export function tellZ({ target, z, rank, scores }: MarkedSample): Told {
  const ofMarked = `For ${classTag(target)} the marked one has {strong:z = ${fixed(z, 1)}}, and is number ${formatCount(rank)} of ${formatCount(scores.labels.length)}.`;
  return {
    title: 'z lines the samples up',
    text: [
      'For a rare class nearly every Q is small. So the score {term:z} asks how far a Q stands out among samples with the same label.',
      "Each row of this heatmap sorts the client's samples by their z for one class, with the top 1% far left.",
      ofMarked,
    ],
    gist: `{term:z} says how far a belief stands out among samples with the same label. ${ofMarked}`,
  };
}

export function noticeZ({ label, target, z }: MarkedSample): string {
  const how = z > UNUSUAL_Z ? 'far more' : z > 0 ? 'more' : 'no more';
  return `It looks ${how} like ${classTag(target)} than the average sample of ${classTag(label)}.`;
}

export function tellThreshold(marked: MarkedSample): Told {
  const { scores, tau, target } = marked;
  const kept = countKept(marked);
  const cut = `${tauWords(tau)} keeps {strong:${kept > 0 ? formatCount(kept) : 'none'}} of this client's ${plural(scores.labels.length, 'sample')} for ${classTag(target)}.`;
  return {
    title: 'τ keeps only the top of each row',
    text: [
      "The method has one dial, {term:tau}: the share of each row that may take that row's label.",
      cut,
      'A function called {term:tanh} scores those from 1 for the clearest cases, falling gradually to 0 at the line.',
    ],
    gist: `${cut} The function {term:tanh} scores them from 1 down to 0 at the line.`,
  };
}

export function noticeThreshold({ squashed, tau }: MarkedSample): string {
  if (tau === 0) return 'At τ = 0 every sample is cut.';
  return squashed > 0
    ? `The marked sample is kept, and scores ${probability(squashed)}.`
    : 'The marked sample lies right of the line, so it is cut, and scores 0.';
}

/** A product that works out by hand: the factors get as many digits as that takes. */
export function productOf(a: number, b: number): string {
  const product = fixed(a * b, 2);
  const worksOut = (digits: number) =>
    fixed(Number(a.toFixed(digits)) * Number(b.toFixed(digits)), 2) === product;
  const digits = [2, 3, 4, 5].find(worksOut) ?? 6;
  return `${fixed(a, digits)} × ${fixed(b, digits)} ≈ {strong:${product}}`;
}

export function tellChance({ client, scores, label, target, weight, squashed }: MarkedSample): Told {
  const [own, other] = [label, target].map((one) => `${formatCount(scores.counts[one])} of ${classTag(one)}`);
  const counts =
    label === target
      ? `The marked sample is of ${classTag(target)} already`
      : `${clientTag(client)} has ${own} and ${other}`;
  const chance = `Its {strong:chance of a new label} is tanh × ϖ: ${productOf(squashed, weight)}.`;
  return {
    title: 'Only to a class that is rarer here',
    text: [
      'The factor {term:varpi} (“varpi”) says how much rarer the new class is on this client, from 0 to 1.',
      `${counts}, so ${label === target ? 'it' : 'the marked sample'} has ϖ = ${fixed(weight, 2)}.`,
      chance,
    ],
    gist: `{term:varpi} says how much rarer the new class is on this client. The marked sample's chance of a new label is tanh × ϖ: ${productOf(squashed, weight)}.`,
  };
}

export function noticeChance({ label, target, weight, squashed }: MarkedSample): string {
  if (label === target)
    return `A sample of ${classTag(target)} cannot move to its own class, so its place stays empty.`;
  if (weight === 0)
    return `Here ${classTag(target)} is no rarer than ${classTag(label)}, so ϖ is 0 and its place stays empty.`;
  if (squashed === 0) return 'ϖ would let it move, but τ has cut it.';
  return weight < 0.5
    ? `Here ${classTag(target)} is only a little rarer than ${classTag(label)}, so ϖ is small.`
    : 'ϖ leaves this one most of its chance.';
}

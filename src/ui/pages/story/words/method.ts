/** The re-allocator, a step for each of its factors, told of one sample. */
import { quota } from '../../../../relabel/equations';
import { fixed, formatCount, plural, probability } from '../../../../text/format';
import { classTag, clientTag, type Told, tauWords } from '../../../../text/markup';
import type { Frame } from '../../../state/frame';
import { labellingAt } from '../../../state/labels';
import { isAtBorder, type MarkedSample, medianBelief } from '../facts/marked-sample';

const TINY_BELIEF = 0.05;
/** A z past this is unusual by any reading. */
const UNUSUAL_Z = 2;

export function tellBelief({ experiment }: Frame, marked: MarkedSample): Told {
  const { client, label, target, posterior, scores } = marked;
  const typical = medianBelief(marked);
  const ofMarked = `the marked one${isAtBorder(scores, marked.row, target) ? `, at the border of ${classTag(target)},` : ''} gets {strong:${probability(posterior)}}`;
  return {
    title: 'Which labels? Ask the shared model',
    text: [
      `With {term:FedReLa} each client picks its own flips, once, at round ${experiment.relabel.round}.`,
      `${clientTag(client)} asks the shared model how likely each of its samples is to be ${classTag(target)}, from 0 to 1: that belief is {term:Q}.`,
      `Of its ${plural(scores.counts[label], 'sample')} of ${classTag(label)} the middle one gets ${typical < TINY_BELIEF ? 'just ' : ''}${probability(typical)}, and ${ofMarked}.`,
    ],
    gist: `{term:Q} is the model's belief in ${classTag(target)}: the middle sample of ${classTag(label)} gets ${probability(typical)}, and ${ofMarked}.`,
  };
}

export function tellZ(_: Frame, { label, target, posterior, mean, z }: MarkedSample): Told {
  const how = z > UNUSUAL_Z ? 'far more' : z > 0 ? 'more' : 'no more';
  const verdict = `{strong:z = ${fixed(z, 1)}}: it looks ${how} like ${classTag(target)} than the average sample of ${classTag(label)} does`;
  return {
    title: 'Compare each sample with its own kind',
    text: [
      'A model that has seen little of a class tends to doubt it everywhere, so the size of Q says little by itself.',
      'The score {term:z} says how far a Q lies above the mean of the samples with the same label, in standard deviations.',
      `The marked sample's ${probability(posterior)}, against a mean of ${probability(mean)}, gives ${verdict}.`,
    ],
    gist: `Measured against its own kind, the marked sample has ${verdict}.`,
  };
}

export function tellThreshold(_: Frame, { client, scores, tau, z, threshold, squashed }: MarkedSample): Told {
  const rows = scores.labels.length;
  const passing = quota(tau, rows);
  const cut = `${tauWords(tau)} lets {strong:${passing > 0 ? formatCount(passing) : 'none'}} of the ${plural(rows, 'sample')} of ${clientTag(client)} through`;
  const fate = squashed > 0 ? `gets {strong:${fixed(squashed, 2)}}` : 'is not above it, and gets {strong:0}';
  return {
    title: 'τ keeps only the most unusual',
    text: [
      'The method has one dial, {term:tau}: the share of samples, from the highest z down, that may take the label.',
      `Here ${cut}, which puts the threshold {term:t} at ${fixed(threshold, 2)}.`,
      `Past it the curve {term:tanh} rises from 0 toward 1, so the clearest cases count most: the marked sample, at z = ${fixed(z, 1)}, ${fate}.`,
    ],
    gist: `${cut}, and the further one lies past the threshold, the more it counts.`,
  };
}

export function tellWeight(frame: Frame, marked: MarkedSample): Told {
  const { client, scores, label, newLabel, target, weight, squashed, rate, tau } = marked;
  const moves = labellingAt(frame, tau)?.moves ?? [];
  const ringed = moves.filter((move) => move.client === client && move.to === target).length;
  const counts = `${clientTag(client)} has ${formatCount(scores.counts[label])} of ${classTag(label)} and ${formatCount(scores.counts[target])} of ${classTag(target)}`;
  const fate = newLabel === label ? 'keeps its label' : `takes the false label of ${classTag(newLabel)}`;
  const rings = `${plural(ringed, 'sample')} here ${ringed === 1 ? 'is' : 'are'} re-labelled as ${classTag(target)}`;
  return {
    title: 'Labels move only toward a rarer class',
    text: [
      `The weight {term:varpi} (“varpi”) says how much rarer the new class is on this client, from 0 to 1: ${counts}, so {strong:ϖ = ${fixed(weight, 2)}}.`,
      `A sample's chance to change, {term:rho}, is its tanh times ϖ. The marked one's is ${fixed(squashed, 2)} × ${fixed(weight, 2)} ≈ ${fixed(rate, 2)}, and after a random draw it ${fate}; in all, ${rings}.`,
    ],
    gist: `${counts}, so {term:varpi} = ${fixed(weight, 2)} scales each chance, and after a random draw ${rings}.`,
  };
}

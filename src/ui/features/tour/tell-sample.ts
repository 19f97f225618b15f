/** The tour's words on the re-allocator, one step for each of its stages. */
import { median } from 'd3-array';
import { rowsByLabel } from '../../../math/arrays';
import { quota } from '../../../relabel/equations';
import { weigherOf } from '../../../relabel/rules';
import { fixed, formatCount, plural, probability, shortened } from '../../../text/format';
import type { Frame } from '../../state/frame';
import type { Subject } from './subject';
import { classNames, type Told } from './tell-run';

const TINY_POSTERIOR = 0.05;

function names({ population }: Frame, { client, label, decisive }: Subject) {
  return {
    client: `client ${shortened(population.clientNames[client], 16)}`,
    own: classNames(population, [label]),
    target: classNames(population, [decisive.target]),
  };
}

export function tellNoSubject({ scores, experiment }: Frame): Told {
  return scores
    ? { title: 'This client has no data', text: 'It sits out. Choose another among the clients.' }
    : {
        title: 'Waiting for the shared model',
        text: `The re-allocator starts work at round ${experiment.relabel.round}, and training has not got there yet.`,
      };
}

export function tellPosteriors(frame: Frame, subject: Subject): Told {
  const { client, own, target } = names(frame, subject);
  const { scores, label, decisive, sample } = subject;
  const rows = rowsByLabel(scores.labels, scores.classes)[label];
  const typical = median(rows, (row) => scores.posteriors[row * scores.classes + decisive.target]) ?? 0;
  const isTiny = typical < TINY_POSTERIOR;
  return {
    title: isTiny ? `The posteriors of ${target} are tiny` : 'The model gives its posteriors',
    text: `At round ${frame.experiment.relabel.round}, ${client} asks the shared model what each of its samples might be: that is Q. Over its ${plural(rows.length, 'sample')} of ${own}, the median chance of ${target} is ${probability(typical)}. Sample ${sample} gets ${probability(decisive.posterior)}.`,
  };
}

const WITHOUT_Z = 'This run is the ablation without z-scores';

export function tellZScores(frame: Frame, subject: Subject): Told {
  const { own, target } = names(frame, subject);
  const { posterior, mean, deviation, z } = subject.decisive;
  if (frame.experiment.relabel.rule === 'no-z') {
    return {
      title: 'Here z-scores are left out',
      text: `${WITHOUT_Z}. It uses sample ${subject.sample}'s Q of ${probability(posterior)} as it is; the full method would use its z of ${fixed(z, 2)}.`,
    };
  }
  return {
    title: 'z-scores reveal the borderline samples',
    text: `So compare each sample with those of the same label. Among ${own}, Q for ${target} has mean ${probability(mean)} and deviation ${probability(deviation)}. Sample ${subject.sample}'s ${probability(posterior)} gives z = ${fixed(z, 2)}: it looks ${z > 0 ? 'more' : 'no more'} like ${target} than the average ${own} does.`,
  };
}

export function tellThreshold(frame: Frame, subject: Subject): Told {
  const { client, target } = names(frame, subject);
  const { scores, tau, sample, decisive } = subject;
  if (frame.experiment.relabel.rule === 'no-z')
    return { title: 'Here τ does nothing', text: `${WITHOUT_Z}, so there is no threshold and no tanh.` };
  const [rows, z, threshold] = [scores.labels.length, fixed(decisive.z, 2), fixed(decisive.threshold, 2)];
  const passing = quota(tau, rows);
  const fate =
    decisive.squashed > 0
      ? `is above it, and tanh(z − t) turns the margin into ${fixed(decisive.squashed, 2)}`
      : 'is not above it, so it gets 0';
  return {
    title: 'τ and tanh choose among them',
    text: `τ = ${Number(tau.toFixed(2))}% lets ${passing > 0 ? `the top ${formatCount(passing)}` : 'none'} of ${client}'s ${plural(rows, 'sample')} through in each column. For ${target} that sets the threshold t = ${threshold}. Sample ${sample}'s z of ${z} ${fate}.`,
  };
}

export function tellWeight(frame: Frame, subject: Subject): Told {
  const { client, own, target } = names(frame, subject);
  const { scores, label, decisive, sample, stoppedBy } = subject;
  const { rule } = frame.experiment.relabel;
  const back = weigherOf(rule)(scores.weights, decisive.target, label);
  const weights = `ϖ is ${fixed(decisive.weight, 2)} from ${own} to ${target}, and ${fixed(back, 2)} back`;
  const won =
    rule === 'random'
      ? 'though this control gives the move to a sample picked by chance'
      : `so it becomes ${target}`;
  const fate = stoppedBy ? `it stays ${own}` : `the draw fires, ${won}`;
  const chance = `Sample ${sample}'s chance ρ comes to ${fixed(decisive.rate, 2)}, and ${fate}.`;
  if (rule === 'no-weight')
    return { title: 'Without ϖ, labels move both ways', text: `In this ablation ${weights}. ${chance}` };
  return {
    title: 'ϖ keeps the moves one-way',
    text: `A label may move only to a class that is rarer on its own client. On ${client}, ${own} has ${plural(scores.counts[label], 'sample')} and ${target} has ${formatCount(scores.counts[decisive.target])}, so ${weights}. ${chance}`,
  };
}

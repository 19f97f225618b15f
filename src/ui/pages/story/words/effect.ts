/** What new labels do: by whom they are chosen, and why they help. */

import { whyNoChange } from '../../../../experiment/findings/labels';
import { countMoves } from '../../../../experiment/results/moves';
import { between, type Contender, changeOn } from '../../../../experiment/training/contender';
import { goes, say } from '../../../../text/claim';
import { formatCount, percent, plural } from '../../../../text/format';
import { classTag, type Told } from '../../../../text/markup';
import type { Frame } from '../../../state/frame';
import { labellingAt } from '../../../state/labels';
import { pairingOf, type Sides } from '../facts/sides';
import { countsAfter, type Vote } from '../facts/vote';

export type Rivals = Record<'random' | 'fedrela', Contender>;

const group = (sides: Sides, side: 'rare' | 'common') =>
  `the ${side} class${sides[side].length > 1 ? 'es' : ''}`;

/** The rivals are left out until the reader has tried. */
export function tellFlips({ experiment }: Frame, sides: Sides, rivals?: Rivals): Told {
  const idea =
    'No one can conjure up rare samples, but a client can rig the vote: give a few common samples a rare label, knowing that it is false.';
  const [random, fedrela] = [rivals?.random, rivals?.fedrela].map((one) => one && changeOn(one, sides.rare));
  const results =
    random &&
    fedrela &&
    `Accuracy on ${group(sides, 'rare')} is ${percent(random.after)} if chance picks the samples, and ${percent(fedrela.after)} if the method {term:FedReLa} picks about as many.`;
  const strays =
    rivals?.fedrela.moves.some(({ to }) => !sides.rare.includes(to)) &&
    'Some of its labels are of a class that is rare only on some clients.';
  return {
    title: 'Re-label twenty samples yourself',
    text: results
      ? ['A client can rig the vote with a few labels that it knows to be false.', results, strays]
      : [
          idea,
          `The clients then really train again, from round ${experiment.relabel.round}, and are tested on true labels.`,
        ],
    gist: results ?? idea,
  };
}

export function noticeFlips(sides: Sides, own: Contender, rivals?: Rivals): string {
  const change = changeOn(own, sides.rare);
  if (!rivals || !change) return `Accuracy on ${group(sides, 'rare')} ${goes(change)}.`;
  const against = (rival: Contender, name: string) =>
    say(changeOn(between(rival, own), sides.rare), {
      rose: `better than ${name}`,
      fell: `worse than ${name}`,
      level: `the same as ${name}`,
      unclear: `about the same as ${name}`,
    });
  return `With ${plural(own.moves.length, 'label')} you reach ${percent(change.after)}: ${against(rivals.random, 'chance')}, and ${against(rivals.fedrela, 'FedReLa')}.`;
}

export function tellWhy(frame: Frame, sides: Sides, vote: Vote): Told {
  const moves = labellingAt(frame, frame.experiment.relabel.tau)?.moves ?? [];
  if (moves.length === 0) {
    const why = whyNoChange({ ...frame, moves: countMoves(moves, []) });
    return { title: 'With no new label, nothing moves', text: [why], gist: why };
  }
  const accuracy = changeOn(pairingOf(frame), sides.rare);
  const toRare = moves.filter(({ to }) => sides.rare.includes(to)).length;
  const kinds =
    moves.length === toRare
      ? ' of a rare class'
      : toRare === 0
        ? ', of a class that is rarer only on their own client'
        : `: ${formatCount(toRare)} a rare one, and the rest one that is rarer on their own client`;
  const after = countsAfter(vote, moves);
  const votes = (label: number) =>
    vote.counts[label] === after[label]
      ? `${classTag(label)} stays at ${formatCount(after[label])}`
      : `${classTag(label)} goes from ${formatCount(vote.counts[label])} to {strong:${formatCount(after[label])}}`;
  const ballot = `In the circle's vote, ${votes(vote.rare)}, and ${votes(vote.other)}.`;
  const result = `accuracy on ${group(sides, 'rare')} ${goes(accuracy)}`;
  return {
    title:
      accuracy?.trend === 'rose' && frame.picture.kind === 'plane'
        ? 'New labels move the boundary'
        : 'What the new labels do',
    text: [
      `A draw against each chance gives ${plural(moves.length, 'sample')} a new label${kinds}.`,
      ballot,
      `Training goes on as before, with nothing more sent, and ${result}.`,
    ],
    gist: `A draw against each chance gives ${plural(moves.length, 'sample')} a new label. Training goes on as before, and ${result}.`,
  };
}

export function noticeWhy(frame: Frame, sides: Sides): string {
  return `Accuracy on ${group(sides, 'common')} ${goes(changeOn(pairingOf(frame), sides.common))}.`;
}

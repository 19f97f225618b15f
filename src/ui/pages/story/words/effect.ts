/** What false labels do: by whom they are chosen, why they help, and what they cost. */

import { smallClients, whyNoChange } from '../../../../experiment/findings/labels';
import { countMoves } from '../../../../experiment/results/moves';
import { between, type Contender, changeOn } from '../../../../experiment/training/contender';
import { changeOf, goes, say } from '../../../../text/claim';
import { formatCount, percent, plural } from '../../../../text/format';
import { classTag, type Told, tauWords } from '../../../../text/markup';
import type { Frame } from '../../../state/frame';
import { labellingAt } from '../../../state/labels';
import type { Densities, Transect } from '../facts/densities';
import { pairingOf, type Sides, sideTag } from '../facts/sides';

/** Empty if any label changed. */
function whyNothing(frame: Frame): string {
  const moves = labellingAt(frame, frame.experiment.relabel.tau)?.moves ?? [];
  return whyNoChange({ ...frame, moves: countMoves(moves, []) });
}

export function tellFlips(
  { experiment }: Frame,
  { rare }: Sides,
  random?: Contender,
  fedrela?: Contender,
): Told {
  const results =
    random && fedrela
      ? `With ${plural(random.moves.length, 'flip')} at random, accuracy on ${classTag(rare)} ${goes(changeOn(random, rare))}; with the ${formatCount(fedrela.moves.length)} that {term:FedReLa} picks, it ${goes(changeOn(fedrela, rare))}.`
      : "Random flips, and FedReLa's, are being trained.";
  return {
    title: 'Flip twenty labels yourself',
    text: [
      'No one can conjure up rare samples, but a client can rig the vote: give a few other samples a rare label, knowing that it is false.',
      `The federation then really retrains, from round ${experiment.relabel.round}.`,
      results,
    ],
    gist:
      random && fedrela && changeOn(random, rare)
        ? `Give common samples a rare label: the rare classes then score ${percent(changeOn(random, rare)?.after)} if chance picks them, and ${percent(changeOn(fedrela, rare)?.after)} if {term:FedReLa} does.`
        : results,
  };
}

export function noticeFlips({ rare }: Sides, own: Contender, random: Contender, fedrela: Contender): string {
  const against = (rival: Contender, name: string) =>
    say(changeOn(between(rival, own), rare), {
      rose: `better than ${name}`,
      fell: `worse than ${name}`,
      level: `the same as ${name}`,
      unclear: `about the same as ${name}`,
      unknown: `not to be told from ${name}`,
    });
  return `With your ${plural(own.moves.length, 'flip')} it ${goes(changeOn(own, rare))}: ${against(random, 'chance')}, and ${against(fedrela, 'FedReLa')}.`;
}

export function tellWhy(frame: Frame, { common, rare }: Transect, before: Densities, after: Densities): Told {
  const { tau } = frame.experiment.relabel;
  const flipped =
    labellingAt(frame, tau)?.moves.filter(({ from, to }) => from === common && to === rare).length ?? 0;
  const share = changeOf(before.rareBeyond, after.rareBeyond);
  const accuracy = changeOn(pairingOf(frame), [rare]);
  const [from, to] = [before.crossing ?? Infinity, after.crossing ?? Infinity];
  const shift =
    to < from ? `moves toward ${classTag(common)}` : to > from ? `moves toward ${classTag(rare)}` : 'stays';
  const crossing = to === Infinity ? 'the curves do not cross' : `the crossing ${shift}`;
  const effect =
    flipped > 0
      ? `${plural(flipped, 'flip lowers', 'flips lower')} one curve and ${flipped === 1 ? 'raises' : 'raise'} the other`
      : 'no label flips between the two';
  const helps = share?.trend === 'rose' && accuracy?.trend === 'rose';
  return {
    title: helps ? 'False labels move the boundary back' : 'How false labels can move a boundary',
    text: [
      'A model puts its boundary about where two labels are equally frequent, and a rare label catches up only deep in its own ground.',
      whyNothing(frame) || `At ${tauWords(tau)}, ${effect}, and ${crossing}.`,
      `After retraining, accuracy on ${classTag(rare)}, tested against true labels, ${goes(accuracy)}.`,
    ],
    gist: `A boundary goes where two labels are equally frequent, and with ${plural(flipped, 'flip')} ${crossing}.`,
  };
}

export function tellCost(frame: Frame, sides: Sides, rival?: Contender): Told {
  const { rare, common, all } = sides;
  const own = pairingOf(frame);
  const [ofRare, ofCommon] = [rare, common].map((classes) => changeOn(own, classes));
  const trade = `At ${tauWords(frame.experiment.relabel.tau)}, accuracy on ${sideTag(sides, 'rare')} ${goes(ofRare)}, while on ${sideTag(sides, 'common')} it ${goes(ofCommon)}.`;
  const lead = rival && changeOn(between(own, rival), all);
  const verdict = say(lead, {
    rose: 'wins',
    fell: 'loses',
    level: 'ties',
    unclear: 'cannot be told apart from FedReLa',
  });
  return {
    title:
      ofRare?.trend === 'rose' && ofCommon?.trend === 'fell'
        ? 'τ trades common cases for rare ones'
        : 'What τ trades, and when it fails',
    text: [
      trade,
      whyNothing(frame) ||
        (ofRare?.trend !== 'rose' && smallClients(frame)) ||
        'The trade can fail: when τ overshoots, or when the model knows too little to find the border.',
      lead &&
        `A simpler {term:remedy}, balanced softmax, changes no label and here ${verdict}: ${percent(lead.after)} {term:overall}, against FedReLa's ${percent(lead.before)}.`,
    ],
    gist: trade,
  };
}

export function tellEnd(frame: Frame): Told {
  const { population, experiment } = frame;
  const changed = labellingAt(frame, experiment.relabel.tau)?.moves.length ?? 0;
  const overall = changeOn(pairingOf(frame), [...population.trainCounts.keys()]);
  const remedy = experiment.remedy.name === 'none' ? '' : ', a remedy was applied';
  const summary = `The clients changed ${plural(changed, 'label')} without sending anything for it${remedy}, and {term:overall} accuracy ${goes(overall)}.`;
  return {
    title: 'Where to go next',
    text: [
      summary,
      'That is one run on one set of data. Each lesson changes the scene to make one point, and in some of them FedReLa loses.',
    ],
    gist: summary,
  };
}

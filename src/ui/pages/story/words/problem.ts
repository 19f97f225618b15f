/** The first steps: what federated learning is, and why a rare class loses in it. */

import type { Accuracy } from '../../../../experiment/results/metrics';
import type { Population } from '../../../../experiment/setup/population';
import { changeOn } from '../../../../experiment/training/contender';
import { indices, sum } from '../../../../math/arrays';
import { changeOf, say } from '../../../../text/claim';
import { formatCount, percent, plural } from '../../../../text/format';
import { classTag, clientTag, type Told } from '../../../../text/markup';
import type { Frame } from '../../../state/frame';
import { pairingOf, type Sides, sidesOf, sideTag } from '../facts/sides';
import type { Vote } from '../facts/vote';

export function tellMotive({ population, picture }: Frame): Told {
  const { clientRows, trainCounts } = population;
  const rare = sidesOf(population)?.rare;
  const hospitals = plural(clientRows.length, 'hospital');
  const placed = picture.kind === 'plane' ? 'placed by two measurements and ' : '';
  const few =
    rare &&
    `${formatCount(sum(rare.map((label) => trainCounts[label])))} of ${formatCount(sum(trainCounts))} patients`;
  const rarity = rare
    ? `${classTag(rare)} ${rare.length > 1 ? 'are' : 'is'} {strong:rare}: ${few}`
    : 'here no class is rare';
  return {
    title:
      clientRows.length > 1 ? 'Hospitals may not pool their records' : 'A hospital that keeps its records',
    text: [
      `Imagine ${hospitals} in need of one model to diagnose patients, when no record may leave its building.`,
      `Each dot is a patient, a {strong:sample}, ${placed}coloured by the diagnosis on file, its {strong:label}.`,
      `Each diagnosis is a {strong:class}, and ${rarity}.`,
    ],
    gist: `No record may leave its hospital, and ${rarity}.`,
  };
}

export function tellAlone(frame: Frame, client: number, alone: Accuracy | undefined): Told {
  const { population, baseline } = frame;
  const counts = population.clientCounts[client];
  const absent = indices(counts.length).filter(
    (label) => counts[label] === 0 && population.trainCounts[label] > 0,
  );
  const holds = `${clientTag(client)} has ${plural(sum(counts), 'sample')}${absent.length > 0 ? `, and none of ${classTag(absent)}` : ''}`;
  const change = alone && changeOn({ population, before: alone, after: baseline }, indices(counts.length));
  const scores = change
    ? `Tested on new samples, its {term:overall} accuracy, the mean over classes, is ${percent(change.before)}; all clients together reach ${percent(change.after)}.`
    : `${clientTag(client)} has no result of its own yet.`;
  return {
    title: say(change, {
      rose: 'Alone, one hospital knows too little',
      fell: 'This hospital does better alone',
      level: 'This hospital does as well alone',
      unclear: 'This hospital does about as well alone',
      unknown: 'One hospital, alone',
    }),
    text: [
      'Whoever holds samples, as a hospital does, is called a {term:client}.',
      frame.picture.kind === 'plane'
        ? `A model draws {strong:boundaries} between the classes that it is shown, and ${holds}.`
        : `A model learns only from what it is shown: ${holds}.`,
      scores,
    ],
    gist: change
      ? `Whoever holds data is a {term:client}: alone, ${clientTag(client)} scores ${percent(change.before)} {term:overall}, and all together score ${percent(change.after)}.`
      : scores,
  };
}

export function noticeAlone(client: number, { perClass }: Accuracy): string {
  const missed = indices(perClass.length).filter((label) => perClass[label] === 0);
  return `Alone, ${clientTag(client)} gets ${missed.length > 0 ? `every test sample of ${classTag(missed)} wrong` : 'some test samples of every class right'}.`;
}

export function tellRound({ experiment, federation }: Frame): Told {
  const weights = formatCount(federation.deployment.plan.model.parameters);
  const who = experiment.clients.participation < 1 ? 'some of the clients' : 'every client';
  return {
    title: 'The model travels, and the data stays',
    text: [
      `In {term:federated:federated learning}, a {term:server} sends one model, a list of ${weights} numbers called {strong:weights}, to ${who}.`,
      'Each trains it a little on its own samples and sends it back, and the server merges the copies: that is a {term:round}.',
      'No sample or label is ever sent.',
    ],
    gist: 'In a round the server sends the weights out, the clients train them, and the server merges what comes back; no sample ever moves.',
  };
}

/** What the circle holds, as a sentence. */
export function tellVote({ trainCounts }: Population, { counts, rare, other }: Vote): string {
  if (counts[rare] === 0) return `The circle holds no ${sum(counts) > 0 ? 'rare ' : ''}sample.`;
  const share = (label: number) => (100 * counts[label]) / Math.max(trainCounts[label], 1);
  const [many, few] = [other, rare].map((label) => formatCount(counts[label]));
  if (counts[rare] >= counts[other])
    return `In the circle ${classTag(rare)} is not outvoted: it has ${plural(counts[rare], 'sample')} to the ${many} of ${classTag(other)}.`;
  const outvoted = `${classTag(other)} outvotes ${classTag(rare)} by {strong:${many} to ${few}}`;
  return changeOf(share(other), share(rare))?.trend === 'rose'
    ? `In the circle ${outvoted}, though the spot is more typical of the rare class.`
    : `In the circle ${outvoted}.`;
}

export function tellOutvoted(frame: Frame, sides: Sides, vote: Vote): Told {
  const { rare, common } = sides;
  const [ofRare, ofCommon] = [rare, common].map((classes) => changeOn(pairingOf(frame), classes)?.before);
  const gap = changeOf(ofCommon, ofRare);
  const lags = gap?.trend === 'fell';
  const scores = gap
    ? `gets ${percent(ofCommon)} of ${sideTag(sides, 'common')} right, ${lags ? 'but only' : 'and'} ${percent(ofRare)} of ${sideTag(sides, 'rare')}`
    : `cannot be scored on ${sideTag(sides, 'rare')}, for want of test samples`;
  return {
    title: lags
      ? 'A rare class is easily outvoted'
      : gap
        ? 'Here the rare class keeps up'
        : 'A rare class has few votes',
    text: [
      `After ${plural(frame.round, 'round')} the model ${scores}.`,
      'Training sides with most labels, so where classes overlap, the more frequent one tends to win.',
      tellVote(frame.population, vote),
    ],
    gist: `Where classes overlap the more frequent label tends to win, and the model ${scores}.`,
  };
}

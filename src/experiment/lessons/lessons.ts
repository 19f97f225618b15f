/** What each lesson shows and says. lessons.test.ts checks over seeds that each makes its point. */
import { sum } from '../../math/arrays';
import { goes, say } from '../../text/claim';
import { formatCount, percent, plural } from '../../text/format';
import { classTag, tauWords } from '../../text/markup';
import type { Measure } from '../setup/groups';
import { measuresOf } from '../setup/groups';
import { between, type Contender, changeOn, type Pairing } from '../training/contender';
import type { Lesson } from './lesson';
import type { LessonName } from './scenes';

/** The two moons' classes. */
const [COMMON, RARE] = [0, 1];
const [A, B] = [classTag(COMMON), classTag(RARE)];

function on(measure: Measure, pairing: Pairing) {
  return changeOn(
    pairing,
    measuresOf(pairing.population).find(({ name }) => name === measure)?.classes ?? [],
  );
}

const atTau = ({ experiment }: Contender) => `At ${tauWords(experiment.relabel.tau)}`;
const untreated = (contender: Contender): Pairing => ({ ...contender, after: contender.before });
const clientsIn = (moves: Contender['moves']) => new Set(moves.map(({ client }) => client)).size;

const toUnseen = ({ moves, population }: Contender) =>
  moves.filter(({ client, to }) => population.clientCounts[client][to] === 0 && to === RARE);
const fromRare = ({ moves }: Contender) => moves.filter(({ from }) => from === RARE);

export const LESSONS: Record<LessonName, Lesson> = {
  'rare-class': {
    title: 'A rare class',
    question: 'What does re-labelling buy, and at what price?',
    setting: `Two moons mirror each other, but ${B} has a twentieth of the samples of ${A}.`,
    cases: [{ title: 'FedReLa' }],
    finding: ([contender]) =>
      `${atTau(contender)}, ${formatCount(contender.moves.length)} of ${formatCount(sum(contender.population.trainCounts))} labels change: accuracy on the rare moon ${goes(on('minority', contender))}, and on the common one it ${goes(on('majority', contender))}.`,
    ask: 'Find the τ at which both moons score the same.',
  },
  'long-tail': {
    title: 'A long tail',
    question: 'Who gains when classes thin out by degrees?',
    setting: 'Each class has fewer samples than the one before, and no client is told which are rare.',
    cases: [{ title: 'FedReLa' }],
    finding: ([contender]) =>
      `${atTau(contender)}, accuracy on the rarest classes ${goes(on('tail', contender))}, and on the commonest it ${goes(on('head', contender))}.`,
    detail: ([contender]) => `On those between, it ${goes(on('medium', contender))}.`,
    ask: 'Raise τ, and see which group stops gaining first.',
  },
  absent: {
    title: 'Clients that lack the rare class',
    question: 'Can a client help a class that it has never seen?',
    setting: `The shared model knows ${B}, so any client can ask it which samples look like one. Oversampling needs a sample to copy.`,
    cases: [{ title: 'All clients' }],
    spotlight: toUnseen,
    finding([contender]) {
      const { clientCounts } = contender.population;
      const lacking = clientCounts.filter((counts) => counts[RARE] === 0).length;
      return `Of ${clientCounts.length} clients, ${lacking} have no sample of ${B}; at ${tauWords(contender.experiment.relabel.tau)} they make ${formatCount(toUnseen(contender).length)} of the ${plural(contender.moves.length, 'new label')}.`;
    },
    ask: 'Drag τ, and watch rings appear where no rare sample is.',
  },
  disagree: {
    title: 'Local and global imbalance disagree',
    question: 'What if the rare class is common on some clients?',
    setting: `A client goes by its own counts. If it holds more of rare ${B} than of ${A}, it re-labels the wrong way.`,
    cases: [{ title: 'All clients' }],
    spotlight: fromRare,
    finding([contender]) {
      const wrong = fromRare(contender);
      return `${atTau(contender)}, ${formatCount(wrong.length)} of ${plural(contender.moves.length, 'new label')} go the wrong way, on ${plural(clientsIn(wrong), 'client')}, and accuracy on ${B} ${goes(on('minority', contender))}.`;
    },
    ask: 'Drag τ: do the wrong-way labels ever take over?',
  },
  'no-z': {
    title: 'No z-scores',
    question: "Why not use the model's belief as it is?",
    setting:
      "If a sample's chance is just {term:Q} × {term:varpi}, the model's own bias against the rare classes decides how many labels they get.",
    cases: [{ title: 'Without z-scores' }, { title: 'FedReLa', changes: { 'relabel.rule': 'fedrela' } }],
    finding: ([ablated, full]) =>
      `Without z-scores, accuracy on the rare classes ${goes(on('minority', ablated))}; with them, at ${tauWords(full.experiment.relabel.tau)}, it ${goes(on('minority', full))}.`,
    ask: 'Only FedReLa has a τ. How small can it be and still win?',
  },
  harm: {
    title: 'Too much does harm',
    question: 'Can the boundary be pushed too far?',
    setting: 'The imbalance here is mild, three to one, so the boundary has only a little way to go.',
    cases: [{ title: 'FedReLa' }],
    showsTrade: true,
    finding([contender]) {
      const overall = on('overall', contender);
      const verdict = say(overall, {
        rose: 'the rare moon gains more than the common one loses',
        fell: 'the boundary overshoots, and the common moon loses more than the rare one gains',
        level: 'the two moons come out even',
        unclear: 'what one moon gains, the other about loses',
      });
      return `${atTau(contender)}, ${verdict}: {term:overall} accuracy ${goes(overall)}.`;
    },
    ask: 'Find the best τ. Could a client, with no balanced test set?',
  },
  'too-early': {
    title: 'Too early does harm',
    question: 'What if the model knows nothing yet?',
    setting: 'At round 0 an untrained model picks the samples, and their false labels stay for good.',
    cases: [{ title: 'At round 0' }, { title: 'At round 30', changes: { 'relabel.round': 30 } }],
    finding: ([early, late]) =>
      `${atTau(early)}, {term:overall} accuracy ${goes(on('overall', early))} when labels change at round 0; at round 30 it ${goes(on('overall', late))}.`,
    ask: 'Drag τ, and compare where the rings fall.',
  },
  rivals: {
    title: 'A simpler remedy',
    question: 'Is re-labelling the best that a client can do?',
    setting:
      'Balanced softmax changes no label: while it trains, each client just allows for its own class counts. Like FedReLa, it sends nothing extra.',
    cases: [
      { title: 'FedReLa' },
      { title: 'Balanced softmax', changes: { 'remedy.name': 'balanced-softmax', 'relabel.tau': 0 } },
      { title: 'Both', changes: { 'remedy.name': 'balanced-softmax' } },
    ],
    finding([fedrela, rival]) {
      const lead = on('overall', between(fedrela, rival));
      const verdict = say(lead, {
        rose: 'beats',
        fell: 'loses to',
        level: 'ties with',
        unclear: 'is about level with',
      });
      return `Balanced softmax ${verdict} FedReLa at ${tauWords(fedrela.experiment.relabel.tau)}: ${percent(lead?.after)} {term:overall}, against ${percent(lead?.before)}.`;
    },
    detail: ([, rival, both]) =>
      `With FedReLa added to it, its score ${goes(on('overall', between(rival, both)))}.`,
    ask: 'Is there a τ at which FedReLa catches up?',
  },
  privacy: {
    title: 'Clipping and noise',
    question: 'Who pays for privacy?',
    setting:
      'To hide any one client, DP-FedAvg cuts every update down to a set length and adds noise. This noise comes from the seed: it shows the cost, and gives no privacy.',
    cases: [
      { title: 'Neither', changes: { 'algorithm.clip': 1000, 'algorithm.noise': 0 } },
      { title: 'Clipping', changes: { 'algorithm.noise': 0 } },
      { title: 'Clipping and noise' },
    ],
    finding([open, , guarded]) {
      const cost = between(untreated(open), untreated(guarded));
      return `Under clipping and noise, accuracy on the rare moon ${goes(on('minority', cost))}; with FedReLa at ${tauWords(guarded.experiment.relabel.tau)} it then ${goes(on('minority', guarded))}.`;
    },
    detail([open, clipped, guarded]) {
      const common = on('majority', between(untreated(open), untreated(guarded)));
      return `Clipping alone leaves it at ${percent(clipped.before.groups.minority)}. Without FedReLa the common moon has ${percent(common?.before)} with neither, and ${percent(common?.after)} with both.`;
    },
    ask: 'Raise τ. How much of the loss can it win back?',
  },
};

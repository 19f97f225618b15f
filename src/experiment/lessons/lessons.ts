/** What each lesson shows and says. lessons.test.ts checks over seeds that each makes its point. */
import { sum } from '../../math/arrays';
import { goes } from '../../text/claim';
import { formatCount, plural } from '../../text/format';
import { classTag } from '../../text/markup';
import { between, type Contender, type Pairing } from '../training/contender';
import { type Lesson, on, tauOf } from './lesson';
import type { LessonName } from './scenes';

/** The two moons' classes. */
const [COMMON, RARE] = [0, 1];
const [A, B] = [classTag(COMMON), classTag(RARE)];

const untreated = (contender: Contender): Pairing => ({ ...contender, after: contender.before });

const toUnseen = ({ moves, population }: Contender) =>
  moves.filter(({ client, to }) => population.clientCounts[client][to] === 0 && to === RARE);
const fromRare = ({ moves }: Contender) => moves.filter(({ from }) => from === RARE);

/** Such as "12 of the 80 new labels". */
function shareOf(part: number, { moves }: Contender): string {
  if (moves.length === 1) return `${part === 1 ? 'the one' : 'no'} new label`;
  return `${part === 0 ? 'none' : formatCount(part)} of the ${plural(moves.length, 'new label')}`;
}

/** A finding that counts new labels has nothing to say where there are none. */
const whereLabelsChange =
  (finding: Lesson['finding']): Lesson['finding'] =>
  (contenders) =>
    contenders[0].moves.length > 0
      ? finding(contenders)
      : `At ${tauOf(contenders[0])} no label changes, so the model is the one without FedReLa.`;

export const LESSONS: Record<LessonName, Lesson> = {
  'long-tail': {
    title: 'Who gains when each class is rarer than the last?',
    cases: [{ title: 'A long tail' }],
    measures: ['tail', 'medium', 'head'],
    finding: whereLabelsChange(
      ([contender]) =>
        `No client is told which classes are rare, and accuracy on the rarest ${goes(on('tail', contender))}, while on the commonest it ${goes(on('head', contender))}.`,
    ),
    ask: 'Raise τ, and see which group stops gaining first.',
  },
  absent: {
    title: 'Can a client help a class that it has never seen?',
    cases: [{ title: 'All clients' }],
    measures: ['minority'],
    spotlight: toUnseen,
    finding: whereLabelsChange(([contender]) => {
      const holders = contender.population.clientCounts.filter((counts) => sum(counts) > 0);
      const lacking = holders.filter((counts) => counts[RARE] === 0).length;
      return `Any client can ask the shared model what looks like ${B}, so those with no sample of it (${lacking} of the ${holders.length} that hold data) make ${shareOf(toUnseen(contender).length, contender)}.`;
    }),
    ask: 'Drag τ, and watch rings appear where no rare sample is.',
  },
  disagree: {
    title: 'What if the rare class is common on some clients?',
    cases: [{ title: 'All clients' }],
    measures: ['minority'],
    spotlight: fromRare,
    finding: whereLabelsChange(
      ([contender]) =>
        `A client with more of rare ${B} than of ${A} re-labels the wrong way, which accounts for ${shareOf(fromRare(contender).length, contender)}, and accuracy on ${B} ${goes(on('minority', contender))}.`,
    ),
    ask: 'Drag τ. Do the wrong-way labels ever take over?',
  },
  'common-moves': {
    title: 'Do moves between common classes help?',
    cases: [
      { title: 'All moves' },
      { title: 'Those forbidden', changes: { 'relabel.veto': ['kind:between-common'] } },
    ],
    measures: ['minority', 'majority'],
    finding: whereLabelsChange(([all, vetoed]) => {
      const forbidding = between(all, vetoed);
      return `Clients go by their own counts, so moves between common classes make ${shareOf(all.moves.length - vetoed.moves.length, all)}; without them, accuracy on the rare classes ${goes(on('minority', forbidding))}, and on the common ones it ${goes(on('majority', forbidding))}.`;
    }),
    ask: 'Drag τ. No client could forbid them alone, as none knows which classes are common overall.',
  },
  'too-early': {
    title: 'What if the model knows nothing yet?',
    cases: [{ title: 'At round 0' }, { title: 'At round 30', changes: { 'relabel.round': 30 } }],
    measures: ['overall'],
    finding: whereLabelsChange(
      ([early, late]) =>
        `When an untrained model picks the samples, {term:overall} accuracy ${goes(on('overall', early))}; when a trained one does, it ${goes(on('overall', late))}.`,
    ),
    ask: 'Drag τ, and compare where the rings fall.',
  },
  privacy: {
    title: 'Who pays for privacy?',
    cases: [
      { title: 'Plain updates', changes: { 'algorithm.clip': 1000, 'algorithm.noise': 0 } },
      { title: 'Clipped and noisy' },
    ],
    measures: ['minority'],
    finding: ([open, guarded]) =>
      `When updates are clipped and given noise, as differential privacy asks, accuracy on the rare class ${goes(on('minority', between(untreated(open), untreated(guarded))))}; with FedReLa it then ${goes(on('minority', guarded))}.`,
    ask: 'Raise τ. How much does it win back? This noise comes from the seed, so it hides nothing.',
  },
};

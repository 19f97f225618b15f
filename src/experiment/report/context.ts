/** What a reader needs beside a result: the data, the training, and what the numbers do not show. */
import { ALGORITHMS } from '../../algorithms/registry';
import type { Dataset } from '../../data/dataset';
import { planInWords } from '../../data/planning/words';
import { quoted } from '../../data/tables/wording';
import { sum } from '../../math/arrays';
import { formatCount, listed, plural } from '../../text/format';
import { describeGroups } from '../findings/sites';
import type { Experiment } from '../settings/experiment';
import type { Population } from '../setup/population';

const MOST_CLIENTS_NAMED = 40;

export function describeTraining(
  { algorithm, training, relabel, seed }: Experiment,
  { clientRows }: Population,
): string {
  const clients = clientRows.filter(({ length }) => length > 0).length;
  return `${ALGORITHMS[algorithm.name].title} on ${plural(clients, 'client')} for ${plural(training.rounds, 'round')}, with each remedy from round ${relabel.round} on, and seed ${seed}.`;
}

/** A reader's notice may quote a cell, and a cell may be a person's name. So only the plan's own names stay. */
function withoutCells(notice: string, { classes, plan }: Dataset): string {
  if (!plan || /\bsheet, "/.test(notice)) return notice;
  const named = [...plan.files, ...plan.columns, ...plan.labels, ...(plan.clients ?? [])];
  const names = new Set([...classes, ...named.map(({ name }) => name)].map(quoted));
  return notice.replace(/".*?"(?=[\s,.:;)]|$)/g, (quote) => (names.has(quote) ? quote : '"…"'));
}

/** Counts and names only: no value of any sample. */
export function describeData({ dataset, trainCounts }: Population): string[] {
  const { title, classes, train, test, plan, clients, hasOwnTest, notices } = dataset;
  const unused = train.count - sum(trainCounts);
  return [
    `${title} has ${plural(classes.length, 'class', 'classes')}. The clients train on ${plural(sum(trainCounts), 'sample')}, and ${formatCount(test.count)} others are the test set${hasOwnTest ? ' that came with the data' : ''}.`,
    unused > 0 && `The settings for imbalance and clients leave out ${plural(unused, 'more sample')}.`,
    clients
      ? `The data names its own clients: ${listed(clients.names, MOST_CLIENTS_NAMED)}.`
      : 'The data names no clients, so its samples were dealt out to simulated ones.',
    ...new Set([...(plan ? planInWords(plan) : []), ...notices].map((said) => withoutCells(said, dataset))),
  ].filter((sentence) => typeof sentence === 'string');
}

export function describeLimits({ dataset }: Population): string[] {
  return [
    'This is one run. Its intervals say what other test samples might show, and not what another seed would.',
    describeGroups(dataset),
    'No interval is corrected for the others beside it, so about one line in twenty may look clear by chance.',
    'The estimate is made on samples that the models trained on, so it tends to be too high. Only its order is used.',
    'The rivals are not tuned, except for a strength that is chosen in the same way as τ.',
  ].filter(Boolean);
}

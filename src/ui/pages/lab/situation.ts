/** The whole situation in two sentences, for someone who has not read the paper. */
import type { Rule } from '../../../relabel/rules';
import { formatCount, listed, plural, shortened } from '../../../text/format';
import type { Run } from '../../state/frame';
import { rareClasses } from '../../state/selectors';

const TREATMENTS: Record<Rule, string> = {
  fedrela: "FedReLa has each client give a rarer class's label to a few samples that resemble it",
  'no-z': 'an ablation re-labels by the raw posteriors, without the z-scores of FedReLa',
  'no-weight': 'an ablation lets labels move to any class, without the weight ϖ of FedReLa',
  random: 'a control changes as many labels as FedReLa would, but on samples picked by chance',
};

export function describeSituation({
  population,
  experiment,
}: Pick<Run, 'population' | 'experiment'>): string {
  const { trainCounts, dataset, clientRows } = population;
  const rare = rareClasses(population);
  const names = listed(
    rare.map((label) => shortened(dataset.classes[label], 16)),
    3,
  );
  const rareCounts = rare.map((label) => trainCounts[label]);
  const range = [...new Set([Math.min(...rareCounts), Math.max(...rareCounts)])]
    .map(formatCount)
    .join(' to ');
  const sizes = `${range} samples against ${formatCount(Math.max(...trainCounts))}`;
  const clients = clientRows.filter((_, client) => !experiment.clients.off.includes(client)).length;
  const who =
    clients === 1 ? 'One client trains a network' : `${plural(clients, 'client')} train one network`;
  const problem =
    rare.length > 0
      ? `, and ${names} ${rare.length > 1 ? 'are' : 'is'} rare: ${sizes}`
      : ' on balanced classes';
  return `${who}${problem}. At round ${experiment.relabel.round}, ${TREATMENTS[experiment.relabel.rule]}.`;
}

/** The whole situation in one line, for someone who has not read the paper. */

import { focusOf } from '../../../experiment/findings/facts';
import { isRemedyAlone, methodName } from '../../../experiment/results/arm-name';
import { treatmentOf } from '../../../federation/treatment';
import type { Rule } from '../../../relabel/rules';
import { listed, plural } from '../../../text/format';
import type { Run } from '../../state/frame';

const FALSE_LABELS: Partial<Record<Rule, string>> = {
  fedrela: "FedReLa's false labels",
  'no-z': 'false labels without z-scores',
  'no-weight': 'false labels without ϖ',
  random: 'false labels picked by chance',
};

/** Longer names than this would push the line's question out of sight. */
const LONGEST_NAMES = 20;

/** A word such as “rare” or “no” would read as part of the sentence. */
const quoted = (name: string) => (name.length > 1 ? `“${name}”` : name);

function rarity({ population }: Pick<Run, 'population'>): string {
  const { title, classes } = focusOf(population);
  const { trainCounts } = population;
  if (title !== 'Rare')
    return 2 * Math.min(...trainCounts) > Math.max(...trainCounts)
      ? 'No class is rare.'
      : 'Classes differ in size.';
  const isOne = classes.length === 1;
  const names = listed(classes.map((label) => quoted(population.dataset.classes[label])));
  const who =
    names.length > LONGEST_NAMES
      ? plural(classes.length, 'class', 'classes')
      : `${isOne ? 'Class' : 'Classes'} ${names}`;
  return `${who} ${isOne ? 'is' : 'are'} rare.`;
}

export function describeSituation(run: Pick<Run, 'population' | 'experiment'>): string {
  const clients = run.population.clientRows.filter(
    (_, client) => !run.experiment.clients.off.includes(client),
  ).length;
  const who =
    clients === 1
      ? 'one client trains a model and never shares its data'
      : `${plural(clients, 'client')} train one model and never share their data`;
  const arm = treatmentOf(run.experiment);
  const cure = isRemedyAlone(arm)
    ? methodName(arm)
    : (FALSE_LABELS[arm.rule] ?? 'new labels by your formula');
  return `Federated learning: ${who}. ${rarity(run)} Can ${cure} help?`;
}

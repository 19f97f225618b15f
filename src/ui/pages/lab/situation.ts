/** The whole situation in one line, for someone who has not read the paper. */
import { isRemedyAlone, methodName } from '../../../experiment/arm-name';
import { focusOf } from '../../../experiment/findings/facts';
import { treatmentOf } from '../../../federation/treatment';
import { nameClasses } from '../../../text/class-names';
import { plural } from '../../../text/format';
import type { Run } from '../../state/frame';

/** Longer names than this would push the line's question out of sight. */
const LONGEST_NAMES = 18;

function rarity({ population }: Pick<Run, 'population'>): string {
  const { title, classes } = focusOf(population);
  const { trainCounts } = population;
  if (title !== 'Rare')
    return 2 * Math.min(...trainCounts) > Math.max(...trainCounts)
      ? 'No class is rare.'
      : 'Classes differ in size.';
  const names = nameClasses(population.dataset.classes, classes).replace(/^class(?=(es)? )/, 'Class');
  const who = names.length > LONGEST_NAMES ? plural(classes.length, 'class', 'classes') : names;
  return `${who} ${classes.length === 1 ? 'is' : 'are'} rare.`;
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
  const cure = isRemedyAlone(arm) ? methodName(arm) : 'false labels';
  return `Federated learning: ${who}. ${rarity(run)} Can ${cure} help?`;
}

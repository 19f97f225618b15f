import { rowsByLabel } from '../math/arrays';
import { shuffle } from '../math/random';
import type { RuleDefinition } from './rule';
import { fedrela } from './rule-fedrela';

export const random: RuleDefinition = {
  ...fedrela,
  title: 'Random samples',
  summary: 'As many moves between the same classes, but on samples picked by chance.',
  kind: 'control',
  reassign({ labels, classes }, drawn, chance) {
    const scattered = labels.slice();
    for (const rows of rowsByLabel(labels, classes)) {
      const targets = rows.map((row) => drawn[row]).filter((label) => label !== labels[rows[0]]);
      shuffle(rows, chance);
      targets.forEach((label, at) => {
        scattered[rows[at]] = label;
      });
    }
    return scattered;
  },
};

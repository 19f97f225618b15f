import { rowsByLabel } from '../../math/arrays';
import type { Remedy } from './remedy';

export const oversample: Remedy = {
  title: 'Oversampling',
  summary: 'Each client draws its batches so that all the classes that it has come up equally often.',
  // Each row's chance is in proportion to 1 / its class's count: a class by chance, then one of its rows.
  drawEpoch(labels, classes, random) {
    const present = rowsByLabel(labels, classes).filter((rows) => rows.length > 0);
    const pick = <Item>(items: Item[]) => items[Math.floor(random() * items.length)];
    return new Uint32Array(labels.length).map(() => pick(pick(present)));
  },
};

/** FedNova (Wang et al., 2020). */
import { sum } from '../math/arrays';
import type { Algorithm } from './algorithm';

/** aₖ: how many gradients' worth a turn moves, counting what momentum repeats. */
export function normaliser(steps: number, momentum: number): number {
  return (steps - (momentum * (1 - momentum ** steps)) / (1 - momentum)) / (1 - momentum);
}

export const fednova: Algorithm = {
  title: 'FedNova',
  summary:
    'A large client takes more steps, so under FedAvg it counts twice over: by its size and by how far it moved. FedNova divides each update by its number of steps before averaging.',
  parameters: {},
  defaults: {},
  create: () => ({
    scalars: (steps, { momentum }) => [normaliser(steps, momentum)],
    share: ({ samples, scalars }) => samples / scalars[0],
    stepSize(reports) {
      const total = sum(reports.map(({ samples }) => samples));
      const effectiveSteps = sum(reports.map(({ samples, scalars }) => samples * scalars[0])) / total;
      return effectiveSteps / total;
    },
  }),
};

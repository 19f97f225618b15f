/** FedNova (Wang et al., 2020). */
import { sum } from '../math/arrays';
import type { Algorithm } from './algorithm';

/** aₖ: how many gradients' worth a turn moves, counting what momentum repeats. */
export function normaliser(steps: number, momentum: number): number {
  return (steps - (momentum * (1 - momentum ** steps)) / (1 - momentum)) / (1 - momentum);
}

/** S = (Σ pₖ aₖ)(Σ pₖ / aₖ), the sum of the weights that the server gives its clients. It is 1 for equal steps. */
export function weightSum(clients: { samples: number; steps: number }[], momentum: number): number {
  const total = sum(clients.map(({ samples }) => samples));
  const meanOf = (power: number) =>
    sum(clients.map(({ samples, steps }) => samples * normaliser(steps, momentum) ** power)) / total;
  return meanOf(1) * meanOf(-1);
}

/** Past this, each round overshoots a steep direction by more than it corrects, whatever the learning rate. */
const SWINGING_SUM = 2;

export const fednova: Algorithm = {
  title: 'FedNova',
  summary:
    'A large client takes more steps, so under FedAvg it counts twice over: by its size and by how far it moved. FedNova divides each update by its number of steps before averaging.',
  parameters: {},
  defaults: {},
  // With less momentum a step goes less far, which the higher rate makes up for.
  sgd: { momentum: 0.5, learningRate: 0.05 },
  warning(clients, { momentum }) {
    const total = weightSum(clients, momentum);
    if (total <= SWINGING_SUM) return undefined;
    return `FedNova is likely to swing from round to round. The clients take such unequal numbers of steps that their weights in the average sum to ${total.toFixed(2)}, and past ${SWINGING_SUM} each round overshoots. Less momentum, more local epochs or a larger α lowers that sum; a lower learning rate does not.`;
  },
  create: () => ({
    reply: ({ steps, sgd }) => ({ scalars: [normaliser(steps, sgd.momentum)] }),
    share: ({ samples, scalars }) => samples / scalars[0],
    stepSize(reports) {
      const total = sum(reports.map(({ samples }) => samples));
      const effectiveSteps = sum(reports.map(({ samples, scalars }) => samples * scalars[0])) / total;
      return effectiveSteps / total;
    },
  }),
};

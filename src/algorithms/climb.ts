/** CLIMB (Shen et al., 2022): no client's loss should exceed the mean by more than a tolerance. */
import { clamp, indices, mean } from '../math/arrays';
import type { Algorithm } from './algorithm';

const DUAL_CAP = 100;

export const climb: Algorithm<{ dualStep: number; tolerance: number; period: number }> = {
  title: 'CLIMB',
  summary:
    'Every few rounds the server asks each client for its training loss. Clients that do worse than the mean, often those holding rare classes, get more weight in the average.',
  parameters: {
    dualStep: {
      kind: 'number',
      min: 0,
      max: 1000,
      label: 'Dual step',
      help: 'How fast a client with a high loss gains weight; it is divided by the number of clients.',
    },
    tolerance: {
      kind: 'number',
      min: 0,
      max: 10,
      label: 'Tolerance ε',
      help: "How far a client's mean loss may exceed the average before it gains weight.",
    },
    period: {
      kind: 'number',
      min: 1,
      max: 100,
      whole: true,
      label: 'Rounds between polls',
      help: 'How often the server asks for losses and changes the weights.',
    },
  },
  // The authors' step of 2 and tolerance of 0.01 apply to a sum of five batch means; ours to the mean.
  defaults: { dualStep: 10, tolerance: 0.002, period: 5 },
  create: ({ dualStep, tolerance, period }) => ({
    share: ({ client }, { shares }) => shares?.[client] ?? 1,
    stepSize: (reports) => 1 / reports.length,
    lossPoll: {
      isDue: (round) => round % period === 0,
      update(state, losses, clients) {
        const duals = indices(clients).map((client) => state.duals?.[client] ?? 0);
        const meanDual = mean([...losses.keys()].map((client) => duals[client]));
        const limit = mean([...losses.values()]) + tolerance;
        return {
          // As in the authors' code, the losses just polled first count in the next period.
          shares: duals.map((dual) => 1 + dual - meanDual),
          duals: duals.map((dual, client) => {
            const excess = (losses.get(client) ?? limit) - limit;
            return clamp(dual + (dualStep * excess) / losses.size, 0, DUAL_CAP);
          }),
        };
      },
    },
  }),
};

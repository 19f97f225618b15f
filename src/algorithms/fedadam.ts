/** FedAdam (Reddi et al., 2021), as Flower has it: both moments start at zero, and the rate is bias-corrected. */
import type { Algorithm } from './algorithm';

export const ADAM = { firstDecay: 0.9, secondDecay: 0.99, epsilon: 0.001 };

export const fedadam: Algorithm<{ serverRate: number }> = {
  title: 'FedAdam',
  summary:
    "The server treats the clients' mean update as a gradient, and steps by Adam. It gathers momentum over rounds, and gives each weight a step size of its own.",
  parameters: {
    serverRate: {
      kind: 'number',
      min: 0.0001,
      max: 10,
      label: 'Server rate',
      help: 'Roughly the most that the server moves any one weight in a round.',
    },
  },
  defaults: { serverRate: 0.03 },
  create: ({ serverRate }) => ({
    serverRule({ round, change }, state) {
      const { firstDecay, secondDecay, epsilon } = ADAM;
      // Flower counts rounds from 1, and adds one more.
      const count = round + 2;
      const rate = (serverRate * Math.sqrt(1 - secondDecay ** count)) / (1 - firstDecay ** count);
      const [first, second] = [new Float32Array(change.length), new Float32Array(change.length)];
      for (let i = 0; i < change.length; i++) {
        first[i] = firstDecay * (state.first?.[i] ?? 0) + (1 - firstDecay) * change[i];
        second[i] = secondDecay * (state.second?.[i] ?? 0) + (1 - secondDecay) * change[i] ** 2;
        change[i] = (rate * first[i]) / (Math.sqrt(second[i]) + epsilon);
      }
      return { first, second };
    },
  }),
};

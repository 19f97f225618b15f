import { withLab } from '../cli/node-lab';
import { finalWeights, largestDifference } from '../experiment/training/lab.testkit';
import { runRound } from '../federation/server';
import { createMethod } from './registry';

/** One round from `from`, with clients that answer as told: each moves the weights `to` a number or a list. */
export async function serverStep(
  choice,
  updates,
  { from = [1], trainable = from.length, server = {}, losses = [], round = 0, clients = 3 } = {},
) {
  const channel = {
    clientCount: clients,
    activeCount: clients,
    async *train() {
      for (const { to, ...update } of updates)
        yield { client: 0, samples: 1, scalars: [], ...update, weights: Float32Array.from([to].flat()) };
    },
    losses: async () => new Map(losses),
  };
  const settings = { method: createMethod(choice), seed: 0, participation: 1, trainable };
  return (await runRound({ round, weights: Float32Array.from(from), server }, settings, channel)).state;
}

/** How far apart two algorithms end. */
export const distance = (choices, other) =>
  withLab({ workers: 2 }, async (lab) =>
    largestDifference(await finalWeights(lab, choices), await finalWeights(lab, { ...choices, ...other })),
  );

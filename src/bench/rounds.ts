/** Whole federated rounds of the Fashion-MNIST example, each with its test. */
import { withLab } from '../cli/node-lab';
import { takeRows } from '../data/dataset';
import type { Choices } from '../experiment/settings/experiment';
import { resolve } from '../experiment/settings/schema';
import { type Federation, Fork } from '../experiment/training/federation';
import type { Lab } from '../experiment/training/lab';
import { sum } from '../math/arrays';
import { compare, type Goal, type Race, type Stopwatch, timed } from './compare';
import { findPytorch, NO_PYTORCH, type Script, startScript } from './pytorch';
import PYTORCH_ROUND from './round.py?raw';

export const FASHION: Choices = { 'data.source': 'fashion-mnist' };
const ROUNDS_A_TURN = 10;

export const prepare = (lab: Lab, choices: Choices) => lab.prepare(resolve(choices), 'simd');

/** Trains on from wherever the baseline stands, testing after every round as the page does. */
export function rounds({ baseline }: Federation, count = ROUNDS_A_TURN): Stopwatch {
  let end = 0;
  return timed(() => {
    end += count;
    return baseline.run(end, { testFrom: 0 });
  }, count);
}

const ARRANGEMENTS = [
  { name: 'one thread', processes: 1, threads: 1 },
  { name: 'two threads', processes: 1, threads: 2 },
  // The script forks, which Windows cannot.
  ...(process.platform === 'win32' ? [] : [{ name: 'two processes', processes: 2, threads: 1 }]),
];

async function startPeer(
  python: string,
  { processes, threads }: (typeof ARRANGEMENTS)[number],
  { population, deployment }: Federation,
): Promise<Script> {
  const { train, test } = population.dataset;
  const encode = ({ values, labels }: typeof test) => ({
    pixels: Buffer.from(values as Uint8Array).toString('base64'),
    labels: [...labels],
  });
  const clients = deployment.active.map((client) => encode(takeRows(train, population.clientRows[client])));
  const script = startScript(python, PYTORCH_ROUND, threads);
  await script.ask({ processes, threads, sgd: deployment.plan.sgd, clients, test: encode(test) });
  return script;
}

/** Against each way to use two cores. The goal holds for the peer's best. */
async function besidePytorch(federation: Federation, ours: Stopwatch): Promise<Race[]> {
  const goal: Goal = { work: 'Round, two workers', peer: 'PyTorch', reach: 1.25 };
  const pytorch = findPytorch();
  if (!pytorch) return [{ ...goal, skipped: NO_PYTORCH }];
  const races: Race[] = [];
  for (const arrangement of ARRANGEMENTS) {
    const script = await startPeer(pytorch.python, arrangement, federation);
    const peer = `PyTorch ${pytorch.version}, ${arrangement.name}`;
    races.push(
      await compare(
        { ...goal, peer },
        ours,
        timed(() => script.ask('round')),
      ).finally(script.close),
    );
  }
  return races;
}

/** The paper's Appendix B.1: Q, z, thresholds and the draw on every client, against one round. */
async function relabellingStep(lab: Lab, federation: Federation, round: Stopwatch): Promise<Race> {
  let forkRound = 0;
  const relabel = timed(async () => {
    // A fork of another round makes every client score its samples anew.
    const checkpoint = { ...(await federation.baseline.checkpointAt(ROUNDS_A_TURN)), round: ++forkRound };
    const fork = new Fork(federation, checkpoint, 'paper', lab.caches.branches);
    await fork.countRelabelled(fork.branch({ rule: 'fedrela', tau: 5 }));
  });
  return compare({ work: 'Re-labelling step', peer: 'one round' }, relabel, round);
}

/** What the machine allows: two federations that share nothing, each on one worker, against one alone. */
function ceiling(onOne: Stopwatch): Promise<Race> {
  return withLab({ workers: 1 }, (left) =>
    withLab({ workers: 1 }, async (right) => {
      const both = [rounds(await prepare(left, FASHION)), rounds(await prepare(right, FASHION))];
      const together = async () => Math.max(...(await Promise.all(both.map((measure) => measure())))) / 2;
      return compare({ work: 'Round, two federations at once', peer: 'one worker' }, together, onOne);
    }),
  );
}

export function compareRounds(): Promise<Race[]> {
  return withLab({ workers: 1 }, (single) =>
    withLab({ workers: 2 }, async (pair) => {
      const federation = await prepare(pair, FASHION);
      const onTwo = rounds(federation);
      const onOne = rounds(await prepare(single, FASHION));
      return [
        await compare({ work: 'Round, two workers', peer: 'one worker', reach: 1.7 }, onTwo, onOne),
        await ceiling(onOne),
        ...(await besidePytorch(federation, onTwo)),
        await relabellingStep(pair, federation, onTwo),
      ];
    }),
  );
}

/** The gradient steps in one branch of the default scene. */
export function defaultBranchSteps(): Promise<number> {
  const { training, relabel } = resolve({});
  return withLab({ workers: 1 }, async (lab) => {
    const steps = (await prepare(lab, {})).population.clientRows.map((rows) =>
      Math.ceil(rows.length / training.batchSize),
    );
    return sum(steps) * training.epochs * (training.rounds - relabel.round);
  });
}

/** Whole experiments on the engine that stacks its clients, here with tfjs's CPU backend in place of a GPU. */
import { expect, test } from 'vitest';
import { ALGORITHM_NAMES } from '../../algorithms/registry';
import { datasetLoader } from '../../cli/node-lab';
import { relativeError } from '../../engines/cases.testkit';
import { createSimdEngine } from '../../engines/simd/engine';
import { createOracle } from '../../engines/tfjs/cpu.testkit';
import { serveClients } from '../../federation/host';
import { WorkerPool } from '../../federation/pool';
import { LOCAL_REMEDY_NAMES } from '../../federation/remedies';
import { treatmentOf } from '../../federation/treatment';
import { Lab } from '../training/lab';
import { experimentOf } from '../training/lab.testkit';

const TINY = {
  'data.size': 30,
  'imbalance.ratio': 3,
  'clients.count': 4,
  'clients.alpha': 1,
  'model.hidden': [5],
  'training.batchSize': 8,
  'training.rounds': 3,
  'relabel.round': 2,
  'relabel.tau': 30,
};

/** The last weights of both arms, from one worker in this thread. It has no other engine to fall back on. */
async function trainOn(engine, create, choices) {
  const pool = new WorkerPool(1, () => {
    const { port1, port2 } = new MessageChannel();
    serveClients({ [engine]: create }, port2);
    return { endpoint: port1, terminate: () => port1.close() };
  });
  try {
    const experiment = experimentOf({ ...TINY, ...choices });
    const federation = await new Lab(pool, datasetLoader()).prepare(experiment, engine);
    const branch = (await federation.forkAt(2, 'paper')).branch(treatmentOf(experiment));
    return [await federation.baseline.weightsAt(3), await branch.weightsAt(3)];
  } finally {
    pool.close();
  }
}

test.each([
  ...ALGORITHM_NAMES.map((name) => ({ 'algorithm.name': name })),
  { 'algorithm.name': 'fedetf', 'algorithm.variant': 'fedrela' },
  ...LOCAL_REMEDY_NAMES.map((name) => ({ 'remedy.name': name })),
])('%j trains each round in one stack, and ends where SIMD does', async (choices) => {
  const jobs = [];
  const onJob = ({ sources }) => jobs.push({ clients: sources.length, trains: false });
  const onStep = () => Object.assign(jobs.at(-1), { trains: true });
  const actual = await trainOn('webgpu', () => createOracle({ onJob, onStep }), choices);
  const expected = await trainOn('simd', createSimdEngine, choices);
  // Two shared rounds, and one in each arm.
  expect(jobs.filter(({ trains }) => trains).map(({ clients }) => clients)).toEqual([4, 4, 4, 4]);
  expect(expected[1]).not.toEqual(expected[0]);
  for (const [arm, weights] of expected.entries())
    expect(relativeError(actual[arm], weights)).toBeLessThan(1e-4);
});

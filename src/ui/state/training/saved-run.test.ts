import { expect, test, vi } from 'vitest';
import { readLink } from '../../../experiment/settings/link';
import { resolve } from '../../../experiment/settings/schema';
import { RunSaver } from './saved-run';

const stored = vi.hoisted(() => ({
  version: 1,
  // As the first release wrote it. Never regenerate this.
  trial:
    '[{"seed":0,"data":{"source":"moons","size":1000,"spread":0.25,"classes":8,"points":"","file":"","hash":"","label":"","client":"","include":[],"exclude":[],"categorical":[],"header":"auto","decimal":"auto","encoding":"","sheet":"","testShare":0.25},"imbalance":{"kind":"step","ratio":20,"minority":[1]},"clients":{"count":10,"alpha":0.3,"participation":1,"off":[]},"model":{"kind":"mlp","hidden":[32,32],"filters":[8,16]},"algorithm":{"name":"moon","mu":5,"temperature":0.5,"projection":0}},{"epochs":1,"batchSize":32,"learningRate":0.05,"momentum":0.8,"weightDecay":0},"simd"]',
  baseline: {
    name: '[0,null,{"rule":"none"}]',
    accuracy: [{ overall: 50 }, { overall: 61 }, { overall: 72 }],
    traffic: [],
    checkpoint: { round: 2 },
  },
}));
vi.mock('../storage/storage', () => ({ readStored: async () => stored }));

test.each([
  ['version=1&data.source=moons&algorithm.name=moon&relabel.tau=9', [2]],
  ['version=2&data.source=moons&algorithm.name=moon&algorithm.mu=5&clients.split=cut', [2]],
  ['version=2&data.source=moons&algorithm.name=moon&algorithm.mu=5', []],
  ['version=1&data.source=moons&algorithm.name=moon&seed=1', []],
])('a run that version 1 saved goes on only under the same settings: %s', async (link, adopted) => {
  const run = { experiment: resolve(readLink(link).choices), federation: { deployment: { engine: 'simd' } } };
  const lineage = {
    start: 0,
    arm: { treatment: { rule: 'none' } },
    accuracy: [],
    traffic: [],
    adopt: vi.fn(),
  };
  (await RunSaver.open(run)).restore(lineage, run);
  expect(lineage.adopt.mock.calls.map(([{ round }]) => round)).toEqual(adopted);
});

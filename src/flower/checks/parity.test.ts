/** Flower and PyTorch are an engine that we did not write. Given the same work, they must give our numbers. */
import { copyFileSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { startScript } from '../../bench/pytorch';
import { cli, scratchFile } from '../../cli/cli.testkit';
import { writeFolder } from '../../cli/flower';
import { withLab } from '../../cli/node-lab';
import { experimentOf, SMALL } from '../../experiment/training/lab.testkit';
import { countLabels, indices } from '../../math/arrays';
import { randomStream } from '../../math/random';
import { reallocate } from '../../relabel';
import cases from '../../relabel/fixtures/reallocator-cases.json';
import { flowerApp } from '../files';
import { askPython, expectOurResults, PYTHON, savedWeights } from './flower.testkit';

const python = startScript(PYTHON, readFileSync('src/flower/checks/in_process.py', 'utf8'), 1);
afterAll(python.close);

const CLASSES = ['"); 1 / 0 #', "{x} %s\n'''\\", 'Grün \u001b[2J', 'never tested'];

/** Noisy colour pictures, not square, with a tint for each class, in groups. The last class has no test row. */
async function pictures() {
  const image = { height: 20, width: 17, channels: 3 };
  const random = randomStream(0, 'scene');
  const samples = (count, classes) => {
    const labels = Uint16Array.from(indices(count), (row) => row % classes);
    const tint = (at) => (at % 3 === labels[Math.floor(at / 1020)] ? 40 : 0);
    return {
      count,
      width: 1020,
      labels,
      values: new Uint8Array(count * 1020).map((_, at) => 200 * random() + tint(at)),
    };
  };
  const groups = (count, first) => Uint32Array.from(indices(count), () => first + 9 * random() ** 2);
  const train = samples(80, 4);
  return {
    title: '',
    classes: CLASSES,
    dataCounts: countLabels(train.labels, 4),
    train,
    test: samples(30, 3),
    rowGroups: { column: 'camera', ofSample: groups(80, 0), ofTestSample: groups(30, 10) },
    image,
    notices: [],
  };
}

const PICTURES = {
  'data.source': 'images',
  'imbalance.kind': 'step',
  'imbalance.minority': [1],
  'imbalance.ratio': 4,
  'clients.count': 3,
  'training.rounds': 2,
  'training.batchSize': 16,
  'training.learningRate': 0.01,
  'relabel.round': 1,
  'relabel.tau': 30,
};

const SOME_CLIENTS = { ...SMALL, 'clients.participation': 0.5, 'relabel.tau': 20 };

function onFlower(choices, check, prepare = () => {}) {
  return withLab({ workers: 1, load: pictures }, async (lab) => {
    const experiment = experimentOf(choices);
    const federation = await lab.prepare(experiment, 'simd');
    const folder = join(dirname(scratchFile('empty', '')), 'app');
    writeFolder(folder, await flowerApp(federation, experiment));
    prepare(folder);
    await check({ folder, federation, experiment, ...(await python.ask({ folder })) });
  });
}

test.each(
  Object.entries({
    FedAvg: SMALL,
    'a long tail, from round 0': {
      ...SMALL,
      'data.source': 'long-tail',
      'training.rounds': 3,
      'relabel.round': 0,
      seed: 2 ** 32 - 1,
    },
    'FedProx, with decay, two epochs and a client off': {
      ...SMALL,
      'algorithm.name': 'fedprox',
      'algorithm.mu': 0.5,
      'training.epochs': 2,
      'training.weightDecay': 0.01,
      'clients.off': [1],
      'relabel.variant': 'authors',
      'relabel.tau': 12.5,
    },
    'FedAdam, whose moments both arms inherit': { ...SMALL, 'algorithm.name': 'fedadam' },
    "DP-FedAvg's clipping and noise, over half of the clients": {
      ...SOME_CLIENTS,
      'algorithm.name': 'dp-fedavg',
      'algorithm.clip': 0.2,
    },
    'one client a round, who may have no data': {
      ...SOME_CLIENTS,
      'algorithm.name': 'fedadam',
      'clients.participation': 0.2,
      'clients.off': [0, 3],
    },
    'an MLP on pictures': { ...PICTURES, 'model.hidden': [8] },
    'a CNN, with crops and noise': {
      ...PICTURES,
      'model.kind': 'cnn',
      'training.augment': 'crop-flip',
      'algorithm.name': 'dp-fedavg',
    },
    'a ResNet, with crops': {
      ...PICTURES,
      'model.kind': 'resnet',
      'model.depth': 18,
      'model.width': 2,
      'training.augment': 'crop-flip',
    },
  }),
)("Flower's weights are ours to within rounding, and its tables the same: %s", (_, choices) =>
  onFlower(choices, async ({ error, folder, federation, experiment }) => {
    expect(error).toBeUndefined();
    await expectOurResults(folder, federation, experiment);
  }),
);

test('both arms send the same, and a client that missed the fork is also sent its model once', async () => {
  await onFlower({ ...SMALL, 'relabel.tau': 20 }, ({ turns }) => {
    // Five clients, for seven shared rounds and five in each arm.
    expect(turns).toHaveLength(5 * 17);
    expect(turns.slice(60)).toEqual(turns.slice(35, 60).map((turn) => ({ ...turn, relabel: true, tau: 20 })));
  });
  await onFlower(SOME_CLIENTS, ({ turns }) => {
    const [baseline, fedrela] = [turns.slice(21, 36), turns.slice(36)];
    const nodesOf = (some) => some.map(({ node }) => node);
    expect(nodesOf(fedrela)).toEqual(nodesOf(baseline));
    const missed = indices(5).filter((node) => !nodesOf(fedrela.slice(0, 3)).includes(node));
    expect(nodesOf(turns.filter(({ sent }) => sent.fork)).sort()).toEqual(missed);
  });
});

test('under partial participation and noise, τ = 0 is the baseline exactly', () =>
  onFlower({ ...SOME_CLIENTS, 'algorithm.name': 'dp-fedavg', 'relabel.tau': 0 }, ({ folder, turns }) => {
    expect(turns.filter(({ relabel }) => relabel)).toHaveLength(15);
    const [shared, baseline, fedrela] = savedWeights(folder);
    expect(fedrela).toEqual(baseline);
    expect(shared).not.toEqual(baseline);
  }));

test('a server that dies goes on from its last finished round, and ends with the same bits', () =>
  onFlower({ ...SOME_CLIENTS, 'algorithm.name': 'fedadam' }, async ({ folder, turns }) => {
    const results = join(folder, 'results');
    const read = (name) => readFileSync(join(results, name), 'utf8');
    const outcome = () => [
      savedWeights(folder),
      read('table.txt'),
      read('rounds.csv').replace(/,[\d.]+,(?=[\d.]+$)/gm),
    ];
    const unbroken = outcome();
    rmSync(results, { recursive: true });

    // A round has three turns. It dies in the shared rounds, the baseline, and FedReLa's third round.
    const which = (some) => some.map((turn) => [turn.node, turn['server-round'], turn.relabel]);
    let done = 0;
    for (const dieAfter of [10, 17, 19, undefined]) {
      const again = await python.ask({ folder, dieAfter });
      expect(again.error).toBe(dieAfter && 'The server died.');
      expect(which(again.turns)).toEqual(which(turns.slice(done, dieAfter && done + dieAfter)));
      done += 3 * Math.floor(dieAfter / 3);
    }
    expect(outcome()).toEqual(unbroken);
  }));

test('a checkpoint serves only the settings, data and code that made it', () =>
  onFlower({ ...SMALL, 'clients.count': 2, 'training.rounds': 3, 'relabel.round': 2 }, async ({ folder }) => {
    const turnsWith = async (settings = {}) => (await python.ask({ folder, settings })).turns.length;
    expect(await turnsWith()).toBe(0);
    expect(await turnsWith({ tau: 9 })).toBe(2);
    expect(await turnsWith({ variant: 'authors' })).toBe(2);
    expect(await turnsWith({ 'num-server-rounds': 4 })).toBe(8);
    expect(await turnsWith({ momentum: 0.1 })).toBe(8);

    const code = join(folder, 'fedrela_app', 'training.py');
    writeFileSync(code, `${readFileSync(code)}# Changed.\n`);
    expect(await turnsWith()).toBe(8);
    askPython(
      "kept = dict(numpy.load(sys.argv[1])); kept['x'] *= 2; numpy.savez(sys.argv[1], **kept); print(0)",
      join(folder, 'node-1', 'partition-1.npz'),
    );
    expect(await turnsWith()).toBe(8);

    const checkpoints = join(folder, 'results', 'checkpoints');
    for (const name of readdirSync(checkpoints)) truncateSync(join(checkpoints, name), 500);
    expect((await python.ask({ folder })).error).toMatch(/npz is damaged. Delete it/);
    expect((await python.ask({ folder, settings: { device: 'cuda:99' } })).error).toMatch(
      /cpu\), not cuda:99/,
    );
  }));

test.each([
  [
    /Two SuperNodes hold the same data/,
    {},
    (data) => copyFileSync(join(data, 'partition-0.npz'), join(data, 'partition-1.npz')),
  ],
  [/There is no .*test\.npz. Set data-dir/, {}, (data) => rmSync(join(data, 'test.npz'))],
  [/Training diverged/, { 'training.learningRate': 1000 }, () => {}],
])('a run that cannot be right stops, saying %s', (message, changes, spoil) =>
  onFlower(
    { ...SMALL, ...changes },
    ({ error }) => expect(error).toMatch(message),
    (folder) => spoil(join(folder, 'data')),
  ),
);

test("a seed gives fedrela.py the draws of our reallocate's", () => {
  const { posteriors, labels } = cases[0];
  const inputs = [0, 1, 2 ** 32 - 1].map((seed) => ({ posteriors, labels, tau: 50, seed }));
  const ours = inputs.map((input) => reallocate(input).labels);
  const code = `sys.path[0] = 'src/flower/app'; import fedrela; print([fedrela.reallocate(**each).labels.tolist() for each in json.loads(sys.argv[1])])`;
  expect(new Set(ours.map(String)).size).toBe(3);
  expect(askPython(code, JSON.stringify(inputs))).toEqual(ours);
});

test("given each client's rows, fedrela.py changes the labels that `relabel` does", () => {
  const random = randomStream(0, 'scene');
  const rows = indices(600).map(() => {
    const shares = indices(3).map(() => random());
    const total = shares[0] + shares[1] + shares[2];
    return [Math.floor(3 * random()), Math.floor(3 * random() ** 3), ...shares.map((share) => share / total)];
  });
  const file = scratchFile('outputs.csv', ['client,label,p0,p1,p2', ...rows].join('\n'));
  const { clients } = JSON.parse(cli('relabel', file, '--tau', '30', '--seed', '7', '--json').stdout);
  const ours = [];
  for (const { rows, labels } of clients) for (const [at, row] of rows.entries()) ours[row] = labels[at];

  const code = `sys.path[0] = 'src/flower/app'; from fedrela import reallocate
table = numpy.loadtxt(sys.argv[1], delimiter=',', skiprows=1); keyed, plain = numpy.zeros((2, len(table)))
for client in range(3):
    rows = numpy.flatnonzero(table[:, 0] == client)
    keyed[rows] = reallocate(table[rows, 2:], table[rows, 1], 30, seed=7, rows=rows).labels
    plain[rows] = reallocate(table[rows, 2:], table[rows, 1], 30, seed=7).labels
print([keyed.tolist(), plain.tolist()])`;
  const [keyed, plain] = askPython(code, file);
  expect(keyed).toEqual(ours);
  expect(plain).not.toEqual(ours);
});

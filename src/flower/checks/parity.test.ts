/** Flower and PyTorch are an engine that we did not write. Given the same work, they must give our numbers. */
import { copyFileSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { startScript } from '../../bench/pytorch';
import { scratchFile } from '../../cli/cli.testkit';
import { writeFolder } from '../../cli/flower';
import { withLab } from '../../cli/node-lab';
import { choiceOf } from '../../experiment/choosing/choice';
import { runTrials } from '../../experiment/choosing/trials';
import { experimentOf, SMALL } from '../../experiment/training/lab.testkit';
import { countLabels, indices } from '../../math/arrays';
import { randomStream } from '../../math/random';
import { flowerApp } from '../files';
import { askPython, expectOurResults, PYTHON, savedWeights } from './flower.testkit';

// A deep ResNet has so many units that one lies within rounding of ReLU's kink in most runs. The two engines
// then differ by that unit's whole gradient. So each channel starts firmly on or firmly off.
vi.mock('../../engines/model', async (original) => {
  const real = await original();
  const normsIn = (layers) =>
    layers.flatMap((layer) =>
      layer.kind === 'residual'
        ? normsIn([...layer.path, ...layer.shortcut])
        : layer.kind === 'norm-conv'
          ? layer
          : [],
    );
  const initialWeights = (model, random) => {
    const weights = real.initialWeights(model, random);
    for (const { scaleAt, biasAt, output } of normsIn(model.body))
      for (let channel = 0; channel < output.channels; channel++) {
        weights[scaleAt + channel] = 0.5;
        weights[biasAt + channel] = channel % 4 === 1 ? -3 : 3;
      }
    return weights;
  };
  return { ...real, initialWeights };
});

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
    rowGroups: { column: 'camera', ofTrainSample: groups(80, 0), ofTestSample: groups(30, 10) },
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
    'vetoes by kind and by move': {
      ...SOME_CLIENTS,
      'relabel.veto': ['kind:between-common', 'move:0-1'],
    },
    'a formula, under the authors’ draw': {
      ...SMALL,
      'relabel.rule': 'formula',
      'relabel.formula': '(z > t - 1) * (w > 0) * sqrt(z - 1) / -(-2) + q^2 * τ / 100',
      'relabel.variant': 'authors',
    },
    'the logit shift alone': { ...SMALL, 'remedy.name': 'shift', 'relabel.tau': 0 },
    'the logit shift for F1, beside an ablation': {
      ...SMALL,
      'remedy.name': 'shift',
      'remedy.goal': 'f1',
      'relabel.rule': 'no-weight',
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

test.each([
  ['balanced', {}],
  ['f1', { 'remedy.name': 'shift', 'relabel.veto': ['client:1'] }],
])('the app chooses τ as we do, for the goal %s', (goal, changes) => {
  const choices = { ...SOME_CLIENTS, 'training.rounds': 9, 'training.epochs': 2, ...changes };
  return onFlower(choices, async ({ folder, federation, experiment }) => {
    expect((await python.ask({ folder, settings: { choose: true, goal } })).error).toBeUndefined();
    const theirs = JSON.parse(readFileSync(join(folder, 'results', 'choice.json'), 'utf8'));
    const ours = choiceOf(await runTrials(federation, experiment), goal);
    const scores = ({ estimate, test }) => ({
      estimate: expect.closeTo(estimate, 6),
      test: expect.closeTo(test, 6),
    });
    expect(theirs).toMatchObject({
      goal,
      chosen: ours.chosen,
      candidates: ours.candidates.map((each) => ({ tau: each.tau, ...scores(each) })),
      rivals: ours.rivals.map((each) => ({ strength: each.strength, ...scores(each) })),
      fitsTrainingRows: ours.fitsTrainingRows,
    });
    const atChosen = experimentOf({ ...choices, 'relabel.tau': ours.chosen });
    expect(await expectOurResults(folder, federation, atChosen)).toMatch(`τ = ${ours.chosen} does best`);
  });
});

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
    expect(await turnsWith({ veto: 'client:0' })).toBe(2);
    expect(await turnsWith({ remedy: 'shift' })).toBe(0);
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

test('a setting that was changed to nonsense is named before anything is trained', () =>
  onFlower(
    { ...SMALL, 'training.rounds': 1, 'relabel.round': 0, 'relabel.rule': 'no-z' },
    async ({ folder }) => {
      for (const [settings, message] of [
        [{ device: 'cuda:99' }, /cpu\), not cuda:99/],
        [{ veto: 'move:1' }, /veto has 'move:1'/],
        [{ tau: 101 }, /tau must be a percentage/],
        [{ goal: 'recall' }, /goal must be balanced or f1, not recall/],
        [{ remedy: 'fedlc' }, /remedy must be none or shift/],
        [{ 'batch-size': 0 }, /batch-size must be at least 1/],
        [{ choose: true }, /τ plays no part in the rule “Without z-scores”/],
      ])
        expect(await python.ask({ folder, settings })).toEqual({
          turns: [],
          error: expect.stringMatching(message),
        });
    },
  ));

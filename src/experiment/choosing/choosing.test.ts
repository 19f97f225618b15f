import { expect, test } from 'vitest';
import { ALGORITHM_NAMES } from '../../algorithms/registry';
import { withLab } from '../../cli/node-lab';
import { takeRows } from '../../data/dataset';
import { generateScene } from '../../data/scenes';
import { goalScore } from '../../federation/goal';
import { tappedSpawner } from '../../federation/pool.testkit';
import { treatmentOf } from '../../federation/treatment';
import { argmax, indices, sum, toRows } from '../../math/arrays';
import { BASELINE, trainArms } from '../training/arms';
import { experimentOf, runWith, SMALL } from '../training/lab.testkit';
import { choiceOf } from './choice';
import { CANDIDATE_TAUS, roundsToChoose, runTrials } from './trials';

const trialsOf = (choices, options = {}, lab = {}) =>
  withLab({ workers: 2, ...lab }, async (lab) => {
    const experiment = experimentOf(choices);
    const federation = await lab.prepare(experiment, 'simd');
    return { federation, trials: await runTrials(federation, experiment, options) };
  });

test('the goals are those worked out by hand', () => {
  const confusion = [
    [8, 2, 0],
    [1, 1, 0],
    [0, 0, 0],
  ];
  expect(goalScore(confusion, 'balanced')).toBeCloseTo((80 + 50) / 2);
  expect(goalScore(confusion, 'f1')).toBeCloseTo(50 * (16 / 19 + 2 / 5));
  // Ten times the first class: [[80, 20], [1, 1]].
  expect(goalScore(confusion, 'f1', [100, 2, 7])).toBeCloseTo(50 * (160 / 181 + 2 / 23));
  expect(goalScore([[0]], 'f1')).toBeNull();
});

test("the clients' summed counts are those of testing on the training set, against its true labels", async () => {
  const settings = { ...SMALL, 'data.source': 'table', 'imbalance.kind': 'none' };
  const scene = generateScene({ source: 'blobs', size: 200, spread: 0.5, classes: 4 }, 0);
  const train = takeRows(
    scene.train,
    indices(800).filter((row) => scene.train.labels[row] % 2 === 0 || row % 10 < 2),
  );
  const { federation, trials } = await trialsOf(
    settings,
    {},
    { load: async () => ({ ...scene, train, test: train }) },
  );
  for (const { ownRows, tested } of [...trials.candidates, ...trials.rivals.balanced, ...trials.rivals.f1])
    expect(ownRows).toEqual(tested.confusion);
  expect(new Set(trials.candidates.map(({ ownRows }) => `${ownRows}`)).size).toBeGreaterThan(4);
  expect(choiceOf(trials, 'f1').classCounts).toEqual(federation.population.trainCounts);
});

test('the best estimate is chosen, each test score is that of a plain run, and the goal matters', async () => {
  const { trials } = await trialsOf({});
  const [balanced, f1] = ['balanced', 'f1'].map((goal) => choiceOf(trials, goal));
  for (const { candidates, chosen, warnings } of [balanced, f1]) {
    expect(candidates.map(({ tau }) => tau)).toEqual(CANDIDATE_TAUS);
    expect(chosen).toBe(CANDIDATE_TAUS[argmax(candidates.map(({ estimate }) => estimate))]);
    expect(warnings).toEqual([]);
  }
  expect(f1.chosen).toBeLessThan(balanced.chosen);
  const plain = await runWith();
  expect(balanced.candidates[0].test).toBeCloseTo(plain.baseline.overall, 10);
  expect(balanced.candidates[3].test).toBeCloseTo(plain.fedrela.overall, 10);
  for (const goal of ['balanced', 'f1']) {
    const { fedrela } = await runWith({ 'relabel.tau': 0, 'remedy.name': 'shift', 'remedy.goal': goal });
    const [{ strength, tested }] = trials.rivals[goal];
    expect(fedrela).toMatchObject({ strength, confusion: tested.confusion, relabelled: 0 });
    expect(fedrela.bytes.up).toBeGreaterThan(plain.baseline.bytes.up);
  }
});

test('each round is trained once, and each model costs one pass of the clients and is counted in bytes', async () => {
  let [rounds, up, replies] = [0, 0, 0];
  const onAnswer = (method, answer) => {
    for (const client of method === 'confusions' ? answer : []) {
      replies++;
      // The client's number, and a cell and a count for each entry. The shift's poll has a list for each strength.
      if (client.length === 1) up += 4 + 8 * client[0].cells.length;
    }
    return answer;
  };
  const spawn = tappedSpawner(() => ({ onAnswer }));
  const { federation, trials } = await trialsOf(SMALL, { onTrained: () => rounds++ }, { spawn });
  const { active, plan } = federation.deployment;
  expect(rounds).toBe(12 + 7 * 5);
  expect(roundsToChoose(experimentOf(SMALL))).toBe(rounds);
  expect(replies).toBe(9 * active.length);
  expect(trials.bytes).toEqual({ down: 8 * active.length * 4 * plan.model.parameters, up });
});

test('a network that fits its training rows is noticed', async () => {
  const { trials } = await trialsOf({
    ...{ 'data.size': 12, 'imbalance.ratio': 4, 'clients.count': 1, 'model.hidden': [48, 48] },
    ...{ 'training.epochs': 60, 'training.rounds': 20, 'training.momentum': 0.9 },
  });
  const { fitsTrainingRows, warnings, baseline } = choiceOf(trials, 'balanced');
  expect(baseline.estimate).toBe(100);
  expect(baseline.test).toBeLessThan(85);
  expect(fitsTrainingRows).toBe(true);
  expect(warnings).toEqual([expect.stringMatching(/says nothing/)]);
});

test.each([
  // Of 100 rows in each class: the baseline's hits, the candidate's, and whether that says nothing.
  [[100, 96], [98, 99], true],
  [[100, 92], [99, 99], false],
  [[100, 60], [80, 80], false],
])('a baseline with %j right beside a candidate with %j', (before, after, saysNothing) => {
  const [baseline, other] = [before, after].map(([first, second]) => {
    const ownRows = [
      [first, 100 - first],
      [100 - second, second],
    ];
    return { ownRows, tested: { confusion: ownRows } };
  });
  const candidates = [
    { tau: 0, ...baseline },
    { tau: 5, ...other },
  ];
  const trials = { baseline, candidates, rivals: { f1: [] }, diverged: { taus: [] } };
  expect(choiceOf(trials, 'f1').fitsTrainingRows).toBe(saysNothing);
});

test('a class of a few rows makes the estimate rough, and the choice says so', async () => {
  const { trials } = await trialsOf({ ...SMALL, 'imbalance.ratio': 40 });
  expect(choiceOf(trials, 'balanced').warnings).toEqual([expect.stringMatching(/only 5 training samples/)]);
});

test('a candidate that diverges is set aside, and a cancelled choice stops', async () => {
  const wild = {
    seed: 1,
    'data.size': 200,
    'training.learningRate': 7,
    'training.rounds': 8,
    'relabel.round': 0,
  };
  const { trials } = await trialsOf(wild);
  expect(trials.diverged.taus).toContain(50);
  expect(trials.candidates.length + trials.diverged.taus.length).toBe(8);
  expect(choiceOf(trials, 'f1').warnings.join()).toMatch(/diverged at τ = .*50/);

  const stop = new AbortController();
  let rounds = 0;
  const onTrained = () => ++rounds === 20 && stop.abort();
  await expect(trialsOf(SMALL, { signal: stop.signal, onTrained })).rejects.toMatchObject({
    name: 'AbortError',
  });
  expect(rounds).toBe(20);
});

test('under every algorithm the shift trains nothing, and lowers each logit by strength · log n', () =>
  withLab({ workers: 2 }, async (lab) => {
    const strengths = [];
    for (const name of ALGORITHM_NAMES) {
      const experiment = experimentOf({ ...SMALL, 'algorithm.name': name, 'remedy.name': 'shift' });
      const federation = await lab.prepare(experiment, 'simd');
      const { inspector, population } = federation;
      const plain = [BASELINE, { rule: 'fedrela', tau: 2 }];
      const { arms: bases } = await trainArms(federation, experiment, plain);
      const onTrained = () => expect.unreachable();
      const { arms } = await trainArms(
        federation,
        experiment,
        [0, 2].map((tau) => treatmentOf(experiment, tau)),
        { onTrained },
      );
      for (const [at, { lineage, accuracy }] of arms.entries()) {
        const models = [await bases[at].lineage.weightsAt(12), await lineage.weightsAt(12)];
        const { strength } = lineage.shifts[12];
        strengths.push(strength);
        const grid = { extent: { left: -2, right: 2, bottom: -2, top: 2 }, side: 3 };
        const [before, after] = await Promise.all(models.map((model) => inspector.gridLogits(model, grid)));
        expect([...after]).toEqual(
          [...before].map((logit, cell) =>
            expect.closeTo(logit - strength * Math.log(population.trainCounts[cell % 4]), 3),
          ),
        );
        const predicted = toRows(await inspector.testLogits(models[1]), 4).map((row) => argmax(row));
        const { labels } = population.dataset.test;
        expect(accuracy.overall).toBeCloseTo(
          (100 * sum(predicted.map((label, row) => Number(label === labels[row])))) / labels.length,
          8,
        );
      }
    }
    expect(strengths.filter((strength) => strength > 0).length).toBeGreaterThan(ALGORITHM_NAMES.length);
  }));

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withLab } from '../../cli/node-lab';
import { treatmentOf } from '../../federation/treatment';
import { randomStream } from '../../math/random';
import { rankingOf } from '../../pictures/precision-recall';
import { accuracyOf } from '../results/metrics';
import { pairArms } from '../results/outcome';
import { experimentOf } from '../training/lab.testkit';
import { faultsIn, rulesFor } from './checker.testkit';
import { describeFolds, describeSweep } from './comparisons';
import { focusOf } from './facts';
import { howManyToRare } from './labels';
import { describeRanking } from './ranking';
import { describeRareClasses } from './rare-classes';
import { describeRun, judgeRun } from './verdict';

const SETTINGS = fc.record({
  seed: fc.nat(1000),
  'data.source': fc.constantFrom('blobs', 'blobs', 'long-tail', 'moons'),
  'data.size': fc.constantFrom(40, 120),
  'imbalance.ratio': fc.constantFrom(1, 1.5, 3, 10, 30),
  'clients.count': fc.constantFrom(1, 4, 25),
  'clients.alpha': fc.constantFrom(0.1, 1000),
  'training.rounds': fc.constant(5),
  'relabel.round': fc.constantFrom(0, 3),
  'relabel.tau': fc.constantFrom(0, 0.5, 5, 30, 90),
  'relabel.rule': fc.constantFrom('fedrela', 'fedrela', 'fedrela', 'no-z', 'no-weight', 'random'),
  'remedy.name': fc.constantFrom('none', 'none', 'none', 'fedlc'),
});

/** Corners that chance seldom reaches: balanced classes, empty ones, and candidates that all have ϖ = 0 or lose their draw. */
const CORNERS = [
  { 'imbalance.kind': 'none' },
  { 'data.size': 10 },
  ...[0, 1, 2].map((seed) => ({ seed, 'imbalance.ratio': 1.1, 'clients.count': 1, 'relabel.tau': 0.7 })),
].map((corner) => ({ seed: 0, 'data.size': 40, 'training.rounds': 5, 'relabel.round': 3, ...corner }));

const scoreOf = ({ dataset, groups }, predicted) =>
  accuracyOf(Uint16Array.from(predicted), dataset.test.labels, dataset.classes.length, groups);

async function train(lab, experiment) {
  const federation = await lab.prepare(experiment, 'simd');
  const { population, inspector, baseline } = federation;
  const fork = await federation.forkAt(experiment.relabel.round, experiment.relabel.variant);
  const branch = fork.branch(treatmentOf(experiment));
  const models = await Promise.all(
    [baseline, branch].map((arm) => arm.weightsAt(experiment.training.rounds)),
  );
  const [before, after] = (await inspector.classifyTest(models)).map((predicted) => [...predicted]);
  const clients = [...(await inspector.labels(branch.arm))].map(([client, now]) => ({
    old: [...population.clientRows[client]].map((row) => population.dataset.train.labels[row]),
    now: [...now],
  }));
  const truth = [...population.dataset.test.labels];
  return { population, moves: await fork.movesIn(branch), clients, truth, before, after };
}

/** The same run on a few of its test rows, as a small table would have. */
function cutTo(run, share, random) {
  const kept = run.truth.map(() => random() < share);
  const [truth, before, after] = [run.truth, run.before, run.after].map((list) =>
    list.filter((_, row) => kept[row]),
  );
  const dataset = { ...run.population.dataset, test: { labels: Uint16Array.from(truth) } };
  return { ...run, truth, before, after, population: { ...run.population, dataset } };
}

function faultsOf(run, experiment, used) {
  const { population, moves } = run;
  const [before, after] = [run.before, run.after].map((predicted) => scoreOf(population, predicted));
  const facts = {
    experiment,
    population,
    moves,
    pairs: pairArms(population.dataset, before, after),
  };
  const { rule, tau, remedy } = treatmentOf(experiment);
  const names = population.dataset.classes;
  const rules = rulesFor({
    ...run,
    rival: run.before,
    names,
    focus: focusOf(population).classes,
    rule,
    tau,
    remedy,
  });
  const texts = [
    ...describeRun(facts),
    describeRareClasses(facts),
    howManyToRare(facts),
    judgeRun(facts, { arm: after, rivals: [{ remedy: 'fedlc', accuracy: before }] }).onRivals,
  ];
  return { rules, faults: texts.flatMap((text) => faultsIn(text, rules, used)) };
}

test('over many settings, no sentence contradicts the labels and predictions of its run', async () => {
  const [used, faults] = [new Set(), []];
  let rules = [];
  await withLab({ workers: 1 }, async (lab) => {
    for (const choices of [...fc.sample(SETTINGS, { seed: 1, numRuns: 70 }), ...CORNERS]) {
      const experiment = experimentOf(choices);
      const run = await train(lab, experiment);
      const random = randomStream(choices.seed, 'display');
      // Swapping the arms makes a loss of every gain.
      const versions = [run, { ...run, before: run.after, after: run.before }];
      for (const version of versions.flatMap((own) =>
        [0.3, 0.02, 0.002, 0].map((share) => cutTo(own, share, random)),
      )) {
        const checked = faultsOf(version, experiment, used);
        faults.push(...checked.faults);
        rules = checked.rules;
      }
    }
  });
  expect([...new Set(faults)].slice(0, 10)).toEqual([]);
  expect(rules.filter((_, at) => !used.has(at)).map(([pattern]) => String(pattern))).toEqual([]);
});

/** Class 1 is rare. A model is given as its hits on 200 rare test rows, and its false alarms on 1,000 common ones. */
const labels = Uint16Array.from({ length: 1200 }, (_, row) => Number(row < 200));
const population = {
  dataset: { classes: ['usual', 'rare'], test: { labels } },
  trainCounts: [1000, 20],
  groups: [
    { name: 'majority', classes: [0] },
    { name: 'minority', classes: [1] },
  ],
};
const model = (hits, alarms) =>
  scoreOf(
    population,
    labels.map((_, row) => Number(row < hits || (row >= 200 && row < 200 + alarms))),
  );

test('the checker catches a sentence that flatters', () => {
  const same = [...labels];
  const run = {
    truth: same,
    before: same,
    after: same,
    names: ['a', 'b'],
    focus: [1],
    rule: 'fedrela',
    tau: 5,
  };
  const rules = rulesFor({ ...run, clients: [{ old: [0, 0, 1], now: [0, 1, 1] }] });
  for (const text of [
    'FedReLa finds more of the rare class.',
    'False alarms fall from 6 to 0',
    'FedReLa wins.',
  ])
    expect(faultsIn(text, rules, new Set())).toHaveLength(1);
});

test('a τ is named only from a whole sweep, inside its range, and with its precision', () => {
  const sweepOf = (...models) => models.map((accuracy, at) => ({ tau: 25 * at, accuracy }));
  const peaked = sweepOf(model(81, 19), model(164, 236), model(170, 700));
  expect(describeSweep(population, peaked, [0, 25, 50])).toMatch(
    /^On the test set.*peaks at τ = 25%.*falls from 81.0% to 41.0%/,
  );
  expect(describeSweep(population, peaked, [0, 10, 25, 50])).toBe('');
  const rising = sweepOf(model(81, 19), model(164, 236), model(164, 237));
  expect(describeSweep(population, rising, [0, 25, 50])).toMatch(
    /^On the test set, no τ clearly beats the end of the range.*falls from 81.0% to 40.9%/,
  );
  const flat = sweepOf(model(81, 19), model(82, 19), model(20, 19));
  expect(describeSweep(population, flat, [0, 25, 50])).toMatch(/^On the test set, no τ clearly beats τ = 0%/);
});

test('folds are reported with their rows and their price', () => {
  expect(describeFolds(population, pairArms(population.dataset, model(81, 19), model(164, 236)), 5)).toMatch(
    /^Over 5 folds, on 200 rows of the rare class: 40.5% → 82.0% \(\+41.5; .*a clear gain. False alarms rise from 19 to 236/,
  );
});

test('a shifted threshold is told from a better ranking, and from a worse one', () => {
  const random = randomStream(0, 'display');
  const noise = Float32Array.from(labels, () => random() + random() + random() - 1.5);
  const ranking = (gap, shift, rows = 1200) =>
    rankingOf(noise.map((own, row) => own + gap * labels[row] + shift).slice(-rows), labels.slice(-rows), 1);
  const baseline = ranking(0.8, -1.2);
  const answer = (before, after) => describeRanking(before, after, 'It');
  expect(answer(baseline, ranking(0.8, -0.6))).toMatch(/^It moved the threshold, and does not clearly rank/);
  expect(answer(baseline, ranking(1.5, -1.2))).toMatch(/^It ranks better\. /);
  expect(answer(baseline, ranking(0.3, 0))).toMatch(/^It moved the threshold, and ranks worse/);
  expect(answer(baseline, ranking(1.5, -3))).toMatch(/^It ranks better, but finds no more/);
  expect(answer(ranking(0.8, -1, 1006), ranking(1.5, 0, 1006))).toBe(
    'Too few test rows to tell: this class has 6.',
  );
});

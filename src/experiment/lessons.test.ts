import { describe, expect, test } from 'vitest';
import { withLab } from '../cli/node-lab';
import { newLabels } from '../federation/treatment';
import { indices, sum } from '../math/arrays';
import { CHECKED_SEEDS, LESSONS, lessonInForce } from './lessons';
import { runExperiment } from './run';
import { resolve, validate } from './settings/schema';

/** Trains both arms, and gives FedReLa's gains and the labels that it changed. */
async function outcome(lab, choices) {
  const experiment = resolve(validate(choices));
  const { relabel, seed } = experiment;
  const federation = await lab.prepare(experiment, 'simd');
  const { baseline, fedrela } = await runExperiment(federation, experiment);
  const scores = await (await federation.forkAt(relabel.round, relabel.variant)).scores();
  const moves = [...scores].flatMap(([client, own]) =>
    [...newLabels(own, federation.population.clientRows[client], relabel, seed)]
      .map((to, row) => ({ client, from: own.labels[row], to, counts: own.counts }))
      .filter(({ from, to }) => from !== to),
  );
  expect(moves.length).toBe(fedrela.relabelled);
  const gain = { overall: fedrela.overall - baseline.overall };
  for (const group in baseline.groups) gain[group] = fedrela.groups[group] - baseline.groups[group];
  return { gain, moves, fedrela, ...federation.population };
}

/** What each lesson's sentence says. `run` takes changes to the lesson's settings. */
const CLAIMS = {
  async 'rare-class'(run) {
    const { gain, moves, trainCounts } = await run();
    expect(moves.length / sum(trainCounts)).toBeLessThan(0.04);
    expect(gain.minority).toBeGreaterThan(20);
    expect(gain.majority).toBeGreaterThan(-5);
  },
  async 'long-tail'(run) {
    const { gain } = await run();
    expect(gain.tail).toBeGreaterThan(5);
    expect(gain.medium).toBeGreaterThan(0);
    expect(gain.head).toBeGreaterThan(-5);
  },
  async absent(run, seed) {
    const { moves, clientCounts } = await run();
    expect(clientCounts.filter((counts) => counts[1] === 0).length).toBeGreaterThan(clientCounts.length / 2);
    const unseen = moves.filter(({ to, counts }) => to === 1 && counts[to] === 0);
    expect(unseen.length / moves.length).toBeGreaterThan(1 / 3);
    if (seed === 0) expect(unseen.map(({ client }) => client)).toContain(LESSONS.absent.client);
  },
  async disagree(run, seed) {
    const { gain, moves, trainCounts } = await run();
    const wrongWay = moves.filter(({ from }) => from === 1);
    expect(trainCounts[1]).toBeLessThan(trainCounts[0]);
    expect(wrongWay.length).toBeGreaterThan(0);
    if (seed === 0) expect(wrongWay.map(({ client }) => client)).toContain(LESSONS.disagree.client);
    for (const { counts } of wrongWay) expect(counts[1]).toBeGreaterThan(counts[0]);
    expect(wrongWay.length).toBeLessThan(moves.length / 2);
    expect(gain.minority).toBeGreaterThan(5);
  },
  async 'no-z'(run) {
    const [ablated, full] = [await run(), await run({ 'relabel.rule': 'fedrela' })];
    expect(ablated.gain.minority).toBeGreaterThan(0);
    expect(ablated.gain.minority).toBeLessThan(full.gain.minority / 2);
  },
  async harm(run) {
    const { gain, fedrela } = await run();
    // The moons mirror each other, so the ideal boundary gives both the same accuracy.
    expect(fedrela.groups.minority).toBeGreaterThan(fedrela.groups.majority + 5);
    expect(gain.minority).toBeGreaterThan(0);
    expect(gain.overall).toBeLessThan(0);
  },
  async 'too-early'(run) {
    expect((await run()).gain.overall).toBeLessThan(0);
    expect((await run({ 'relabel.round': 30 })).gain.overall).toBeGreaterThan(0);
  },
};

describe.each(Object.entries(LESSONS))('the lesson %s', (name, { choices, notice }) => {
  test.each(indices(CHECKED_SEEDS))('is true on seed %i', (seed) =>
    withLab({ workers: 1 }, (lab) =>
      CLAIMS[name]((changes) => outcome(lab, { ...choices, ...changes, seed }), seed),
    ),
  );

  test('names its τ', () => {
    expect(notice).toContain(`τ = ${resolve(choices).relabel.tau}%`);
  });
});

test('a lesson is in force only for the settings that were checked', () => {
  const inForce = (changes) => lessonInForce('harm', resolve({ ...LESSONS.harm.choices, ...changes }));
  expect(inForce({ seed: 4, 'relabel.tau': 1 })).toBe(LESSONS.harm);
  expect(inForce({ 'clients.split': 'cut' })).toBe(LESSONS.harm);
  expect(inForce({ seed: 5 })).toBeUndefined();
  expect(inForce({ 'clients.alpha': 1 })).toBeUndefined();
  expect(lessonInForce('constructor', resolve({}))).toBeUndefined();
});

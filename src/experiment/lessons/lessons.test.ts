import { describe, expect, test } from 'vitest';
import { withLab } from '../../cli/node-lab';
import { indices } from '../../math/arrays';
import { pooledBoundary } from '../../relabel/theory/lemmas';
import { readLink } from '../settings/link';
import { resolve, validate } from '../settings/schema';
import { findDoubling, markBalance, markDoubling, markPrediction, PREDICTIONS, worldAt } from './exercises';
import { runCases, trainerOf } from './lesson';
import { LESSONS } from './lessons';
import { expectSoundProse } from './prose.testkit';
import { isSceneOf, LESSON_NAMES, lessonNamed, SCENES } from './scenes';

const SEEDS = indices(5);

const score = (accuracy, measure) => (measure === 'overall' ? accuracy.overall : accuracy.groups[measure]);
const gain = ({ before, after }, measure) => score(after, measure) - score(before, measure);
const ends = ({ before, after }, measure) =>
  `from ${score(before, measure).toFixed(1)}% to ${score(after, measure).toFixed(1)}%`;

/** The point of each lesson, in the numbers of its cases and in its words. */
const POINTS = {
  'long-tail'([contender], said) {
    expect(gain(contender, 'tail')).toBeGreaterThan(5);
    expect(gain(contender, 'medium')).toBeGreaterThan(0);
    expect(gain(contender, 'head')).toBeGreaterThan(-5);
    expect(said).toContain(`rarest rises ${ends(contender, 'tail')}`);
  },
  absent([{ moves, population }], said) {
    const lacking = indices(20).filter(
      (client) => population.clientRows[client].length > 0 && population.clientCounts[client][1] === 0,
    );
    const holders = population.clientRows.filter((rows) => rows.length > 0);
    const unseen = moves.filter(({ client, to }) => to === 1 && lacking.includes(client));
    expect(lacking.length).toBeGreaterThan(holders.length / 3);
    expect(said).toContain(`(${lacking.length} of the ${holders.length} that hold data)`);
    expect(unseen.length / moves.length).toBeGreaterThan(1 / 3);
    expect(said).toContain(`make ${unseen.length} of the ${moves.length} new labels`);
  },
  disagree([contender], said) {
    const { trainCounts, clientCounts } = contender.population;
    const wrongWay = contender.moves.filter(({ from }) => from === 1);
    expect(trainCounts[1]).toBeLessThan(trainCounts[0]);
    expect(wrongWay.length).toBeGreaterThan(0);
    for (const { client } of wrongWay)
      expect(clientCounts[client][1]).toBeGreaterThan(clientCounts[client][0]);
    expect(wrongWay.length).toBeLessThan(contender.moves.length / 2);
    expect(gain(contender, 'minority')).toBeGreaterThan(5);
    expect(said).toContain(`accounts for ${wrongWay.length} of the ${contender.moves.length} new labels`);
  },
  'common-moves'([all, vetoed], said) {
    const isCommon = (label) => all.population.trainCounts[label] === 1000;
    const between = all.moves.filter(({ from, to }) => isCommon(from) && isCommon(to));
    expect(between.length).toBeGreaterThan(all.moves.length / 2);
    expect(vetoed.moves).toEqual(all.moves.filter((move) => !between.includes(move)));
    const forbidding = { before: all.after, after: vetoed.after };
    expect(gain(forbidding, 'minority')).toBeGreaterThan(0);
    expect(gain(forbidding, 'majority')).toBeGreaterThan(-3);
    expect(said).toContain(`make ${between.length.toLocaleString('en')} of the`);
    expect(said).toContain(ends(forbidding, 'minority'));
  },
  'too-early'([early, late], said) {
    expect(gain(early, 'overall')).toBeLessThan(0);
    expect(gain(late, 'overall')).toBeGreaterThan(0);
    expect(said).toContain('accuracy falls from');
  },
  privacy([open, guarded], said) {
    const cost = (contender, measure) => score(open.before, measure) - score(contender.before, measure);
    expect(cost(guarded, 'minority')).toBeGreaterThan(15);
    expect(cost(guarded, 'majority')).toBeLessThan(2);
    expect(gain(guarded, 'minority')).toBeGreaterThan(10);
    expect(guarded.after.groups.minority).toBeLessThan(open.after.groups.minority);
    expect(said).toMatch(/rare class falls .* then rises /);
    expect(JSON.stringify(LESSONS.privacy) + said).not.toContain('ε');
  },
};

const trainerFor = (lab, name, changes) => trainerOf(lab, validate({ ...SCENES[name], ...changes }), 'simd');
const contendersOf = (lab, name, changes) => runCases(LESSONS[name], trainerFor(lab, name, changes));

describe.each(LESSON_NAMES)('the lesson %s', (name) => {
  test('makes its point on seeds 0 to 4, and is one sound sentence at any τ', () =>
    withLab({ workers: 1 }, async (lab) => {
      for (const seed of SEEDS) {
        const contenders = await contendersOf(lab, name, { seed });
        POINTS[name](contenders, LESSONS[name].finding(contenders));
      }
      for (const tau of [0, 0.1, 0.5, 50]) {
        const contenders = await contendersOf(lab, name, { seed: 4, 'relabel.tau': tau });
        const said = LESSONS[name].finding(contenders);
        expectSoundProse([said]);
        expect(said).not.toMatch(/\. /);
        if (contenders[0].moves.length === 0) expect(said).toMatch(/no label changes|stays at/);
      }
    }));
});

describe('an exercise is marked by the run', () => {
  const outcomeOn = async (lab, name, seed = 0) => {
    const contenders = await runCases(PREDICTIONS[name], trainerFor(lab, name, { seed }));
    const rightOnes = indices(3).filter(
      (guess) => markPrediction(PREDICTIONS[name], contenders, guess).isRight,
    );
    expectSoundProse([PREDICTIONS[name].question(contenders), PREDICTIONS[name].outcome(contenders).answer]);
    return {
      gains: contenders.map((one) => gain(one, 'minority')),
      right: rightOnes.map((at) => PREDICTIONS[name].options[at]),
    };
  };

  test('predictions', () =>
    withLab({ workers: 1 }, async (lab) => {
      for (const seed of indices(3)) {
        const random = await outcomeOn(lab, 'random', seed);
        expect(random.gains[1]).toBeLessThan(random.gains[0] / 2);
        if (random.gains[1] <= 0) expect(random.right).toEqual(['Not at all']);
        const ablated = await outcomeOn(lab, 'no-z', seed);
        expect(ablated.gains[1]).toBeGreaterThan(0);
        expect(ablated.gains[1]).toBeLessThan(ablated.gains[0] / 2);
        expect(ablated.right).toEqual(['Less']);
      }
      const { gains, right } = await outcomeOn(lab, 'too-rare');
      expect(new Set(gains.slice(1).map((points) => points >= 5))).toEqual(new Set([true, false]));
      expect(right).toEqual(['In some']);
    }));

  test('the smallest τ that doubles', () =>
    withLab({ workers: 1 }, async (lab) => {
      const train = trainerFor(lab, 'few-labels');
      const smallest = await findDoubling(train);
      const runs = [];
      for (const tau of indices(5)) runs.push(await train({ changes: { 'relabel.tau': tau } }));
      const first = runs.findIndex(
        ({ before, after }) => after.groups.minority >= 2 * before.groups.minority,
      );
      expect(first).toBeGreaterThan(0);
      expect(runs.map((own) => markDoubling(own, smallest).isRight)).toEqual(
        runs.map((_, tau) => tau === first),
      );
      expect(markDoubling(runs[1], undefined).isRight).toBe(false);
    }));

  test('the ρ that puts the boundary at 0', () => {
    const notches = indices(50).map((notch) => notch / 100);
    const right = notches.filter((rho) => markBalance(rho).isRight);
    const sides = right.map((rho) => Math.sign(pooledBoundary(worldAt(rho))));
    expect([right, sides]).toEqual([
      [0.47, 0.48],
      [1, -1],
    ]);
  });
});

test('a lesson speaks of its own scene, at any τ and seed, and in a link of version 1', () => {
  const isAbsent = (changes) => isSceneOf('absent', resolve({ ...SCENES.absent, ...changes }));
  expect(isAbsent({ seed: 40, 'relabel.tau': 1 })).toBe(true);
  expect(isAbsent({ 'clients.alpha': 1 })).toBe(false);
  expect(isSceneOf('no-z', resolve(readLink('#version=1&relabel.rule=no-z').choices))).toBe(true);
  expect(lessonNamed('constructor')).toBeUndefined();
});

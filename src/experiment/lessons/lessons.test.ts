import { describe, expect, test } from 'vitest';
import { withLab } from '../../cli/node-lab';
import { indices, sum } from '../../math/arrays';
import { readLink } from '../settings/link';
import { resolve, validate } from '../settings/schema';
import { runCases } from './lesson';
import { LESSONS } from './lessons';
import { isSceneOf, LESSON_NAMES, lessonNamed, SCENES } from './scenes';

const SEEDS = indices(5);

const score = (accuracy, measure) => (measure === 'overall' ? accuracy.overall : accuracy.groups[measure]);
const gain = ({ before, after }, measure) => score(after, measure) - score(before, measure);
const ends = ({ before, after }, measure) =>
  `from ${score(before, measure).toFixed(1)}% to ${score(after, measure).toFixed(1)}%`;

/** The point of each lesson, in the numbers of its cases and in its words. */
const POINTS = {
  'rare-class'([contender], said) {
    expect(contender.moves.length / sum(contender.population.trainCounts)).toBeLessThan(0.04);
    expect(gain(contender, 'minority')).toBeGreaterThan(20);
    expect(gain(contender, 'majority')).toBeGreaterThan(-5);
    expect(said).toContain(`rare moon rises ${ends(contender, 'minority')}`);
  },
  'long-tail'([contender], said) {
    expect(gain(contender, 'tail')).toBeGreaterThan(5);
    expect(gain(contender, 'medium')).toBeGreaterThan(0);
    expect(gain(contender, 'head')).toBeGreaterThan(-5);
    expect(said).toContain('rarest classes rises');
  },
  absent([{ moves, population }], said) {
    const lacking = indices(20).filter((client) => population.clientCounts[client][1] === 0);
    const unseen = moves.filter(({ client, to }) => to === 1 && lacking.includes(client));
    expect(lacking.length).toBeGreaterThan(10);
    expect(unseen.length / moves.length).toBeGreaterThan(1 / 3);
    expect(said).toContain(`they make ${unseen.length} of the ${moves.length} new labels`);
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
    expect(said).toContain(`${wrongWay.length} of ${contender.moves.length} new labels go the wrong way`);
  },
  'no-z'([ablated, full], said) {
    expect(gain(ablated, 'minority')).toBeGreaterThan(0);
    expect(gain(ablated, 'minority')).toBeLessThan(gain(full, 'minority') / 2);
    expect(said).toMatch(/Without z-scores.* rises .*with them.* rises /);
  },
  harm([contender], said) {
    // The moons mirror each other, so the best boundary gives both the same accuracy.
    expect(contender.after.groups.minority).toBeGreaterThan(contender.after.groups.majority + 5);
    expect(gain(contender, 'minority')).toBeGreaterThan(0);
    expect(gain(contender, 'overall')).toBeLessThan(0);
    expect(said).toMatch(/overshoots|could be chance/);
  },
  'too-early'([early, late], said) {
    expect(gain(early, 'overall')).toBeLessThan(0);
    expect(gain(late, 'overall')).toBeGreaterThan(0);
    expect(said).toContain('accuracy falls from');
  },
  rivals([fedrela, rival, both], said) {
    expect(rival.moves).toEqual([]);
    expect(both.moves).toEqual(fedrela.moves);
    expect(rival.after.overall).toBeGreaterThan(fedrela.after.overall);
    expect(both.after.overall).toBeGreaterThan(fedrela.after.overall);
    // FedReLa adds ten points to the remedy on one seed and nothing on another, but it never costs one.
    expect(both.after.overall).toBeGreaterThan(rival.after.overall - 1);
    expect(said).toMatch(/Balanced softmax (beats|is about level with) FedReLa/);
  },
  privacy([open, clipped, guarded], said) {
    const cost = (contender, measure) => score(open.before, measure) - score(contender.before, measure);
    expect(cost(guarded, 'minority')).toBeGreaterThan(15);
    expect(cost(guarded, 'majority')).toBeLessThan(2);
    expect(cost(clipped, 'minority')).toBeGreaterThan(cost(guarded, 'minority') / 2);
    expect(gain(guarded, 'minority')).toBeGreaterThan(10);
    expect(guarded.after.groups.minority).toBeLessThan(open.after.groups.minority);
    expect(said).toMatch(/rare moon falls .* then rises /);
    expect(JSON.stringify(LESSONS.privacy) + said).not.toContain('ε');
  },
};

const contendersOf = (lab, name, changes) =>
  runCases(lab, LESSONS[name], validate({ ...SCENES[name], ...changes }), 'simd');

describe.each(LESSON_NAMES)('the lesson %s', (name) => {
  test('makes its point on seeds 0 to 4', () =>
    withLab({ workers: 1 }, async (lab) => {
      for (const seed of SEEDS) {
        const contenders = await contendersOf(lab, name, { seed });
        POINTS[name](contenders, LESSONS[name].finding(contenders));
      }
    }));
});

test("a lesson's sentence follows τ", () =>
  withLab({ workers: 1 }, async (lab) => {
    const at = async (tau) => LESSONS.harm.finding(await contendersOf(lab, 'harm', { 'relabel.tau': tau }));
    expect(await at(50)).toMatch(/^At τ = 50%, the boundary overshoots.* falls from/);
    expect(await at(0)).toMatch(/^At τ = 0%, the two moons come out even.* stays at/);
  }));

test('a lesson speaks of its own scene, at any τ and seed, and in a link of version 1', () => {
  const isHarm = (changes) => isSceneOf('harm', resolve({ ...SCENES.harm, ...changes }));
  expect(isHarm({ seed: 40, 'relabel.tau': 1 })).toBe(true);
  expect(isHarm({ 'clients.alpha': 1 })).toBe(false);
  expect(isSceneOf('no-z', resolve(readLink('#version=1&relabel.rule=no-z').choices))).toBe(true);
  expect(lessonNamed('constructor')).toBeUndefined();
});

import { pairs } from 'd3-array';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withLab } from '../../../cli/node-lab';
import { runTrials } from '../../../experiment/choosing/trials';
import { trainerOf } from '../../../experiment/lessons/lesson';
import { expectSoundProse } from '../../../experiment/lessons/prose.testkit';
import { HARM_SCENE } from '../../../experiment/lessons/scenes';
import { decisionOf } from '../../../experiment/report/decision';
import { runContender } from '../../../experiment/training/contender';
import { experimentOf, SMALL } from '../../../experiment/training/lab.testkit';
import { trainAlone } from '../../../experiment/training/train-alone';
import { indices, mean, toRows } from '../../../math/arrays';
import { readMarkup } from '../../../text/markup';
import { modelsAt, planePicture } from '../../state/training/pictures';
import { readView } from '../../state/view';
import { byHand, fedrelaWithFewFlips, possibleFlips, randomFlips, readFlips } from './facts/flips';
import { groundOf } from './facts/ground';
import { countKept, exampleOf, markedSampleOf, nextPeer, struckRow } from './facts/marked-sample';
import { sidesOf } from './facts/sides';
import { contestedPoint, countsAfter, voteAt } from './facts/vote';
import { noticeHarm, tellChoice, tellHarm } from './words/decision';
import { noticeFlips, noticeWhy, tellFlips, tellWhy } from './words/effect';
import * as method from './words/method';
import { noticeAlone, tellAlone, tellMotive, tellOutvoted, tellRound } from './words/problem';

/** A straight stretch of a ring has only its ends, so fifty points are put on each. */
const pointsAlong = (ring) =>
  pairs(toRows(ring, 2)).flatMap(([from, to]) =>
    indices(50).map((at) => from.map((part, axis) => part + ((to[axis] - part) * at) / 50)),
  );

/** Everything that the story shows of an experiment. */
async function storyOf(lab, choices) {
  const experiment = experimentOf(choices);
  const { relabel, training, seed } = experiment;
  const federation = await lab.prepare(experiment, 'simd');
  const contender = await runContender(federation, experiment);
  const scores = await (await federation.forkAt(relabel.round, relabel.variant)).scores();
  const picture = await planePicture(contender, await modelsAt(contender, training.rounds));
  const frame = {
    ...contender,
    scores,
    picture,
    round: training.rounds,
    baseline: contender.before,
    fedrela: contender.after,
  };
  const [client] = federation.deployment.active;
  const { accuracy } = await trainAlone(federation, client, training.rounds);
  const told = [tellMotive(frame), tellAlone(frame, client, accuracy), tellRound(frame)];
  const noticed = [noticeAlone(client, accuracy)];
  const { population } = frame;
  const sides = sidesOf(population);
  if (!sides) return { told, noticed };

  const under = (treatment) => runContender(federation, experiment, { treatment });
  const ground = groundOf(frame, sides);
  const vote = voteAt(population, ground, sides.rare, contestedPoint(population, ground, sides.rare));
  const random = await under(byHand(randomFlips(possibleFlips(frame, sides.rare), seed)));
  const few = await under(fedrelaWithFewFlips(frame));
  const marked = markedSampleOf(frame, exampleOf(frame, sides), relabel.tau);
  const rivals = { random, fedrela: few };
  const why = tellWhy(frame, sides, vote);
  told.push(tellOutvoted(frame, sides, vote), tellFlips(frame, sides), tellFlips(frame, sides, rivals), why);
  noticed.push(noticeFlips(sides, few), noticeFlips(sides, random, rivals), noticeWhy(frame, sides));
  // The reader can mark any sample, for any class.
  const others = sides.all.map((target) => markedSampleOf(frame, { ...marked, row: 0, target }, relabel.tau));
  for (const one of [marked, ...others]) {
    told.push(
      method.tellBelief(frame, one),
      method.tellZ(one),
      method.tellThreshold(one),
      method.tellChance(one),
    );
    noticed.push(
      ...[method.noticeBelief, method.noticeZ, method.noticeThreshold, method.noticeChance].map((notice) =>
        notice(one),
      ),
    );
  }
  return { told, noticed, frame, sides, vote, random, few, marked, why };
}

test('on the default scene each step shows what it is there to show, on seeds 0 to 2', () =>
  withLab({ workers: 1 }, async (lab) => {
    for (const seed of indices(3)) {
      const { frame, vote, random, few, marked } = await storyOf(lab, { seed });
      expect(vote.counts[vote.other]).toBeGreaterThan(vote.counts[vote.rare]);
      expect(vote.counts[vote.rare] / 50).toBeGreaterThan(vote.counts[vote.other] / 1000);
      expect(random.moves).toHaveLength(20);
      expect(Math.abs(few.moves.length - 20)).toBeLessThan(5);
      expect(few.after.groups.minority).toBeGreaterThan(random.after.groups.minority);
      // The picture is some 4.5 wide.
      const { baseline } = await planePicture(frame, await modelsAt(frame, 30));
      const [x, y] = frame.population.dataset.train.values.slice(2 * marked.sample);
      const outline = baseline.areas[marked.target].flatMap(pointsAlong);
      expect(Math.min(...outline.map((point) => Math.hypot(point[0] - x, point[1] - y)))).toBeLessThan(0.25);
      expect(method.tellBelief(frame, marked).gist).toContain('lies at the border');
      expect(frame.moves).toContainEqual(
        expect.objectContaining({ sample: marked.sample, to: marked.target }),
      );
      expect([1, 3]).toContain(marked.target);
      const after = countsAfter(vote, frame.moves);
      expect(after[vote.rare]).toBeGreaterThan(vote.counts[vote.rare]);
      expect(after[vote.other]).toBeLessThan(vote.counts[vote.other]);
      expect(countKept(marked)).toBe(Math.floor(marked.scores.labels.length / 20));
      const struck = markedSampleOf(frame, { ...marked, row: struckRow(marked) }, 5);
      expect([struck.weight, struck.rate]).toEqual([0, 0]);
      expect(markedSampleOf(frame, { ...marked, row: nextPeer(marked) }, 5).posterior).toBeLessThan(
        marked.posterior,
      );
    }
  }));

const SETTINGS = fc.record({
  seed: fc.nat(99),
  'data.source': fc.constantFrom('blobs', 'moons', 'long-tail'),
  'imbalance.ratio': fc.constantFrom(1, 2, 10, 200),
  'clients.count': fc.constantFrom(1, 5, 60),
  'algorithm.name': fc.constantFrom('fedavg', 'dp-fedavg'),
  'clients.alpha': fc.constantFrom(0.05, 100),
  'relabel.round': fc.constantFrom(0, 7, 11),
  'relabel.tau': fc.constantFrom(0, 5, 50),
});

/** τ = 0; clients with no data; and clients so small that nothing changes at a τ above 0. */
const EDGES = [
  { 'relabel.tau': 0 },
  { 'clients.count': 60, 'clients.alpha': 0.05, 'clients.off': [0] },
  { 'clients.count': 60, 'clients.alpha': 100, 'relabel.tau': 0.1 },
];

test('whatever the settings, no sentence lacks a number or contradicts one', () =>
  withLab({ workers: 1 }, async (lab) => {
    const seen = new Set();
    for (const choices of [...EDGES, ...fc.sample(SETTINGS, { seed: 12, numRuns: 12 })]) {
      const { told, noticed, frame, sides, marked, why } = await storyOf(lab, { ...SMALL, ...choices });
      const prose = [...told.flatMap(({ title, text, gist }) => [title, ...text, gist]), ...noticed];
      for (const verb of expectSoundProse(prose)) seen.add(verb);
      if (!sides) continue;
      const [before, after] = [frame.before, frame.after].map(({ perClass }) =>
        mean(sides.rare.map((label) => perClass[label])),
      );
      const { tau } = frame.experiment.relabel;
      if (tau === 0) expect(method.tellThreshold(marked).gist).toContain('{strong:none}');
      if (frame.population.clientRows.some((rows) => rows.length === 0)) seen.add('an empty client');
      if (why.title.includes('move the boundary')) expect(after).toBeGreaterThan(before);
      if (frame.moves.length === 0) seen.add(tau === 0 ? 'τ = 0' : 'nothing changed');
      expect(why.gist).toContain(frame.moves.length > 0 ? `${after.toFixed(1)}%` : 'exactly the baseline');
    }
    expect(seen).toEqual(new Set(['falls', 'rises', 'an empty client', 'τ = 0', 'nothing changed']));
  }));

test('a product works out by hand from its factors as shown', () => {
  const factor = fc.double({ min: 0, max: 1, noNaN: true });
  const worksOut = (a, b) => {
    const [first, second, product] = method
      .productOf(a, b)
      .match(/[\d.]+/g)
      .map(Number);
    expect(product).toBe(Number((a * b).toFixed(2)));
    expect(Math.abs(first * second - product)).toBeLessThan(0.005 + 1e-5);
  };
  fc.assert(fc.property(factor, factor, worksOut), { seed: 9, examples: [[0.996, 0.976]] });
});

test('on the scene of the step on harm, τ = 50 does harm and the clients choose a τ that does none', () =>
  withLab({ workers: 1 }, async (lab) => {
    const at = (tau) => trainerOf(lab, HARM_SCENE, 'simd')({ changes: { 'relabel.tau': tau } });
    const [none, usual, most] = [await at(0), await at(5), await at(50)];
    expect([none, usual].map(noticeHarm)).toEqual([false, false]);
    expect(noticeHarm(most)).toContain('does harm');
    // The moons mirror each other, so the best boundary gives both the same accuracy.
    expect(most.after.groups.minority).toBeGreaterThan(most.after.groups.majority + 5);
    expect(tellHarm(none).gist).toContain('stays at');
    const decision = decisionOf(
      { ...most, trials: await runTrials(most.federation, most.experiment) },
      'balanced',
    );
    expect((await at(decision.chosen)).after.overall).toBeGreaterThan(none.after.overall);
    expect(tellChoice(decision).gist).toContain(`τ = ${decision.chosen}%`);
  }));

test('a client alone learns what a federation of that one client does', () =>
  withLab({ workers: 1 }, async (lab) => {
    const all = await lab.prepare(experimentOf(SMALL), 'simd');
    const one = await lab.prepare(experimentOf({ ...SMALL, 'clients.off': [0, 1, 3, 4] }), 'simd');
    const { weights } = await trainAlone(all, 2, 12);
    for (const [at, weight] of (await one.baseline.weightsAt(12)).entries())
      expect(weights[at]).toBeCloseTo(weight, 4);
  }));

test("a link's flips are at most twenty samples that can be flipped, each once", () => {
  const possible = new Map(indices(30).map((sample) => [sample, { sample }]));
  expect(readFlips(readView({ flips: '3,x,3,,99,-1,7' }).flips, possible)).toEqual([
    { sample: 3 },
    { sample: 7 },
  ]);
  expect(readFlips(indices(30), possible)).toHaveLength(20);
  expect(readFlips([], possible)).toEqual([]);
});

test('marks in prose are read in order', () => {
  expect(readMarkup('{client:3} has {strong:no} {classes:1,2}').filter(({ text }) => text !== '')).toEqual([
    { kind: 'client', client: 3 },
    { kind: 'text', text: ' has ' },
    { kind: 'strong', text: 'no' },
    { kind: 'text', text: ' ' },
    { kind: 'classes', labels: [1, 2] },
  ]);
});

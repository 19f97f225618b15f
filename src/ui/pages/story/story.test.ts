import { pairs } from 'd3-array';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withLab } from '../../../cli/node-lab';
import { readLink } from '../../../experiment/settings/link';
import { runContender } from '../../../experiment/training/contender';
import { experimentOf, SMALL } from '../../../experiment/training/lab.testkit';
import { trainAlone } from '../../../experiment/training/train-alone';
import { indices, mean, toRows } from '../../../math/arrays';
import { readMarkup } from '../../../text/markup';
import { placeOf, upgradeView } from '../../state/story';
import { modelsAt, planePicture } from '../../state/training/pictures';
import { readView } from '../../state/view';
import { densitiesOf, transectOf } from './facts/densities';
import { byHand, fedrelaWithFewFlips, possibleFlips, randomFlips, readFlips } from './facts/flips';
import { groundOf } from './facts/ground';
import { exampleOf, markedSampleOf } from './facts/marked-sample';
import { sidesOf } from './facts/sides';
import { contestedPoint, voteAt } from './facts/vote';
import { tellCost, tellEnd, tellFlips, tellWhy } from './words/effect';
import { tellBelief, tellThreshold, tellWeight, tellZ } from './words/method';
import { tellAlone, tellMotive, tellOutvoted, tellRound } from './words/problem';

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
  const told = [tellMotive(frame), tellAlone(frame, client, accuracy), tellRound(frame), tellEnd(frame)];
  const { population } = frame;
  const sides = sidesOf(population);
  if (!sides) return { told };

  const under = (treatment) => runContender(federation, experiment, { treatment });
  const ground = groundOf(frame, sides);
  const vote = voteAt(population, ground, sides.rare, contestedPoint(population, ground, sides.rare));
  const random = await under(byHand(randomFlips(possibleFlips(frame, sides.rare), seed)));
  const few = await under(fedrelaWithFewFlips(frame));
  const marked = markedSampleOf(frame, exampleOf(frame, sides), relabel.tau);
  const transect = transectOf(frame, marked.label, marked.target);
  const [before, after] = [[], contender.moves].map((moves) => densitiesOf(transect, moves));
  told.push(
    tellOutvoted(frame, sides, vote),
    tellFlips(frame, sides, random, few),
    ...[tellBelief, tellZ, tellThreshold, tellWeight].map((tell) => tell(frame, marked)),
    tellWhy(frame, transect, before, after),
    tellCost(frame, sides, await under({ rule: 'fedrela', tau: 0, remedy: 'balanced-softmax' })),
  );
  return { told, frame, sides, vote, random, few, marked, before, after };
}

test('on the default scene each step shows what it is there to show, on seeds 0 to 2', () =>
  withLab({ workers: 1 }, async (lab) => {
    for (const seed of indices(3)) {
      const { frame, vote, random, few, marked, before, after } = await storyOf(lab, { seed });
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
      expect(tellBelief(frame, marked).gist).toContain('at the border of');
      expect(frame.moves).toContainEqual(
        expect.objectContaining({ sample: marked.sample, to: marked.target }),
      );
      expect([1, 3]).toContain(marked.target);
      expect(after.crossing).toBeLessThan(before.crossing ?? 1);
    }
  }));

const SETTINGS = fc.record({
  seed: fc.nat(99),
  'data.source': fc.constantFrom('blobs', 'moons', 'long-tail'),
  'imbalance.ratio': fc.constantFrom(1, 2, 10, 200),
  'clients.count': fc.constantFrom(1, 5, 60),
  'clients.alpha': fc.constantFrom(0.05, 100),
  'relabel.round': fc.constantFrom(0, 7, 11),
  'relabel.tau': fc.constantFrom(0, 5, 50),
});

test('whatever the settings, no sentence lacks a number or contradicts one', () =>
  withLab({ workers: 1 }, async (lab) => {
    const verbs = new Set();
    for (const choices of fc.sample(SETTINGS, { seed: 12, numRuns: 12 })) {
      const { told, frame, sides } = await storyOf(lab, { ...SMALL, ...choices });
      const prose = told
        .flatMap(({ title, text, gist }) => [title, ...text.filter(Boolean), gist])
        .join('\n');
      expect(prose).not.toMatch(/NaN|undefined|Infinity|–|\{classes:\}|\b1 (samples|labels|flips|hospitals)/);
      for (const [, verb, from, to] of prose.matchAll(/(rises|falls) from ([\d.]+)% to ([\d.]+)%/g)) {
        expect(verb).toBe(Number(to) > Number(from) ? 'rises' : 'falls');
        verbs.add(verb);
      }
      if (!sides) continue;
      const [before, after] = [frame.before, frame.after].map(({ perClass }) =>
        mean(sides.rare.map((label) => perClass[label])),
      );
      const cost = told.at(-1);
      expect(cost.gist).toContain(`${after.toFixed(1)}%`);
      if (cost.title.includes('trades common')) expect(after).toBeGreaterThan(before);
      if (frame.moves.length === 0) expect(cost.text[1]).toContain('exactly the baseline');
    }
    expect([...verbs].sort()).toEqual(['falls', 'rises']);
  }));

test('a client alone learns what a federation of that one client does', () =>
  withLab({ workers: 1 }, async (lab) => {
    const all = await lab.prepare(experimentOf(SMALL), 'simd');
    const one = await lab.prepare(experimentOf({ ...SMALL, 'clients.off': [0, 1, 3, 4] }), 'simd');
    const { weights } = await trainAlone(all, 2, 12);
    for (const [at, weight] of (await one.baseline.weightsAt(12)).entries())
      expect(weights[at]).toBeCloseTo(weight, 4);
  }));

test('two labels cross where their densities are equal, and flips move the crossing', () => {
  // Evenly spread labels, which overlap from 0.4 to 0.8. The common one is twice as dense.
  const spread = (label, count, from, to) =>
    indices(count).map((at) => ({ label, at: from + ((to - from) * (at + 0.5)) / count }));
  const samples = [...spread(0, 400, -0.2, 0.8), ...spread(1, 200, 0.4, 1.4)].map((one, sample) => ({
    ...one,
    sample,
  }));
  const transect = { common: 0, rare: 1, samples };
  // Smoothed, the common one's edge is at half its height, which is the rare one's.
  expect(densitiesOf(transect, []).crossing).toBeCloseTo(0.8, 1);
  expect(densitiesOf(transect, []).rareBeyond).toBeCloseTo(60, -1);
  const moves = samples
    .filter(({ label, at }) => label === 0 && at > 0.6)
    .map(({ sample }) => ({ sample, to: 1 }));
  expect(densitiesOf(transect, moves).crossing).toBeCloseTo(0.555, 1);
  expect(densitiesOf({ ...transect, samples: samples.slice(0, 400) }, []).rareBeyond).toBe(0);
});

test("a link's flips are at most twenty samples that can be flipped, each once", () => {
  const possible = new Map(indices(30).map((sample) => [sample, { sample }]));
  expect(readFlips(readView({ flips: '3,x,3,,99,-1,7' }).flips, possible)).toEqual([
    { sample: 3 },
    { sample: 7 },
  ]);
  expect(readFlips(indices(30), possible)).toHaveLength(20);
  expect(readFlips([], possible)).toEqual([]);
});

test.each([
  ['view.tour=1', 1],
  ['view.tour=2', 4],
  ['view.tour=5&view.round=29', 8],
  ['view.tour=8&view.lesson=harm', 11],
  ['view.tour=9', undefined],
  ['view.tour=3&view.page=inspect', undefined],
  ['relabel.rule=no-z&view.lesson=no-z', 'no-z'],
  ['view.lesson=no-z', undefined],
  ['view.page=story&view.step=99', 12],
  ['view.page=story&view.step=x', 1],
])('the link %s opens at %s', (fragment, place) => {
  expect(placeOf({ view: readView(upgradeView(readLink(fragment))) })).toBe(place);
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

import { randomNormal } from 'd3-random';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomStream } from '../../math/random';
import { CASES } from './cases';
import { accuraciesAt, normalShareBelow } from './gaussians';
import {
  averagedBoundary,
  bayesBoundary,
  globalPrior,
  LARGEST_RHO,
  localBoundary,
  PRIOR_RANGE,
  pooledBoundary,
  pooledDensities,
  relabelledOdds,
  withGlobalPrior,
} from './lemmas';

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((at) => min + ((max - min) * at) / 1000);
const worlds = (shape) =>
  fc.record({
    gap: between(1.5, 4),
    clients: fc.array(
      fc.record({ size: fc.integer({ min: 10, max: 2000 }), prior: between(...PRIOR_RANGE) }),
      {
        minLength: 1,
        maxLength: 4,
      },
    ),
    rho: between(0, LARGEST_RHO[shape]),
    shape: fc.constant(shape),
  });
const anyWorld = fc.oneof(worlds('constant'), worlds('posterior'));
const holds = (arbitrary, check) => fc.assert(fc.property(arbitrary, check), { seed: 1, numRuns: 200 });

describe('closed forms', () => {
  test('Φ has its tabulated values', () => {
    const table = [
      [0, 0.5],
      [1, 0.841344746069],
      [-1.959963984540054, 0.025],
      [-5, 2.86651571879e-7],
      [40, 1],
    ];
    for (const [x, share] of table) expect(normalShareBelow(x)).toBeCloseTo(share, 11);
  });

  test('without re-labelling, pooling by size gives Lemma 1', () => {
    holds(anyWorld, (world) => {
      const expected = bayesBoundary(world.gap, globalPrior(world.clients));
      expect(pooledBoundary({ ...world, rho: 0 })).toBeCloseTo(expected, 8);
    });
  });

  test('Lemma 2: a constant ρ moves a client by ln(1 − 2ρ) / gap, toward its larger class', () => {
    holds(worlds('constant'), (world) => {
      const [{ prior }] = world.clients;
      const odds = ((1 - prior) / prior) * (1 - 2 * world.rho) ** Math.sign(0.5 - prior);
      expect(localBoundary(world, world.clients[0])).toBeCloseTo(Math.log(odds) / world.gap, 8);
    });
  });

  test('Lemma 2: with ρ(x) = ρη, the old posterior on the boundary solves η + ρη(1 − η) = ½', () => {
    holds(worlds('posterior'), (world) => {
      const [{ prior }] = world.clients;
      const eta = 1 / (1 + world.rho + Math.sqrt(1 + world.rho ** 2));
      const odds = ((1 - prior) / prior) * (eta / (1 - eta)) ** Math.sign(0.5 - prior);
      expect(localBoundary(world, world.clients[0])).toBeCloseTo(Math.log(odds) / world.gap, 8);
    });
  });

  test("Lemma 3: on the boundary, the densities' ratio is the lemma's right side", () => {
    holds(anyWorld, (world) => {
      const boundary = pooledBoundary(world);
      expect(Math.log(relabelledOdds(world, boundary))).toBeCloseTo(world.gap * boundary, 6);
    });
  });

  test('there is one boundary only: j wins all that is right of it, and nothing else', () => {
    holds(anyWorld, (world) => {
      const boundary = pooledBoundary(world);
      for (let x = -4.987; x < 5; x += 0.1) {
        const { majority, minority } = pooledDensities(world, x);
        expect(minority > majority).toBe(x > boundary);
      }
    });
  });

  test('Example 1: the local ratios are 1 / (m_j − 1) and m_ℓ − 1, and averaging follows the large client', () => {
    const world = CASES['example-1'];
    const ratios = world.clients.map((client) => Math.exp(world.gap * localBoundary(world, client)));
    expect(ratios[0]).toBeCloseTo(1 / 49, 8);
    expect(ratios[1]).toBeCloseTo(949, 6);
    expect(pooledBoundary(world)).toBeCloseTo(Math.log(950 / 50) / 2, 8);
    // So far right the small client is certain, so 0.05 + 0.95 η = ½.
    expect(averagedBoundary(world)).toBeCloseTo(Math.log((949 * 0.45) / 0.5) / 2, 4);
  });

  test('Remark 1: one client moves the wrong way, and the pool still the right way', () => {
    const world = CASES['remark-1'];
    expect(localBoundary(world, world.clients[3])).toBeGreaterThan(bayesBoundary(2, 0.8));
    // 1,830 ℓ and 70 j on the usual clients; 20 ℓ and 80 j on the contrary one.
    expect(pooledBoundary(world)).toBeCloseTo(Math.log((0.2 * 1830 + 20) / (70 + 0.2 * 80)) / 2, 8);
    expect(pooledBoundary(world)).toBeLessThan(Math.log(1850 / 150) / 2);
  });

  test('any global prior in range can be reached', () => {
    holds(fc.tuple(anyWorld, between(...PRIOR_RANGE)), ([{ clients }, target]) => {
      expect(globalPrior(withGlobalPrior(clients, target))).toBeCloseTo(target, 8);
    });
  });
});

/** Draws samples and flips their labels one by one, using nothing of the code under test. */
function simulate({ gap, clients, rho, shape }, samplesInAll) {
  const random = randomStream(0, 'scene');
  const noise = randomNormal.source(random)();
  const total = clients.reduce((all, { size }) => all + size, 0);
  return clients.flatMap(({ size, prior }) =>
    Array.from({ length: Math.round((samplesInAll * size) / total) }, () => {
      const isMinority = random() < prior;
      const x = noise() + (isMinority ? gap / 2 : -gap / 2);
      const eta = 1 / (1 + ((1 - prior) / prior) * Math.exp(-gap * x));
      const gives = isMinority === prior > 0.5;
      const chance = shape === 'constant' ? rho : rho * (isMinority ? 1 - eta : eta);
      return { x, isMinority, isLabelledMinority: isMinority !== (gives && random() < chance) };
    }),
  );
}

/** The cut that gets most of the new labels right. */
function bestCut(samples) {
  let [lead, best, cut] = [0, 0, 0];
  for (const { x, isLabelledMinority } of samples.toSorted((a, b) => a.x - b.x)) {
    lead += isLabelledMinority ? -1 : 1;
    if (lead > best) [best, cut] = [lead, x];
  }
  return cut;
}

describe('a simulation', () => {
  const { typical, 'remark-1': remark } = CASES;
  const contrary = { ...remark, clients: [remark.clients[3]] };
  test.each([
    ['Lemma 1', { ...typical, rho: 0 }],
    ['Lemma 2', { ...typical, clients: [typical.clients[2]] }],
    ['Lemma 2 on a contrary client', { ...contrary, shape: 'posterior', rho: 1 }],
    ['Lemma 3', typical],
    ['Lemma 3 with ρ ∝ η', { ...typical, shape: 'posterior', rho: 1 }],
    ['Remark 1', remark],
  ])('finds the boundary of %s', (_, world) => {
    // Re-labelling moves each of these by more than 0.35; the best cut's error falls with the cube root.
    expect(Math.abs(bestCut(simulate(world, 300_000)) - pooledBoundary(world))).toBeLessThan(0.1);
  });

  test('finds the accuracies', () => {
    const samples = simulate({ ...typical, clients: [{ size: 1, prior: 0.5 }] }, 200_000);
    const expected = accuraciesAt(typical.gap, 0.7);
    for (const name of ['majority', 'minority']) {
      const own = samples.filter(({ isMinority }) => isMinority === (name === 'minority'));
      const right = own.filter(({ x, isMinority }) => x > 0.7 === isMinority);
      expect((100 * right.length) / own.length).toBeCloseTo(expected[name], 0);
    }
  });
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import cases from './fixtures/reallocator-cases.json';
import { reallocate } from './index';

const VARIANTS = ['paper', 'authors'] as const;

describe.each(VARIANTS)('reference cases, variant %s', (variant) => {
  it.each(cases)('$name', ({ posteriors, labels, tau, draws, expected }) => {
    const result = reallocate({ posteriors, labels, tau, draws, variant });
    expect(result.labels).toEqual(expected[variant].labels);
    for (const step of ['z', 'thresholds', 'weights', 'rates']) {
      const wanted = expected[variant][step].flat();
      const errors = result[step].flat().map((value, at) => Math.abs(value - wanted[at]));
      expect(errors).toHaveLength(wanted.length);
      expect(Math.max(...errors), step).toBeLessThan(1e-5);
    }
  });
});

const normalised = (row) => row.map((value) => value / row.reduce((a, b) => a + b));

/** Class counts are drawn directly, so that absent classes and ties between counts are common. */
const clientWith = (counts) =>
  counts.chain((sizes) => {
    const labels = sizes.flatMap((size, label) => Array(size).fill(label));
    const row = fc.array(fc.integer({ min: 1, max: 1000 }), {
      minLength: sizes.length,
      maxLength: sizes.length,
    });
    return fc.record({
      labels: fc.constant(labels),
      posteriors: fc.array(row.map(normalised), { minLength: labels.length, maxLength: labels.length }),
      variant: fc.constantFrom(...VARIANTS),
      seed: fc.nat(),
    });
  });
const client = clientWith(fc.array(fc.nat(25), { minLength: 2, maxLength: 5 }));
const balancedClient = clientWith(
  fc
    .tuple(fc.integer({ min: 2, max: 5 }), fc.integer({ min: 1, max: 20 }))
    .map(([classes, size]) => Array(classes).fill(size)),
);
const tau = fc.integer({ min: 0, max: 1000 }).map((tenths) => tenths / 10);

const holds = (...property) => fc.assert(fc.property(...property), { seed: 1, numRuns: 150 });
const changedRows = (input, tau) =>
  reallocate({ ...input, tau }).labels.flatMap((label, row) => (label === input.labels[row] ? [] : [row]));

describe('what follows from the equations', () => {
  it('changes nothing at τ = 0', () => {
    holds(client, (input) => changedRows(input, 0).length === 0);
  });

  it('changes nothing on a balanced client', () => {
    holds(balancedClient, tau, (input, tau) => changedRows(input, tau).length === 0);
  });

  it('changes nothing while τ·n < 100', () => {
    holds(client, (input) => changedRows(input, 99.9 / Math.max(input.labels.length, 1)).length === 0);
  });

  it('moves a label only to a class that is strictly rarer on the client, absent ones included', () => {
    const moves = { toAbsent: 0, toPresent: 0 };
    holds(client, tau, (input, tau) => {
      const count = (label) => input.labels.filter((other) => other === label).length;
      for (const [row, label] of reallocate({ ...input, tau }).labels.entries()) {
        if (label === input.labels[row]) continue;
        expect(count(label)).toBeLessThan(count(input.labels[row]));
        moves[count(label) === 0 ? 'toAbsent' : 'toPresent']++;
      }
    });
    expect(Math.min(moves.toAbsent, moves.toPresent)).toBeGreaterThan(10);
  });

  it('only adds to the changed samples as τ grows', () => {
    holds(client, tau, tau, (input, a, b) => {
      const later = changedRows(input, Math.max(a, b));
      return changedRows(input, Math.min(a, b)).every((row) => later.includes(row));
    });
  });

  it('gives a positive rate to at most τ% of the rows in each column', () => {
    holds(client, tau, (input, tau) => {
      const { rates, weights } = reallocate({ ...input, tau });
      const most = Math.floor((Math.round(tau * 10) * rates.length) / 1000);
      return weights.every((_, column) => rates.filter((row) => row[column] > 0).length <= most);
    });
  });

  it('can change more than τ% in total, since the bound is per class', () => {
    const posteriors = Array.from({ length: 20 }, () => [0.98, 0.01, 0.01]);
    posteriors[3] = [0.5, 0.49, 0.01];
    posteriors[7] = [0.5, 0.01, 0.49];
    const input = { posteriors, labels: Array(20).fill(0), draws: posteriors.map(() => [0.5, 0.5, 0.5]) };
    expect(changedRows(input, 5)).toEqual([3, 7]);
  });
});

describe('input', () => {
  const good = {
    posteriors: [
      [0.9, 0.1],
      [0.2, 0.8],
    ],
    labels: [0, 1],
    tau: 5,
  };

  it('repeats with a seed, and differs with another', () => {
    const { posteriors, labels } = cases[1];
    const at = (seed) => reallocate({ posteriors, labels, tau: 30, seed }).labels;
    expect(at(1)).toEqual(at(1));
    expect(at(1)).not.toEqual(at(2));
  });

  it.each([
    [{ tau: 101 }, /tau must be/],
    [{ tau: '5' }, /tau must be/],
    [{ variant: 'mine' }, /variant must be/],
    [{ seed: 0.5 }, /seed must be/],
    [{ seed: 1, draws: good.posteriors }, /not both/],
    [{ draws: [[0.5, 0.5]] }, /draws must have one row/],
    [{ labels: [0, 2] }, /labels\[1\] is 2/],
    [{ labels: undefined }, /labels must be/],
    [{ posteriors: [[0.9, 0.1], [1]] }, /posteriors\[1\] must hold 2/],
    [
      {
        posteriors: [
          [2.5, -1],
          [0, 1],
        ],
      },
      /softmax/,
    ],
    [
      {
        posteriors: [
          [0.5, Number.NaN],
          [0, 1],
        ],
      },
      /posteriors\[0\]\[1\] is NaN/,
    ],
    [
      {
        posteriors: [
          [0.5, 0.25],
          [0, 1],
        ],
      },
      /sums to 0.75/,
    ],
  ])('refuses %j', (change, message) => {
    expect(() => reallocate({ ...good, ...change })).toThrow(message);
  });
});

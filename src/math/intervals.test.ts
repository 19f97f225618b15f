import { randomBinomial, randomLcg } from 'd3-random';
import { describe, expect, test } from 'vitest';
import { mean, sum } from './arrays';
import { meanInterval, pairedGain } from './intervals';

const many = (classes, rows) => new Array(classes).fill(rows);

/** The chances that a row is won and that it is lost: from models that agree to ones that never do. */
const TRUTHS = [
  [0, 0],
  [0.02, 0],
  [0.1, 0.1],
  [0.3, 0],
  [0.1, 0.3],
  [0.5, 0.5],
  [0.6, 0.05],
  [0.8, 0.2],
  [0.95, 0],
];

function drawn(sizes, [up, down], trials = 1000) {
  const binomial = randomBinomial.source(randomLcg(0.5));
  const draw = (rows) => {
    const won = binomial(rows, up)();
    return { rows, won, lost: binomial(rows - won, Math.min(down / (1 - up), 1))() };
  };
  return Array.from({ length: trials }, () => sizes.map(draw));
}

const share = (items, holds) => mean(items.map((item) => Number(holds(item))));
const covers = (truth) => (gain) => gain.low <= truth + 1e-9 && truth - 1e-9 <= gain.high;
const coverage = (sizes, [up, down], weights) =>
  share(drawn(sizes, [up, down]), (classes) => covers(100 * (up - down))(pairedGain(classes, weights)));

/** Patients with rows in every class. With the chance `alike`, a row goes the way that its patient does. */
function drawnInGroups(patients, classCount, [up, down], alike) {
  const random = randomLcg(0.5);
  const step = (draw = random()) => (draw < up ? 1 : draw < up + down ? -1 : 0);
  return Array.from({ length: 400 }, () => {
    const own = Array.from({ length: patients }, () => step());
    return many(classCount, 0).map(() => {
      const steps = own.map((its) =>
        Array.from({ length: 1 + Math.floor(12 * random()) }, () => (random() < alike ? its : step())),
      );
      const count = (kind) => steps.flat().filter((one) => one === kind).length;
      const groups = new Map(steps.map((rows, at) => [at, { rows: rows.length, net: sum(rows) }]));
      return { rows: steps.flat().length, won: count(1), lost: count(-1), groups };
    });
  });
}

describe('a paired gain', () => {
  test.each([
    ['one row', [1]],
    ['six rows', [6]],
    ['20 rows', [20]],
    ['the rare red wines', [2, 4]],
    ['all red wines', [2, 13, 170, 160, 50, 4]],
    ['30 classes of 1', many(30, 1)],
    ['ten classes of 3', many(10, 3)],
    ['ten classes of 20', many(10, 20)],
    ['30 classes of 10', many(30, 10)],
    ['three classes of 1,000', many(3, 1000)],
  ])('with %s, is covered 95 times in 100 on average, and never far fewer', (_, sizes) => {
    const covered = TRUTHS.map((truth) => coverage(sizes, truth));
    expect(mean(covered)).toBeGreaterThanOrEqual(0.95);
    // Counts are discrete, so no interval of use holds its level everywhere.
    expect(Math.min(...covered)).toBeGreaterThan(0.92);
  });

  test('is covered where some classes gain much, some lose and the rest stay', () => {
    const truths = [[0.95, 0], [0.6, 0.05], [0, 0.7], [0, 0.05], ...many(4, [0, 0])];
    const truth = 100 * mean(truths.map(([up, down]) => up - down));
    for (const rows of [3, 10, 50]) {
      const [random, trials] = [randomLcg(0.5), many(1000, 0)];
      const draw = ([up, down]) => {
        const draws = many(rows, 0).map(random);
        return {
          rows,
          won: draws.filter((one) => one < up).length,
          lost: draws.filter((one) => one >= 1 - down).length,
        };
      };
      expect(share(trials, () => covers(truth)(pairedGain(truths.map(draw))))).toBeGreaterThan(0.93);
    }
  });

  test('is covered where the classes have unequal weights', () => {
    const covered = TRUTHS.map((truth) => coverage([8, 200, 30], truth, [70, 25, 5]));
    expect(Math.min(...covered)).toBeGreaterThan(0.92);
    const classes = [10, 0].map((won) => ({ rows: 10, won, lost: 0 }));
    expect(pairedGain(classes, [3, 1]).value).toBe(75);
  });

  test.each([
    [[0.04, 0.01], 0.25],
    [[0.08, 0.03], 0.5],
    [[0.1, 0.02], 0.88],
  ])(
    'over ten classes of 20 rows, finds a gain of %j about as often as they would pooled',
    (truth, least) => {
      const trials = drawn(many(10, 20), truth);
      const pooled = (classes) => {
        const [won, lost] = ['won', 'lost'].map((key) => sum(classes.map((one) => one[key])));
        // McNemar's test, which has all the power that 200 rows can give.
        return won - lost > 1.96 * Math.sqrt(won + lost);
      };
      const power = share(trials, (classes) => pairedGain(classes).low > 0);
      expect(power).toBeGreaterThan(least);
      expect(power).toBeGreaterThan(share(trials, pooled) - 0.15);
    },
  );

  test.each([
    [4, 1],
    [6, 6],
    [30, 3],
  ])('counts %i patients with rows in %i classes, and not their rows', (patients, classCount) => {
    for (const alike of [0, 0.7, 1]) {
      const trials = drawnInGroups(patients, classCount, [0.3, 0.15], alike);
      expect(share(trials, (classes) => covers(15)(pairedGain(classes)))).toBeGreaterThan(0.92);
      const byRow = (classes) => pairedGain(classes.map(({ groups, ...rows }) => rows));
      if (alike === 1) expect(share(trials, (classes) => covers(15)(byRow(classes)))).toBeLessThan(0.7);
    }
  });

  test('still finds a gain where the rows of a patient are unalike', () => {
    const trials = drawnInGroups(30, 3, [0.3, 0.15], 0);
    expect(share(trials, (classes) => pairedGain(classes).low > 0)).toBeGreaterThan(0.9);
  });

  test('is the usual normal interval on many rows, and so is not wide for nothing', () => {
    const { value, low, high } = pairedGain([
      { rows: 5000, won: 1500, lost: 100 },
      { rows: 5000, won: 200, lost: 400 },
    ]);
    // 1.96 · √((0.32 − 0.28²) / 5000 + (0.12 − 0.04²) / 5000) / 2
    expect([value, low, high]).toEqual([12, 12 - 0.8315, 12 + 0.8315].map((x) => expect.closeTo(x, 1.5)));
  });

  test('holds zero on a handful of rows, even where all agree', () => {
    for (const rows of [1, 2, 3]) expect(pairedGain([{ rows, won: rows, lost: 0 }]).low).toBeLessThan(0);
    const { low, high } = pairedGain([{ rows: 6, won: 0, lost: 0 }]);
    expect([low, high]).toEqual([expect.closeTo(-34.6, 1), expect.closeTo(34.6, 1)]);
  });
});

test("a mean over seeds has Student's interval", () => {
  // From a table of t: 12.706, 4.303, 2.571 and 2.262 at 1, 2, 5 and 9 degrees of freedom.
  const margin = (values) => meanInterval(values).high - mean(values);
  expect(margin([0, 2])).toBeCloseTo(12.706, 2);
  expect(margin([1, 2, 3])).toBeCloseTo(4.303 / Math.sqrt(3), 2);
  expect(margin([1, -1, 1, -1, 1, -1])).toBeCloseTo(2.571 / Math.sqrt(5), 2);
  expect(margin([1, -1, 1, -1, 1, -1, 1, -1, 1, -1])).toBeCloseTo(2.262 / 3, 2);
  expect(meanInterval([5])).toBeUndefined();
});

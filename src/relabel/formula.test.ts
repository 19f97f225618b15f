import fc from 'fast-check';
import { expect, test } from 'vitest';
import { softmaxRows } from '../math/arrays';
import { randomStream } from '../math/random';
import { explainRow } from './explain';
import { evaluatorOf, formulaMistake, parseFormula } from './formula';
import { drawLabels, ratesAt, scoreClient, seededDraws } from './reallocator';
import { RULES, ruleLabels, ruleOf, ruleRates, STARTING_RULES } from './rules';

const CELL = { q: 0.25, z: 3, t: 2, w: 0.5, tau: 10 };

test.each([
  ['1 + 2 * 3 - 4 / 8', 6.5],
  ['z - t - 1', 0],
  ['-z^2', -9],
  ['(-z)^2', 9],
  ['2^-1', 0.5],
  ['2^3^2', 512],
  ['2 * z ** 2', 18],
  ['(z > t) * w + (q >= 1) + (t == 2) + (t != 2) + (z <= t) + (t < z)', 2.5],
  ['min(z, t, tau) + max(q, w)', 2.5],
  ['sqrt(q) + abs(-1) + log(exp(2)) + tanh(0)', 3.5],
  ['1e-1 * tau + .5', 1.5],
  ['Q × ϖ − τ', -9.875],
])('%s is %d', (text, value) => {
  expect(evaluatorOf(parseFormula(text))(CELL)).toBeCloseTo(value, 12);
});

test.each([
  ['', 0, /number or a name is missing/],
  ['q *', 3, /number or a name is missing/],
  ['q * * w', 4, /number or a name is missing/],
  ['max(q, )', 7, /number or a name is missing/],
  ['q * (z - t', 10, /closing bracket/],
  ['tanh(z', 6, /closing bracket/],
  ['q * w)', 5, /never opened/],
  ['q * zz', 4, /"zz" is unknown; the names are q, z, t, w and tau/],
  ['1 + sin(z)', 4, /"sin" is not a function/],
  ['2z', 1, /operator such as \* is missing/],
  ['max(q w)', 6, /operator such as \* is missing/],
  ['w(z - t)', 0, /\* is missing/],
  ['0,5 * q', 1, /decimals with a point/],
  ['z = t', 2, /==/],
  ['z << 1', 2, /no operator <</],
  ['0 < z < 1', 8, /cannot be chained/],
  ['q + tanh(z, t)', 4, /takes one value/],
  ['max(z)', 0, /two values or more/],
  ['tanh * 2', 0, /needs brackets/],
  ['1e999', 0, /too large/],
  ['q; z', 1, /no meaning/],
  ['q["length"]', 1, /no meaning/],
  ['Math.random()', 0, /not arithmetic/],
  ['q.constructor', 0, /not arithmetic/],
  ['constructor(1)', 0, /not a function/],
  ['__proto__', 0, /unknown/],
  ['this', 0, /not arithmetic/],
  [`${'('.repeat(21)}q${')'.repeat(21)}`, 21, /nested more than 20 deep/],
  [`${'-'.repeat(400)}q`, 21, /nested more than 20 deep/],
  [`${'q+'.repeat(1e6)}q`, 500, /longer than the limit of 500/],
])('mistake %# is found in its place', (text, position, reason) => {
  expect(formulaMistake(text)).toMatchObject({ position, reason: expect.stringMatching(reason) });
});

test('any text is a formula that gives a number, or a mistake with a place in it', () => {
  const parts = fc.constantFrom(
    ...'q z tau max tanh ( ) ( ) , + - * ^ ** < = ! 1 .5 e . true'.split(' '),
    ' ',
  );
  fc.assert(
    fc.property(fc.array(parts, { maxLength: 9 }), (list) => {
      const text = list.join('');
      const mistake = formulaMistake(text);
      if (!mistake) return typeof evaluatorOf(parseFormula(text))(CELL) === 'number';
      return mistake.position >= 0 && mistake.position <= text.length;
    }),
    { seed: 1, numRuns: 5000 },
  );
});

function client(seed, variant = 'paper') {
  const random = randomStream(seed, 'scene');
  const labels = Uint16Array.from({ length: 150 }, () => Math.floor(4 * random() ** 3));
  const logits = Array.from({ length: 600 }, () => 4 * random());
  return {
    scores: scoreClient(softmaxRows(logits, 4), labels, 4, variant),
    draws: seededDraws(seed, [...labels.keys()]),
  };
}

test('a built-in rule typed as its formula gives the same labels, and says the same of itself', () => {
  expect(STARTING_RULES.map(({ title }) => title)).toEqual(['FedReLa', 'Without z-scores', 'Without ϖ']);
  for (const rule of RULES.filter((name) => STARTING_RULES.includes(ruleOf({ rule: name })))) {
    const { formula, usesTau, usesZ, usesWeight } = ruleOf({ rule });
    const typed = { rule: 'formula', formula };
    expect(ruleOf(typed)).toMatchObject({ usesTau, usesZ, usesWeight });
    for (const [seed, tau, variant] of [
      [0, 0],
      [1, 7.5],
      [2, 50, 'authors'],
      [3, 100],
    ]) {
      const { scores, draws } = client(seed, variant);
      const labels = ruleLabels(typed, scores, tau, draws);
      expect(labels).toEqual(ruleLabels({ rule }, scores, tau, draws));
      if (tau > 0) expect(labels).not.toEqual(scores.labels);
      if (rule === 'fedrela') expect(labels).toEqual(drawLabels(scores, ratesAt(scores, tau), draws));
      expect([...labels].map((_, row) => explainRow(scores, row, tau, draws, typed).newLabel)).toEqual([
        ...labels,
      ]);
    }
  }
});

test('values that are no chances are repaired and counted, and a sample never moves to its own class', () => {
  const { scores } = client(0);
  const others = [...scores.z].filter((_, at) => scores.labels[Math.floor(at / 4)] !== at % 4);
  const repairs = { clamped: 0, notNumbers: 0 };
  const rates = ruleRates({ rule: 'formula', formula: 'sqrt(z)' }, scores, 5, undefined, repairs);
  expect(repairs).toEqual({
    clamped: others.filter((z) => z > 1).length,
    notNumbers: others.filter((z) => z < 0).length,
  });
  expect([...rates]).toEqual(
    [...scores.z].map((z, at) =>
      z < 0 || scores.labels[Math.floor(at / 4)] === at % 4 ? 0 : Math.min(Math.sqrt(z), 1),
    ),
  );
});

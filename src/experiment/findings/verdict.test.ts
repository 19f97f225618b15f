import fc from 'fast-check';
import { expect, test } from 'vitest';
import { accuracyOf } from '../results/metrics';
import { pairArms } from '../results/outcome';
import { experimentOf } from '../training/lab.testkit';
import { judgeRun } from './verdict';

const groups = [
  { name: 'majority', classes: [0] },
  { name: 'minority', classes: [1] },
];
const TITLES = { 'balanced-softmax': 'Balanced softmax', fedlc: 'FedLC', oversample: 'Oversampling' };

/** A model is the share of each class that it gets right. Those are its first rows, so two models differ on few. */
function judge(rows, baseline, arm, rivals = {}, choices = {}) {
  const labels = Uint16Array.from({ length: 2 * rows }, (_, row) => row % 2);
  const accuracy = (shares) => {
    const predicted = labels.map((label, row) => (row >> 1 < shares[label] * rows ? label : 1 - label));
    return accuracyOf(predicted, labels, 2, groups);
  };
  const dataset = { classes: ['usual', 'rare'], test: { labels } };
  const population = { dataset, groups, trainCounts: [100, 5], clientRows: [new Uint32Array(105)] };
  const facts = {
    experiment: experimentOf(choices),
    population,
    pairs: pairArms(dataset, accuracy(baseline), accuracy(arm)),
    moves: { toRare: 3, betweenCommon: 0, fromRare: 0 },
  };
  const tried = Object.entries(rivals).map(([remedy, shares]) => ({ remedy, accuracy: accuracy(shares) }));
  return judgeRun(facts, { arm: accuracy(arm), rivals: tried });
}

/** Worked out apart from the product: the gain in points, and whether it is beyond doubt or within it. */
function sceptic(rows, first, second) {
  const steps = [0, 1].map((label) => Math.ceil(second[label] * rows) - Math.ceil(first[label] * rows));
  const [net, moved] = [steps[0] + steps[1], Math.abs(steps[0]) + Math.abs(steps[1])];
  return {
    gain: (50 * net) / rows,
    mayRise: net > 1.5 * Math.sqrt(moved) || (net > 0 && moved > rows),
    mayFall: -net > 1.5 * Math.sqrt(moved) || (net < 0 && moved > rows),
    mayBeChance: Math.abs(net) < 2.6 * Math.sqrt(moved + 4),
  };
}

test('the verdict follows the numbers, whatever they are', () => {
  const model = fc.tuple(...[0, 1].map(() => fc.nat(32).map((parts) => parts / 32)));
  const rivals = fc.dictionary(fc.constantFrom(...Object.keys(TITLES)), model);
  const seen = new Set();
  const holds = (rows, baseline, arm, others) => {
    const { answer, rival, headline, onRivals } = judge(rows, baseline, arm, others);
    seen.add(answer);
    const own = sceptic(rows, baseline, arm);
    const leads = Object.values(others).map((shares) => sceptic(rows, arm, shares));
    expect(
      { helps: own.mayRise, matched: own.mayRise, harms: own.mayFall, 'cannot-tell': own.mayBeChance }[
        answer
      ],
    ).toBe(true);
    // No rival that scores as high is ever passed over, and one that clearly wins is always named.
    if (answer === 'helps') expect(leads.every(({ gain }) => gain < 0)).toBe(true);
    if (leads.some(({ gain, mayBeChance }) => gain > 0 && !mayBeChance))
      expect(onRivals).toMatch(/does better/);
    expect(onRivals === '').toBe(leads.length === 0);
    if (answer !== 'matched') return;
    const lead = sceptic(rows, arm, others[rival]);
    expect(onRivals).toContain(TITLES[rival]);
    expect(lead.gain).toBeGreaterThanOrEqual(-own.gain / 2 - 0.15);
    expect(headline.includes('does better') ? lead.mayRise : lead.mayBeChance).toBe(true);
  };
  fc.assert(fc.property(fc.constantFrom(2, 8, 32, 320), model, model, rivals, holds), {
    seed: 1,
    numRuns: 600,
  });
  expect(seen.size).toBe(4);
});

test('finding more of the rare class is no help if the common class pays more', () => {
  expect(judge(1000, [0.99, 0.5], [0.6, 0.7])).toMatchObject({
    answer: 'harms',
    headline: 'FedReLa does harm.',
    evidence: expect.stringMatching(
      /^Overall accuracy falls from 74.5% to 65.0% \(−9.5 points; 95% interval −/,
    ),
    onRare: expect.stringMatching(/^FedReLa finds more of the rare class. False alarms rise from 10 to 400/),
  });
});

test('a remedy alone is not its own rival', () => {
  const alone = { 'remedy.name': 'fedlc', 'relabel.tau': 0 };
  expect(judge(1000, [1, 0.5], [1, 0.8], { fedlc: [1, 0.8] }, alone)).toMatchObject({
    headline: 'FedLC helps.',
    onRivals: '',
  });
});

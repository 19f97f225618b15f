import { expect, test } from 'vitest';
import { withLab } from '../../../cli/node-lab';
import { experimentOf, SMALL } from '../../../experiment/training/lab.testkit';
import { treatmentOf } from '../../../federation/treatment';
import { claimOf, describeSituation } from './claim-words';

const HARM = { 'data.source': 'moons', 'imbalance.ratio': 3, 'clients.alpha': 100, 'relabel.tau': 50 };

/** A real run's frame, less its picture. */
async function frameOf(lab, choices, round?: number) {
  const experiment = experimentOf(choices);
  const { relabel, training } = experiment;
  const federation = await lab.prepare(experiment, 'simd');
  const fork = await federation.forkAt(relabel.round, relabel.variant);
  const branch = fork.branch(treatmentOf(experiment));
  const at = round ?? training.rounds;
  const baseline = await federation.baseline.run(at);
  const fedrela = at < relabel.round ? undefined : await branch.run(at);
  const { population } = federation;
  return {
    experiment,
    federation,
    population,
    fork,
    scores: await fork.scores(),
    round: at,
    baseline,
    fedrela,
  };
}

const said = (frame, checks?) => Object.values(claimOf(frame, checks)).filter(Boolean).join(' ');
const whole = ({ perClass }, ...classes) =>
  Math.round(classes.reduce((total, label) => total + perClass[label], 0) / classes.length);

test('a gain is claimed with its cost, until a rival, false alarms or another seed say otherwise', () =>
  withLab({ workers: 1 }, async (lab) => {
    const frame = await frameOf(lab, {});
    const { baseline, fedrela } = frame;
    const cost = whole(baseline, 0, 2) - whole(fedrela, 0, 2);
    expect(said(frame).replace(/^\d+/, 'N')).toBe(
      `N new labels lift accuracy on the rare classes from ${whole(baseline, 1, 3)}% to ${whole(fedrela, 1, 3)}%, and cost the common classes ${cost} points.`,
    );
    const rival = (accuracy) => claimOf(frame, { rivals: [{ remedy: 'fedlc', accuracy }] }).caveat;
    expect(rival(baseline)).toBe('');
    expect(rival(fedrela)).toBe('But the simpler FedLC does as well.');
    expect(claimOf(frame, { seedGains: [30, 2] }).caveat).toBe('');
    expect(claimOf(frame, { seedGains: [30, -2] }).caveat).toBe('Another seed goes the other way.');

    // With the arms exchanged, the same numbers are a loss.
    expect(said({ ...frame, baseline: fedrela, fedrela: baseline })).toMatch(
      /labels lower accuracy on the rare classes .* lift the common classes by \d+ points. Overall, FedReLa does harm/,
    );
  }));

test('a run that harms says so, even where the rare class gains', () =>
  withLab({ workers: 1 }, async (lab) => {
    const frame = await frameOf(lab, HARM);
    expect(frame.fedrela.overall).toBeLessThan(frame.baseline.overall);
    expect(claimOf(frame)).toMatchObject({ isHarmful: true, caveat: expect.stringContaining('does harm') });
  }));

test('nothing is claimed before the labels change, at τ = 0, or of a run under way', () =>
  withLab({ workers: 1 }, async (lab) => {
    const early = await frameOf(lab, SMALL, 4);
    expect(said(early)).toBe(
      `After round 4 of 12, accuracy on the rare classes is ${whole(early.baseline, 1, 3)}%, against ${whole(early.baseline, 0, 2)}% on the common classes. No label changes before round 7.`,
    );
    expect(said(await frameOf(lab, SMALL, 7))).toMatch(/^At round 7 of 12, .* no training has used them yet/);
    expect(said(await frameOf(lab, SMALL, 9))).toMatch(/^So far, .* This is round 9 of 12/);
    expect(said(await frameOf(lab, { ...SMALL, 'relabel.tau': 0 }))).toMatch(/^With no new label, /);
  }));

test.each([
  [{ 'relabel.rule': 'random' }, /another rule: random samples/],
  [{ 'relabel.rule': 'formula' }, /another rule: your formula/],
  [{ 'relabel.veto': ['kind:between-common'] }, /Some moves are forbidden/],
  [{ 'relabel.tau': 0, 'remedy.name': 'fedlc' }, /model. FedLC alone /],
  [{ 'relabel.tau': 50, 'imbalance.ratio': 2 }, /re-labels many samples/],
  [{ 'clients.off': [3] }, /^4 clients/],
])('with %j it says what is in force', (choices, words) =>
  withLab({ workers: 1 }, async (lab) => {
    const frame = await frameOf(lab, { ...SMALL, ...choices });
    expect(`${describeSituation(frame)} ${said(frame)}`).toMatch(words);
  }),
);

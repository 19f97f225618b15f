import { expect, test } from 'vitest';
import { withLab } from '../../cli/node-lab';
import { treatmentOf } from '../../federation/treatment';
import { countMoves, rareOrEmpty } from '../results/moves';
import { experimentOf, runWith, SMALL } from './lab.testkit';
import { labellingOf, randomControl } from './labelling';

const SETTINGS = { ...SMALL, 'relabel.tau': 30 };

const withFork = (use) =>
  withLab({ workers: 2 }, async (lab) => {
    const federation = await lab.prepare(experimentOf(SETTINGS), 'simd');
    const fork = await federation.forkAt(7, 'paper');
    const scores = await fork.scores();
    await use(fork, (treatment) => labellingOf(scores, federation.population, treatment, 0));
  });

test('a veto takes away the moves that it names and no other, on the clients and on the page', () =>
  withFork(async (fork, label) => {
    const all = await fork.movesUnder({ rule: 'no-weight', tau: 30 });
    const [first] = all;
    const isRare = (label) => label === 1 || label === 3;
    const cases = [
      [['kind:to-rare'], ({ to }) => isRare(to)],
      [['kind:from-rare'], ({ from, to }) => isRare(from) && !isRare(to)],
      [['kind:between-common'], ({ from, to }) => !isRare(from) && !isRare(to)],
      [['move:0-1'], ({ from, to }) => from === 0 && to === 1],
      [[`client:${first.client}`], ({ client }) => client === first.client],
      [
        [`sample:${first.sample}`, 'move:2-3'],
        (move) => move === first || (move.from === 2 && move.to === 3),
      ],
    ];
    for (const [veto, isForbidden] of cases) {
      const treatment = treatmentOf(
        experimentOf({ ...SETTINGS, 'relabel.rule': 'no-weight', 'relabel.veto': veto }),
      );
      const [moves, vetoed] = [all.filter((move) => !isForbidden(move)), all.filter(isForbidden)];
      expect(Math.min(moves.length, vetoed.length), `${veto}`).toBeGreaterThan(0);
      expect(await fork.movesUnder(treatment)).toEqual(moves);
      expect(await fork.countVetoed(treatment)).toBe(vetoed.length);
      expect(label(treatment)).toMatchObject({ moves, vetoed });
      const labels = Object.fromEntries(moves.map(({ sample, to }) => [sample, to]));
      expect(await fork.branch(treatment).weightsAt(12)).toEqual(
        await fork.branch({ rule: 'by-hand', labels }).weightsAt(12),
      );
    }
  }));

test('the random control forbids as many moves, from all over the federation', () =>
  withFork(async (fork, label) => {
    const { moves: all } = label({ rule: 'fedrela', tau: 30 });
    const everything = ['kind:to-rare', 'kind:from-rare', 'kind:between-common'];
    for (const veto of [[`sample:${all[0].sample}`], [`client:${all[0].client}`], everything]) {
      const treatment = { rule: 'fedrela', tau: 30, veto };
      const own = label(treatment);
      const control = randomControl(treatment, own, 0);
      const { moves, vetoed } = label(control);
      expect(vetoed).toHaveLength(own.vetoed.length);
      expect(all).toEqual(expect.arrayContaining([...moves, ...vetoed]));
      expect(await fork.movesUnder(control)).toEqual(moves);
      if (vetoed.length > 1) expect(new Set(vetoed.map(({ client }) => client)).size).toBeGreaterThan(1);
    }
  }));

test('with every move forbidden the result is the baseline, and says how many were', async () => {
  const free = await runWith(SETTINGS);
  const { baseline, fedrela } = await runWith({ ...SETTINGS, 'relabel.veto': ['random:1'] });
  expect(free.fedrela.vetoed).toBe(0);
  expect(fedrela).toMatchObject({ ...baseline, relabelled: 0, vetoed: free.fedrela.relabelled });
});

test("FedReLa's formula trains to FedReLa's result, and another formula does not", async () => {
  const typed = (formula) => runWith({ ...SETTINGS, 'relabel.rule': 'formula', 'relabel.formula': formula });
  const built = await runWith(SETTINGS);
  expect(await typed('max(tanh(z - t), 0) * w')).toEqual(built);
  expect((await typed('(z > t) * w')).fedrela.relabelled).toBeGreaterThan(built.fedrela.relabelled);
});

test('a move to a class with no sample is not between common classes', () => {
  const groups = [
    { name: 'majority', classes: [0] },
    { name: 'minority', classes: [3] },
  ];
  const moves = [1, 2, 3].map((to) => ({ from: 0, to }));
  const counts = countMoves(moves, rareOrEmpty({ groups, trainCounts: [90, 0, 0, 10] }));
  expect(counts).toEqual({ toRare: 3, betweenCommon: 0, fromRare: 0 });
});

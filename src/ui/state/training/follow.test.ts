/** The page's state below the browser, on real workers and with idle work on. */
import fc from 'fast-check';
import { afterAll, beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { withLab } from '../../../cli/node-lab';
import { readLink, writeLink } from '../../../experiment/settings/link';
import { resolve } from '../../../experiment/settings/schema';
import { treatmentOf } from '../../../federation/treatment';
import { choose, chooseData, openExperiment, resume, setTau, stop } from '../actions';
import { isCurrent } from '../freshness';
import { pause, scrubTo, step, togglePlay } from '../playback';
import { getState } from '../store';
import { runner } from '../use-job';
import { readView, writeView } from '../view';
import { pageLab, setPageLab } from '../workers/page-lab';
import { followSettings } from './follow';

const SMALL = {
  engine: 'simd',
  'data.size': 60,
  'imbalance.ratio': 5,
  'clients.count': 4,
  'training.rounds': 12,
  'relabel.round': 7,
};

const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms));
const until = (holds) => vi.waitUntil(() => holds(getState()), { timeout: 60_000, interval: 5 });
const atRest = () => until(({ busy }) => !busy);

/** Added to every call of a worker, so that no machine is too quick to be interrupted. */
let delayMs = 0;
let close: () => void;
let seed = 100;

beforeAll(async () => {
  await new Promise((ready) => {
    void withLab({ workers: 2 }, (lab) => {
      const call = lab.pool.call.bind(lab.pool);
      lab.pool.call = async (...args) => {
        if (delayMs) await sleep(delayMs);
        return call(...args);
      };
      setPageLab(lab);
      ready(undefined);
      return new Promise((done) => {
        close = done;
      });
    });
  });
  openExperiment(SMALL);
  followSettings();
});
beforeEach(() => {
  delayMs = 0;
});
afterAll(async () => {
  runner.setHidden(true);
  await atRest();
  close();
});

/** A run that nothing has cached, stopped in its shared rounds. */
async function stopInSharedRounds(beforeStop = () => {}) {
  delayMs = 40;
  openExperiment({ ...SMALL, seed: seed++, 'training.rounds': 200, 'relabel.round': 190 });
  await until((state) => state.progress && isCurrent(state) && state.frame.reached > 2);
  beforeStop();
  await until(({ progress }) => progress);
  stop();
  await atRest();
  delayMs = 0;
  return getState().frame.reached;
}

test('after any actions the page comes to rest, and shows what a fresh load of its link shows', async () => {
  const call = (act, ...values) =>
    fc
      .tuple(...values)
      .map((args) => Object.assign(() => act(...args), { toString: () => `${act.name}(${args})` }));
  const setting = (path, ...values) => call(choose, fc.constant(path), fc.constantFrom(...values));
  const action = fc.oneof(
    call(setTau, fc.integer({ min: 0, max: 50 })),
    call(setTau, fc.integer({ min: 0, max: 50 })),
    call(scrubTo, fc.integer({ min: 0, max: 12 })),
    call(step, fc.constantFrom(-1, 1)),
    call(togglePlay),
    call(stop),
    call(resume),
    call(chooseData, fc.constantFrom('moons', 'blobs'), fc.constant(SMALL)),
    setting('algorithm.name', 'fedavg', 'moon', 'scaffold'),
    setting('remedy.name', 'none', 'fedlc', 'shift'),
    setting('relabel.veto', [], ['kind:to-rare'], ['client:1']),
    setting('relabel.rule', 'fedrela', 'no-z'),
    setting('relabel.round', 0, 5, 11),
    setting('training.rounds', 6, 12),
    setting('clients.off', [], [1]),
    call(sleep, fc.constantFrom(1, 30, 300)),
    call(sleep, fc.constantFrom(1, 10, 60)),
  );
  await withLab({ workers: 1 }, (fresh) =>
    fc.assert(
      fc.asyncProperty(fc.array(action, { minLength: 5, maxLength: 25 }), async (actions) => {
        delayMs = 5;
        for (const act of actions) await act();
        pause();
        await atRest();
        delayMs = 0;
        if (getState().stopped) resume();
        await atRest();

        const { frame, failure, choices, view } = getState();
        const link = readLink(writeLink({ choices, view: writeView(view) }));
        const experiment = resolve(link.choices);
        const round = readView(link.view).round ?? experiment.training.rounds;
        const federation = await fresh.prepare(experiment, 'simd');
        const fork = await federation.forkAt(experiment.relabel.round, experiment.relabel.variant);
        expect([failure, frame.round, isCurrent(getState())]).toEqual([undefined, round, true]);
        expect(frame.experiment).toEqual(experiment);
        expect(frame.baseline).toEqual(await federation.baseline.run(round));
        expect(frame.fedrela).toEqual(
          round < fork.round ? undefined : await fork.branch(treatmentOf(experiment)).run(round),
        );
      }),
      { seed: 1, numRuns: 25, endOnFailure: true },
    ),
  );
});

test('a round that must be trained again looks old until it is there', async () => {
  openExperiment({ ...SMALL, seed: seed++ });
  await atRest();
  pageLab().caches.trunks.clear();
  scrubTo(4);
  expect([getState().frame.round, isCurrent(getState()), getState().busy]).toEqual([12, false, true]);
  await atRest();
  expect([getState().frame.round, isCurrent(getState())]).toEqual([4, true]);
});

test('at a new τ the result is old, and the labels are not', async () => {
  openExperiment(SMALL);
  await atRest();
  setTau(33.3);
  expect([isCurrent(getState()), isCurrent(getState(), 'labels')]).toEqual([false, true]);
  choose('seed', seed++);
  expect(isCurrent(getState(), 'data')).toBe(false);
});

test('an idle τ that diverges marks that τ, and fails only when it is chosen', async () => {
  const link =
    'version=2&engine=simd&seed=1&data.size=200&training.learningRate=7&training.rounds=8&relabel.round=0';
  openExperiment(readLink(link).choices);
  await until(({ divergedTaus, sweep }) => divergedTaus.includes(50) && sweep.length > 20);
  expect([getState().failure, isCurrent(getState())]).toEqual([undefined, true]);
  setTau(50);
  await atRest();
  expect(getState().failure).toMatchObject({ message: expect.stringContaining('diverged'), canRetry: false });
  setTau(5);
  await atRest();
  expect([getState().failure, isCurrent(getState())]).toEqual([undefined, true]);
});

test('after τ moved in the shared rounds and Stop, any trained round can be looked at', async () => {
  await stopInSharedRounds(() => setTau(20));
  scrubTo(1);
  await atRest();
  expect([getState().frame.round, isCurrent(getState()), getState().stopped]).toEqual([1, true, true]);
});

test('after Stop, Step keeps the link with the page, and Resume follows training again', async () => {
  const reached = await stopInSharedRounds();
  step(1);
  await atRest();
  expect([getState().view.round, getState().frame.round]).toEqual([reached, reached]);
  resume();
  await atRest();
  expect([getState().view.round, getState().frame.round]).toEqual([undefined, 200]);
});

test('a change of settings keeps the round on view, unless it could not show there', async () => {
  openExperiment(SMALL, { round: 3 });
  choose('clients.off', [1]);
  expect(getState().view.round).toBe(3);
  choose('remedy.name', 'fedlc');
  expect(getState().view.round).toBeUndefined();
});

test('a setting that another rules out keeps what it can, and the user is told', () => {
  openExperiment({ ...SMALL, 'relabel.round': 10, 'clients.count': 10, 'clients.off': [1, 9] });
  choose('clients.count', 8);
  expect(getState().experiment.clients.off).toEqual([1]);
  expect(getState().notices.at(-1).text).toMatch(/no longer holds 9/);
  choose('training.rounds', 6);
  expect(getState().experiment.relabel.round).toBe(5);
  choose('seed', seed++);
  expect(getState().notices).toEqual([]);
});

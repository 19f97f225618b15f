import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { IDLE_PAUSE_MS, JobRunner, type Workload } from './runner';
import { DRAG_PAUSE_MS, JobWatcher } from './watcher';

const PROGRESS = { doing: 'Training', share: 0.5 };

let runner: JobRunner;
let workload: Workload;
/** Every start of a job, as a worker that the test answers by hand. */
let starts = [];

const pass = (ms = 0) => vi.advanceTimersByTimeAsync(ms);
const running = () => starts.filter(({ signal }) => !signal.aborted).map(({ key }) => key);
const worker = (key) => starts.findLast((start) => start.key === key);

const job = (key, options = {}) => ({
  key,
  ...options,
  run: (context, publish) =>
    new Promise((finish, fail) => void starts.push({ key, ...context, publish, finish, fail })),
});

function asker(first?) {
  const watcher = new JobWatcher(runner, () => {});
  let wanted = first;
  watcher.want(first);
  return {
    want(next) {
      wanted = next;
      watcher.want(next);
    },
    view: () => watcher.view(wanted),
  };
}

beforeEach(() => {
  vi.useFakeTimers();
  starts = [];
  runner = new JobRunner((now) => {
    workload = now;
  });
});
afterEach(() => vi.useRealTimers());

describe('sharing and cancelling', () => {
  test('two askers share one run, which ends only when both have gone', async () => {
    const [a, b] = [asker(job('x')), asker(job('x'))];
    expect(workload.busy).toBe(true);
    await pass();
    a.want(undefined);
    await pass();
    expect([starts.length, running()]).toEqual([1, ['x']]);
    b.want(undefined);
    await pass();
    expect([running(), workload.busy]).toEqual([[], false]);
  });

  test('a job that passes from one asker to another is not begun again', async () => {
    const first = asker(job('x'));
    await pass();
    first.want(undefined);
    const second = asker(job('x'));
    await pass();
    worker('x').finish(1);
    await pass();
    expect(starts).toHaveLength(1);
    expect(second.view()).toMatchObject({ result: 1, isCurrent: true, isPending: false });
  });

  test('the last result stays, marked as old, and a cancelled job is never heard from', async () => {
    const panel = asker(job('a'));
    await pass();
    worker('a').finish('A');
    await pass();
    panel.want(job('b'));
    await pass();
    panel.want(job('c'));
    await pass();
    worker('b').report(PROGRESS);
    worker('b').finish('B');
    await pass();
    expect(panel.view()).toMatchObject({ result: 'A', isCurrent: false, isPending: true });
    expect(workload).toEqual({ busy: true, progress: undefined, stopped: false });
  });

  test('a result of another series does not stand in', async () => {
    const panel = asker(job('a', { series: 'blobs' }));
    await pass();
    worker('a').finish('A');
    await pass();
    panel.want(job('b', { series: 'moons' }));
    expect(panel.view().result).toBeUndefined();
  });

  test.each([
    [true, 1],
    [false, 2],
  ])('with isKept %s, a job that is wanted again has run %i times', async (isKept, times) => {
    const panel = asker(job('x', { isKept }));
    await pass();
    worker('x').finish(1);
    await pass();
    panel.want(undefined);
    await pass();
    panel.want(job('x', { isKept }));
    await pass();
    expect(starts).toHaveLength(times);
  });

  test('the page stays busy from one job of a chain to the next', async () => {
    const seen = [];
    runner = new JobRunner(({ busy }) => seen.push(busy));
    const first = runner.want(job('a'), () => first.state.status === 'done' && asker(job('b')));
    await pass();
    worker('a').finish(1);
    await pass();
    expect(running()).toEqual(['b']);
    expect(seen).not.toContain(false);
  });
});

describe('a drag', () => {
  const tau = (value) => job(`τ ${value}`, { series: 'drag' });

  test('keeps getting results, and skips the values that it passed meanwhile', async () => {
    const slider = asker(tau(1));
    for (const value of [2, 3]) {
      await pass(20);
      slider.want(tau(value));
    }
    await pass();
    expect(running()).toEqual(['τ 1']);
    worker('τ 1').finish(1);
    await pass();
    expect(slider.view()).toMatchObject({ result: 1, isCurrent: false });
    expect(starts.map(({ key }) => key)).toEqual(['τ 1', 'τ 3']);
  });

  test('leaves a long job as soon as it has shown something', async () => {
    const slider = asker(tau(1));
    await pass();
    slider.want(tau(2));
    worker('τ 1').publish('round 61');
    await pass();
    expect([running(), slider.view().result]).toEqual([['τ 2'], 'round 61']);
  });

  test('that has ended does not wait for a long job', async () => {
    const slider = asker(tau(1));
    await pass();
    worker('τ 1').report(PROGRESS);
    slider.want(tau(2));
    await pass(DRAG_PAUSE_MS - 1);
    expect(running()).toEqual(['τ 1']);
    await pass(1);
    expect(running()).toEqual(['τ 2']);
  });

  test('does not show the failure of a value that it has left', async () => {
    const slider = asker(tau(1));
    await pass();
    slider.want(tau(2));
    worker('τ 1').fail(new Error('diverged'));
    await pass();
    expect([running(), slider.view().failure]).toEqual([['τ 2'], undefined]);
  });

  test('that is stopped starts nothing more', async () => {
    const slider = asker(tau(1));
    await pass();
    worker('τ 1').report(PROGRESS);
    slider.want(tau(2));
    runner.stop();
    await pass(1000);
    expect([running(), slider.view().isStopped, workload.busy]).toEqual([[], true, false]);
  });
});

describe('idle work', () => {
  test('waits for the screen and a pause, goes one at a time in order, and never makes the page busy', async () => {
    asker(job('sweep', { idleOrder: 2 }));
    asker(job('rival', { idleOrder: 1 }));
    asker(job('run'));
    await pass(5000);
    expect(running()).toEqual(['run']);
    worker('run').finish(1);
    await pass(IDLE_PAUSE_MS - 1);
    expect(running()).toEqual([]);
    await pass(1);
    expect([running(), workload.busy]).toEqual([['rival'], false]);
    worker('rival').finish(1);
    await pass();
    expect(running()).toEqual(['sweep']);
  });

  test('gives way to the screen, to earlier idle work and to a hidden tab, and then goes on', async () => {
    asker(job('sweep', { idleOrder: 2 }));
    for (const other of [job('run'), job('rival', { idleOrder: 1 })]) {
      await pass(IDLE_PAUSE_MS);
      expect(running()).toEqual(['sweep']);
      asker(other);
      await pass();
      expect(running()).toEqual([other.key]);
      worker(other.key).finish(1);
    }
    runner.setHidden(true);
    await pass(5000);
    expect(running()).toEqual([]);
    runner.setHidden(false);
    await pass(IDLE_PAUSE_MS);
    expect(running()).toEqual(['sweep']);
  });

  test('starts at once when a figure waits for it', async () => {
    asker(job('sweep', { idleOrder: 2 }));
    asker(job('sweep'));
    await pass();
    expect([running(), workload.busy]).toEqual([['sweep'], true]);
  });
});

describe('failure and Stop', () => {
  test('an error shows where its key is wanted, and nowhere else', async () => {
    const [run, sweep] = [asker(job('run')), asker(job('sweep', { idleOrder: 2 }))];
    await pass();
    worker('run').finish(1);
    await pass(IDLE_PAUSE_MS);
    worker('sweep').fail(new Error('diverged'));
    await pass();
    expect([run.view().failure, sweep.view().failure]).toEqual([undefined, 'diverged']);
    runner.restart('failed');
    await pass();
    expect([running(), sweep.view().failure]).toEqual([['sweep'], undefined]);
  });

  test('Stop ends long work and idle work, keeps results so far, and lets a picture finish', async () => {
    const run = asker(job('run'));
    asker(job('picture'));
    asker(job('sweep', { idleOrder: 2 }));
    await pass();
    worker('run').publish('round 12');
    runner.report(worker('run').signal, PROGRESS);
    expect(workload.progress).toBe(PROGRESS);
    runner.stop();
    expect(running()).toEqual(['picture']);
    worker('picture').finish(1);
    await pass(5000);
    expect([running(), workload]).toEqual([[], { busy: false, progress: undefined, stopped: true }]);
    expect(run.view()).toMatchObject({ result: 'round 12', isStopped: true, isPending: false });
    runner.restart('stopped');
    await pass();
    expect([running(), workload.stopped]).toEqual([['run'], false]);
  });
});

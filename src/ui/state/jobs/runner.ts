/**
 * The one place that starts and cancels slow work. Parts of the page say which jobs they want, and the runner
 * does the rest: askers of one key share one run, the screen goes before idle work, and unwanted work ends.
 */
import { LRUCache } from 'lru-cache';

export interface Progress {
  /** Such as "Training the shared rounds". */
  doing: string;
  /** From 0 to 1. */
  share: number;
  secondsLeft?: number;
}

export interface JobContext {
  signal: AbortSignal;
  /** The page shows it, with Stop. */
  report(progress: Progress | undefined): void;
}

export interface Job<Result> {
  /** Names all that the result depends on. */
  key: string;
  /** Jobs of one series, such as one run at several τ, can stand in for each other on screen: see watcher.ts. */
  series?: string;
  /** Makes it idle work, which waits for the screen and for a visible tab. The lowest number goes first. */
  idleOrder?: number;
  /** For a small result that took long: it is remembered after its last asker has gone. */
  isKept?: boolean;
  /**
   * `publish` gives askers the result so far. Idle work is cancelled and begun again whenever the screen
   * needs the workers, so it should build on caches.
   */
  run(context: JobContext, publish: (result: Result) => void): Promise<Result>;
}

export interface JobState<Result> {
  status: 'waiting' | 'running' | 'done' | 'failed' | 'stopped';
  /** Final once the job is done. */
  result?: Result;
  error?: unknown;
  progress?: Progress;
}

/** Of all wanted jobs together. */
export interface Workload {
  /** Whether anything on screen still waits for its result. */
  busy: boolean;
  progress?: Progress;
  stopped: boolean;
}

/** One asker's hold on a job. */
export interface Claim<Result> {
  readonly state: JobState<Result>;
  release(): void;
}

interface Entry {
  job: Job<unknown>;
  state: JobState<unknown>;
  askers: Set<{ isIdle: boolean; onChange(): void }>;
  /** While it runs. */
  controller?: AbortController;
}

/** A drag pauses often, and its next τ should find the workers free. */
export const IDLE_PAUSE_MS = 250;
const RESULTS_KEPT = 100;

const isIdle = ({ askers }: Entry) => [...askers].every((asker) => asker.isIdle);
const isUnfinished = ({ state }: Entry) => state.status === 'waiting' || state.status === 'running';

export class JobRunner {
  private readonly entries = new Map<string, Entry>();
  private readonly kept = new LRUCache<string, JobState<unknown>>({ max: RESULTS_KEPT });
  private readonly reporters = new WeakMap<AbortSignal, JobContext['report']>();
  private isScheduled = false;
  private busy = false;
  private isHidden = false;
  private hasPaused = false;
  private pause?: ReturnType<typeof setTimeout>;

  constructor(private readonly onWorkload: (workload: Workload) => void) {}

  want<Result>(job: Job<Result>, onChange: () => void): Claim<Result> {
    const state = this.kept.get(job.key) ?? { status: 'waiting' };
    const entry: Entry = this.entries.get(job.key) ?? { job, state, askers: new Set() };
    const asker = { isIdle: job.idleOrder !== undefined, onChange };
    entry.job = job;
    entry.askers.add(asker);
    this.entries.set(job.key, entry);
    this.schedule();
    return {
      get state() {
        return entry.state as JobState<Result>;
      },
      release: () => {
        entry.askers.delete(asker);
        this.schedule();
      },
    };
  }

  /** Ends the work that shows progress, and the idle work that would follow it. Results so far stay. */
  stop(): void {
    const ending = this.wanted().filter(
      (entry) => isUnfinished(entry) && (entry.state.progress || isIdle(entry)),
    );
    const series = new Set(ending.flatMap(({ job }) => job.series ?? []));
    for (const entry of ending) this.end(entry, { status: 'stopped' });
    // What waited behind one of them has only now been asked for.
    for (const entry of this.wanted())
      if (isUnfinished(entry) && series.has(entry.job.series ?? '')) this.end(entry, { status: 'stopped' });
  }

  /** Begins again what was stopped, or with `failed` what went wrong. */
  restart(status: 'stopped' | 'failed'): void {
    for (const entry of this.wanted())
      if (entry.state.status === status) this.end(entry, { status: 'waiting' });
  }

  setHidden(isHidden: boolean): void {
    this.isHidden = isHidden;
    this.schedule();
  }

  /** For code deep inside a job, which has only its signal. */
  report(signal: AbortSignal | undefined, progress: Progress | undefined): void {
    if (signal) this.reporters.get(signal)?.(progress);
  }

  private wanted(): Entry[] {
    return [...this.entries.values()].filter(({ askers }) => askers.size > 0);
  }

  /** Not at once, so that a job which passes from one asker to another goes on undisturbed. */
  private schedule(): void {
    if (!this.isScheduled) {
      this.isScheduled = true;
      queueMicrotask(() => {
        this.isScheduled = false;
        this.dispatch();
        this.announce();
      });
    }
    this.announce();
  }

  private dispatch(): void {
    for (const [key, entry] of this.entries) {
      if (entry.askers.size > 0) continue;
      entry.controller?.abort();
      this.entries.delete(key);
    }
    const unfinished = this.wanted().filter(isUnfinished);
    const [idle, onScreen] = [unfinished.filter(isIdle), unfinished.filter((entry) => !isIdle(entry))];
    const running = idle.filter(({ controller }) => controller);
    if (onScreen.length > 0 || this.isHidden) {
      clearTimeout(this.pause);
      [this.pause, this.hasPaused] = [undefined, false];
      for (const entry of running) this.end(entry, { status: 'waiting' });
      for (const entry of onScreen) if (!entry.controller) void this.start(entry);
    } else if (!this.hasPaused) {
      this.pause ??= setTimeout(() => {
        this.hasPaused = true;
        this.schedule();
      }, IDLE_PAUSE_MS);
    } else {
      const [first] = idle.sort((a, b) => (a.job.idleOrder ?? 0) - (b.job.idleOrder ?? 0));
      for (const entry of running) if (entry !== first) this.end(entry, { status: 'waiting' });
      if (first && !first.controller) void this.start(first);
    }
  }

  private async start(entry: Entry): Promise<void> {
    const { job } = entry;
    entry.controller = new AbortController();
    const { signal } = entry.controller;
    const report = (progress?: Progress) => void (signal.aborted || this.update(entry, { progress }));
    const publish = (result: unknown) => void (signal.aborted || this.update(entry, { result }));
    this.reporters.set(signal, report);
    this.update(entry, { status: 'running' });
    let outcome: JobState<unknown>;
    try {
      outcome = { status: 'done', result: await job.run({ signal, report }, publish) };
    } catch (error) {
      outcome = { status: 'failed', error };
    }
    if (signal.aborted) return;
    if (job.isKept && outcome.status === 'done') this.kept.set(job.key, outcome);
    this.end(entry, outcome);
  }

  /** The abort also ends what a failed job left running, and silences its late reports. */
  private end(entry: Entry, state: JobState<unknown>): void {
    entry.controller?.abort();
    entry.controller = undefined;
    this.schedule();
    this.update(entry, { progress: undefined, error: undefined, ...state });
  }

  private update(entry: Entry, change: Partial<JobState<unknown>>): void {
    entry.state = { ...entry.state, ...change };
    for (const { onChange } of [...entry.askers]) onChange();
    this.announce();
  }

  private announce(): void {
    const wanted = this.wanted();
    const onScreen = wanted.filter((entry) => !isIdle(entry));
    // Between two jobs of a chain nothing is unfinished, so only a dispatch may end the wait.
    this.busy = onScreen.some(isUnfinished) || (this.busy && this.isScheduled);
    this.onWorkload({
      busy: this.busy,
      progress: [...onScreen, ...wanted].find(({ state }) => state.progress)?.state.progress,
      stopped: wanted.some(({ state }) => state.status === 'stopped'),
    });
  }
}

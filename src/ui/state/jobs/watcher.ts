/**
 * One asker's line to the runner: it wants one job at a time, and keeps the last result meanwhile. Within a
 * series the older job may first show something, or a drag would cancel every τ and starve the screen.
 */
import { messageOf } from '../../../data/input-error';
import type { Claim, Job, JobRunner, JobState, Progress } from './runner';

export interface JobView<Result> {
  /** Of the wanted job, even if partial. Until it has one, the last one of the same series. */
  result?: Result;
  /** Whether `result` is the wanted job's. */
  isCurrent: boolean;
  /** Whether more is to come. */
  isPending: boolean;
  isStopped: boolean;
  progress?: Progress;
  error?: unknown;
  /** The error in words. */
  failure?: string;
}

/** With no new wish for so long a drag is over, and long work on an older one is cancelled. */
export const DRAG_PAUSE_MS = 300;

export class JobWatcher<Result> {
  private wanted?: Job<Result>;
  private held?: { job: Job<Result>; claim: Claim<Result>; result?: Result };
  private last?: { job: Job<Result>; result: Result };
  private drag?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly runner: JobRunner,
    private readonly onChange: () => void,
  ) {}

  want(job: Job<Result> | undefined): void {
    const before = this.wanted;
    this.wanted = job;
    if (job?.key === before?.key && job?.idleOrder === before?.idleOrder) return;
    clearTimeout(this.drag);
    this.drag = undefined;
    const { held } = this;
    const isDrag = job?.series && job.series === held?.job.series && job.key !== held.job.key;
    if (isDrag && held.claim.state.status === 'running' && held.job.idleOrder === undefined) {
      this.drag = setTimeout(() => {
        this.drag = undefined;
        this.follow();
      }, DRAG_PAUSE_MS);
    } else this.claimWanted();
    this.onChange();
  }

  /** It takes the job, since a component renders with a new one before it can ask for it. */
  view(job: Job<Result> | undefined): JobView<Result> {
    const { held, last } = this;
    const state: JobState<Result> =
      held && held.job.key === job?.key ? held.claim.state : { status: 'waiting' };
    const shown = job && last?.job.series === job.series ? last : undefined;
    return {
      result: shown?.result,
      isCurrent: shown !== undefined && shown.job.key === job?.key,
      isPending: job !== undefined && (state.status === 'waiting' || state.status === 'running'),
      isStopped: state.status === 'stopped',
      progress: state.progress,
      error: state.error,
      failure: state.status === 'failed' ? messageOf(state.error) : undefined,
    };
  }

  private claimWanted(): void {
    const { wanted: job, held: before } = this;
    this.held = job && { job, claim: this.runner.want(job, () => this.follow()) };
    before?.claim.release();
    this.takeResult();
  }

  /** True if it is new. */
  private takeResult(): boolean {
    const { held } = this;
    const { result, status } = held?.claim.state ?? {};
    if (!held || (result === held.result && status !== 'done')) return false;
    held.result = result;
    this.last = { job: held.job, result: result as Result };
    return true;
  }

  private follow(): void {
    const hasShown = this.takeResult();
    if (this.held && this.held.job.key !== this.wanted?.key) {
      const { status, progress } = this.held.claim.state;
      if (hasShown || status !== 'running' || (progress && !this.drag)) this.claimWanted();
    }
    this.onChange();
  }
}

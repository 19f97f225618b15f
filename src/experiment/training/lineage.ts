/** One line of training, round after round: the baseline from round 0, or a branch from its fork. */
import type { Arm } from '../../federation/channel';
import type { Traffic } from '../../federation/protocol';
import { clamp } from '../../math/arrays';
import type { Accuracy } from '../results/metrics';
import { type Checkpoint, type CheckpointCache, checkpointBytes } from './checkpoints';

export interface Trainer {
  step(
    from: Checkpoint,
    arm: Arm,
    signal?: AbortSignal,
  ): Promise<{ checkpoint: Checkpoint; traffic: Traffic }>;
  test(models: Float32Array[], signal?: AbortSignal): Promise<Accuracy[]>;
}

export interface TrainingOptions {
  signal?: AbortSignal;
  /** Test after every round from this one on, and not only after the last. */
  testFrom?: number;
  /** Test so many rounds in one message. For a small network a message costs more than the test. */
  testTogether?: number;
  /** Called after each round that had to be trained. */
  onTrained?(checkpoint: Checkpoint): void;
  onTested?(checkpoint: Checkpoint, lineage: Lineage): void;
}

/** One lineage's history may fill this share of the cache; a longer one keeps every nth round. */
const HISTORY_SHARE = 1 / 3;

export class Lineage {
  /** By the number of rounds done. A branch has none before its fork. */
  readonly accuracy: (Accuracy | undefined)[] = [];
  /** By round. */
  readonly traffic: (Traffic | undefined)[] = [];

  constructor(
    readonly key: string,
    readonly arm: Arm,
    /** The first round that is its own. */
    readonly start: number,
    private readonly origin: (options: TrainingOptions) => Promise<Checkpoint>,
    private readonly trainer: Trainer,
    private readonly cache: CheckpointCache,
  ) {}

  /** Trains and tests whatever is still missing up to `end` rounds. */
  async run(end: number, options: TrainingOptions = {}): Promise<Accuracy> {
    let untested = clamp(options.testFrom ?? end, this.start, end);
    while (untested <= end && this.accuracy[untested]) untested++;
    if (untested <= end) {
      let testing = Promise.resolve();
      const waiting: Checkpoint[] = [];
      await this.walk(await this.nearest(untested, options), end, options, async (checkpoint) => {
        if (checkpoint.round >= untested && !this.accuracy[checkpoint.round]) waiting.push(checkpoint);
        if (waiting.length < (checkpoint.round === end ? 1 : (options.testTogether ?? 1))) return;
        await testing;
        testing = this.test(waiting.splice(0), options);
        testing.catch(() => {});
      });
      await testing;
    }
    return this.accuracy[end] as Accuracy;
  }

  /** With the clients' memories, so that training can go on from it. */
  async checkpointAt(round: number, options: TrainingOptions = {}): Promise<Checkpoint> {
    return this.walk(await this.nearest(round, options), round, options);
  }

  async weightsAt(round: number, options: TrainingOptions = {}): Promise<Float32Array> {
    return (this.cache.get(this.keyAt(round)) ?? (await this.checkpointAt(round, options))).weights;
  }

  hasWeightsAt(round: number): boolean {
    return round === this.start || this.cache.has(this.keyAt(round));
  }

  /** Takes in a checkpoint that was saved elsewhere. */
  adopt(checkpoint: Checkpoint): void {
    this.cache.set(this.keyAt(checkpoint.round), checkpoint);
  }

  private async test(checkpoints: Checkpoint[], options: TrainingOptions): Promise<void> {
    const models = checkpoints.map(({ weights }) => weights);
    for (const [at, accuracy] of (await this.trainer.test(models, options.signal)).entries()) {
      this.accuracy[checkpoints[at].round] = accuracy;
      options.onTested?.(checkpoints[at], this);
    }
  }

  private async nearest(round: number, options: TrainingOptions): Promise<Checkpoint> {
    for (let earlier = round; earlier > this.start; earlier--) {
      if (this.cache.peek(this.keyAt(earlier))?.memories)
        return this.cache.get(this.keyAt(earlier)) as Checkpoint;
    }
    return this.origin({ signal: options.signal });
  }

  private async walk(
    from: Checkpoint,
    end: number,
    options: TrainingOptions,
    visit?: (checkpoint: Checkpoint) => Promise<void>,
  ) {
    let current = from;
    while (current.round < end) {
      options.signal?.throwIfAborted();
      // A test queued behind the next round fills the workers' wait for the server. But the first result must not wait.
      const isEarly = current.round <= from.round + 1;
      if (isEarly) await visit?.(current);
      const [{ checkpoint, traffic }] = await Promise.all([
        this.trainer.step(current, this.arm, options.signal),
        isEarly || visit?.(current),
      ]);
      this.traffic[current.round] = traffic;
      if (current !== from) this.thin(current, end);
      // The newest checkpoint is always whole, so that a cancelled run can go on from it.
      this.adopt(checkpoint);
      current = checkpoint;
      options.onTrained?.(current);
    }
    await visit?.(current);
    return current;
  }

  /** Keeps as much of a passed checkpoint as lets the whole history fit its share. */
  private thin(checkpoint: Checkpoint, end: number): void {
    const fits = (kept: Checkpoint) => {
      const stride = Math.ceil(
        ((end - this.start) * checkpointBytes(kept)) / (this.cache.maxSize * HISTORY_SHARE),
      );
      return kept.round % stride === 0;
    };
    if (fits(checkpoint)) return;
    const toLookAt = { ...checkpoint, memories: undefined };
    if (fits(toLookAt)) this.adopt(toLookAt);
    else this.cache.delete(this.keyAt(checkpoint.round));
  }

  private keyAt(round: number): string {
    return `${this.key}@${round}`;
  }
}

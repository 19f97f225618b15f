/** One line of training, round after round: the baseline from round 0, or a branch from its fork. */

import type { Arm } from '../../federation/channel';
import { isDivergence } from '../../federation/divergence';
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

  /** The fewest rounds that are known to end in divergence. */
  divergesBy = Infinity;
  /** The rounds that are being trained, so that two askers share each. */
  private readonly steps = new Map<number, Promise<Checkpoint>>();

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
    try {
      await this.trainAndTest(end, options);
    } catch (error) {
      if (isDivergence(error)) this.divergesBy = Math.min(this.divergesBy, end);
      throw error;
    }
    return this.accuracy[end] as Accuracy;
  }

  private async trainAndTest(end: number, options: TrainingOptions): Promise<void> {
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
  }

  /** With the clients' memories, so that training can go on from it. */
  async checkpointAt(round: number, options: TrainingOptions = {}): Promise<Checkpoint> {
    return this.walk(await this.nearest(round, options), round, options);
  }

  async weightsAt(round: number, options: TrainingOptions = {}): Promise<Float32Array> {
    return (this.cache.get(this.keyAt(round)) ?? (await this.checkpointAt(round, options))).weights;
  }

  /** How many rounds `weightsAt` would have to train. */
  roundsToWeights(round: number): number {
    return this.cache.has(this.keyAt(round)) ? 0 : round - this.nearestWhole(round);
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

  private nearestWhole(round: number): number {
    let earlier = round;
    while (earlier > this.start && !this.cache.peek(this.keyAt(earlier))?.memories) earlier--;
    return earlier;
  }

  private async nearest(round: number, options: TrainingOptions): Promise<Checkpoint> {
    const earlier = this.nearestWhole(round);
    return earlier > this.start
      ? (this.cache.get(this.keyAt(earlier)) as Checkpoint)
      : this.origin({ signal: options.signal });
  }

  /** The checkpoint a round later: from the cache, from another asker, or trained now. */
  private async next(from: Checkpoint, signal?: AbortSignal): Promise<Checkpoint> {
    const cached = this.cache.get(this.keyAt(from.round + 1));
    if (cached?.memories && this.traffic[from.round]) return cached;
    // If the other asker gives up or fails, this one tries for itself.
    while (this.steps.has(from.round)) {
      const shared = await this.steps.get(from.round)?.catch(() => undefined);
      signal?.throwIfAborted();
      if (shared) return shared;
    }
    const step = this.trainer
      .step(from, this.arm, signal)
      .then(({ checkpoint, traffic }) => {
        this.traffic[from.round] = traffic;
        // The newest checkpoint is always whole, so that a cancelled run can go on from it.
        this.adopt(checkpoint);
        return checkpoint;
      })
      .finally(() => this.steps.delete(from.round));
    this.steps.set(from.round, step);
    return step;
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
      const [checkpoint] = await Promise.all([
        this.next(current, options.signal),
        isEarly || visit?.(current),
      ]);
      if (current !== from) this.thin(current, end);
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

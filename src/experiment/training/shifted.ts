/** A branch whose remedy acts after training. It trains nothing itself: it shifts the models of another lineage. */
import type { Arm } from '../../federation/channel';
import { isDivergence } from '../../federation/divergence';
import { bestFor, type Goal } from '../../federation/goal';
import { withOffsets } from '../../federation/offsets';
import { addTraffic, pollClassCounts, pollConfusions } from '../../federation/polls';
import type { Channel, Traffic } from '../../federation/protocol';
import type { AfterTraining } from '../../federation/remedies/remedy';
import { clamp } from '../../math/arrays';
import type { Accuracy } from '../results/metrics';
import type { Checkpoint, CheckpointCache } from './checkpoints';
import { Lineage, type Trainer, type TrainingOptions } from './lineage';

/** As much of a federation as a poll needs. */
export interface Pollster extends Trainer {
  readonly classes: number;
  pollChannel(signal?: AbortSignal): Channel;
}

export interface Strengths {
  /** Each with the clients' summed confusion counts under it. */
  tried: { strength: number; offsets: Float32Array; confusion: number[][] }[];
  traffic: Traffic;
}

/** The clients pass their rows through the model once, and count its mistakes under every strength. */
export async function tryStrengths(
  federation: Pollster,
  weights: Float32Array,
  remedy: AfterTraining,
  signal?: AbortSignal,
): Promise<Strengths> {
  const channel = federation.pollChannel(signal);
  const sizes = await pollClassCounts(channel, federation.classes);
  const offsets = remedy.strengths.map((strength) => remedy.offsets(sizes.total, strength));
  const { total, traffic } = await pollConfusions(channel, { weights, offsets }, federation.classes);
  return {
    tried: remedy.strengths.map((strength, at) => ({ strength, offsets: offsets[at], confusion: total[at] })),
    traffic: addTraffic([sizes.traffic, traffic]),
  };
}

export function bestStrength({ tried }: Strengths, goal: Goal) {
  return tried[
    bestFor(
      tried.map(({ confusion }) => confusion),
      goal,
    )
  ];
}

export interface Shift {
  strength: number;
  offsets: Float32Array;
  /** What choosing it took. A real federation pays this once, after its last round. */
  traffic: Traffic;
}

/** Its checkpoints are those of `base`. Its weights carry offsets, chosen anew for each round that is looked at. */
export class ShiftedLineage extends Lineage {
  /** By the number of rounds done. */
  readonly shifts: (Shift | undefined)[] = [];
  private readonly shifted = new WeakMap<Float32Array, Float32Array>();

  constructor(
    key: string,
    arm: Arm,
    start: number,
    private readonly base: Lineage,
    private readonly remedy: AfterTraining,
    private readonly federation: Pollster,
    cache: CheckpointCache,
  ) {
    super(key, arm, start, (options) => base.checkpointAt(start, options), federation, cache);
  }

  override async run(end: number, options: TrainingOptions = {}): Promise<Accuracy> {
    for (let round = clamp(options.testFrom ?? end, this.start, end); round <= end; round++) {
      if (this.accuracy[round]) continue;
      const checkpoint = await this.checkpointAt(round, options).catch((error) => {
        if (isDivergence(error)) this.divergesBy = Math.min(this.divergesBy, round);
        throw error;
      });
      const weights = await this.shift(checkpoint, options.signal);
      [this.accuracy[round]] = await this.federation.test([weights], options.signal);
      options.onTested?.(checkpoint, this);
    }
    return this.accuracy[end] as Accuracy;
  }

  override async checkpointAt(round: number, options?: TrainingOptions): Promise<Checkpoint> {
    const checkpoint = await this.base.checkpointAt(round, options);
    for (let done = this.start; done < round; done++) this.traffic[done] = this.base.traffic[done];
    return checkpoint;
  }

  override async weightsAt(round: number, options: TrainingOptions = {}): Promise<Float32Array> {
    return this.shift({ round, weights: await this.base.weightsAt(round, options) }, options.signal);
  }

  override roundsToWeights(round: number): number {
    return round === this.start ? 0 : this.base.roundsToWeights(round);
  }

  override adopt(checkpoint: Checkpoint): void {
    this.base.adopt(checkpoint);
  }

  /** At the fork both arms still have one model. */
  async shift({ round, weights }: Pick<Checkpoint, 'round' | 'weights'>, signal?: AbortSignal) {
    if (round === this.start) return weights;
    let shift = this.shifts[round];
    if (!shift) {
      const strengths = await tryStrengths(this.federation, weights, this.remedy, signal);
      const { strength, offsets } = bestStrength(strengths, this.arm.treatment.goal ?? 'balanced');
      shift = this.shifts[round] = { strength, offsets, traffic: strengths.traffic };
    }
    const shifted = this.shifted.get(weights) ?? withOffsets(weights, shift.offsets);
    this.shifted.set(weights, shifted);
    return shifted;
  }
}

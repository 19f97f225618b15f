/**
 * One federation, set up and ready: everything but the number of rounds and the re-labelling. Its
 * baseline is also the trunk of every fork, so neither τ nor the re-labelling round ever repeats it.
 */
import { LRUCache } from 'lru-cache';
import { createMethod } from '../../algorithms/registry';
import { initialWeights } from '../../engines/model';
import { type Arm, WorkerChannel } from '../../federation/channel';
import type { ForkModel } from '../../federation/client';
import type { Deployment, Keyed } from '../../federation/deployment';
import { Inspector } from '../../federation/inspector';
import { REMEDIES } from '../../federation/remedies';
import { runRound } from '../../federation/server';
import { changesNothing, isRelabelling, type Relabelling, type Treatment } from '../../federation/treatment';
import { randomStream } from '../../math/random';
import type { Variant } from '../../relabel/equations';
import type { Move } from '../../relabel/moves';
import type { Scores } from '../../relabel/reallocator';
import { ruleOf } from '../../relabel/rules';
import { accuracyOf } from '../results/metrics';
import { countMoves, type MoveCounts, rareOrEmpty, totalMoves } from '../results/moves';
import type { Population } from '../setup/population';
import type { Checkpoint, CheckpointCache } from './checkpoints';
import { labellingOf } from './labelling';
import { Lineage, type Trainer, type TrainingOptions } from './lineage';
import { type Pollster, ShiftedLineage } from './shifted';

/** Only accuracies are kept for so many; their weights answer to the cache's budget. */
const BRANCHES_REMEMBERED = 1200;
/** Each holds a checkpoint outside the caches' budget. */
const FORKS_REMEMBERED = 3;

export interface Caches {
  /** Apart from the branches', so that no amount of dragging pushes a trunk out. */
  trunks: CheckpointCache;
  branches: CheckpointCache;
}

/** The lineage's own treatment may have another τ, one that gives the same labels. */
export interface KnownBranch {
  treatment: Treatment;
  branch: Lineage;
}

export class Fork {
  private readonly model: Keyed<ForkModel>;
  private readonly branches = new LRUCache<string, KnownBranch>({ max: BRANCHES_REMEMBERED });
  private readonly byLabels = new LRUCache<string, Lineage>({ max: BRANCHES_REMEMBERED });

  constructor(
    private readonly federation: Federation,
    readonly checkpoint: Checkpoint,
    readonly variant: Variant,
    readonly cache: CheckpointCache,
  ) {
    const key = `${federation.key} ${this.round} ${variant}`;
    this.model = { key, weights: checkpoint.weights, variant, rare: rareOrEmpty(federation.population) };
  }

  get round(): number {
    return this.checkpoint.round;
  }

  branch(treatment: Treatment): Lineage {
    const ignoresTau = isRelabelling(treatment) && !ruleOf(treatment).usesTau;
    const arm = { treatment: ignoresTau ? { ...treatment, tau: 0 } : treatment, fork: this.model };
    const name = JSON.stringify(arm.treatment);
    const branch = this.branches.get(name)?.branch ?? this.grow(`${this.model.key} ${name}`, arm);
    branch.accuracy[this.round] ??= this.federation.baseline.accuracy[this.round];
    this.branches.set(name, { treatment: arm.treatment, branch });
    return branch;
  }

  /** Values of τ that give the same labels would train alike, bit for bit, so from here on they share a branch. */
  sharedBranch(treatment: Treatment & Relabelling, scores: Map<number, Scores>): Lineage {
    const { population, deployment } = this.federation;
    const { moves } = labellingOf(scores, population, treatment, deployment.plan.seed);
    const key = `${treatment.remedy} ${treatment.goal} ${moves.map(({ sample, to }) => `${sample},${to}`)}`;
    const branch = this.byLabels.get(key) ?? this.branch(treatment);
    this.byLabels.set(key, branch);
    this.branches.set(JSON.stringify(treatment), { treatment, branch });
    return branch;
  }

  knownBranches(): KnownBranch[] {
    return [...this.branches.values()];
  }

  scores(signal?: AbortSignal) {
    return this.federation.inspector.scores(this.model, signal);
  }

  /** Asks the clients which of their labels differ under a treatment. */
  async movesUnder(treatment: Treatment, signal?: AbortSignal): Promise<Move[]> {
    const { population, inspector } = this.federation;
    const labels = await inspector.labels({ treatment, fork: this.model }, signal);
    return [...labels].flatMap(([client, own]) =>
      [...population.clientRows[client]].flatMap((sample, row) => {
        const [from, to] = [population.dataset.train.labels[sample], own[row]];
        return from === to ? [] : [{ sample, client, row, from, to }];
      }),
    );
  }

  async movesIn(branch: Lineage, signal?: AbortSignal): Promise<MoveCounts> {
    return countMoves(await this.movesUnder(branch.arm.treatment, signal), this.model.rare);
  }

  async countVetoed(treatment: Treatment, signal?: AbortSignal): Promise<number> {
    if (!isRelabelling(treatment) || !treatment.veto?.length) return 0;
    const drawn = await this.movesUnder({ ...treatment, veto: [] }, signal);
    return drawn.length - (await this.movesUnder(treatment, signal)).length;
  }

  async countRelabelled(branch: Lineage, signal?: AbortSignal): Promise<number> {
    return totalMoves(await this.movesIn(branch, signal));
  }

  private grow(key: string, arm: Arm): Lineage {
    const { federation, round, cache } = this;
    const { remedy, goal: _, ...unshifted } = arm.treatment;
    const afterTraining = remedy && REMEDIES[remedy].afterTraining;
    if (!afterTraining) return new Lineage(key, arm, round, async () => this.checkpoint, federation, cache);
    const base = changesNothing(unshifted) ? federation.baseline : this.branch(unshifted);
    return new ShiftedLineage(key, arm, round, base, afterTraining, federation, cache);
  }
}

export class Federation implements Pollster {
  readonly baseline: Lineage;
  readonly inspector: Inspector;
  private readonly forks = new LRUCache<string, Fork>({ max: FORKS_REMEMBERED });

  constructor(
    readonly key: string,
    readonly population: Population,
    readonly deployment: Deployment,
    private readonly participation: number,
    private readonly caches: Caches,
  ) {
    const { model, seed } = deployment.plan;
    const origin = async () => {
      const weights = initialWeights(model, randomStream(seed, 'initialWeights'));
      return { round: 0, weights, server: {}, memories: [] };
    };
    this.inspector = new Inspector(deployment);
    this.baseline = new Lineage(key, { treatment: { rule: 'none' } }, 0, origin, this, caches.trunks);
  }

  async forkAt(round: number, variant: Variant, options?: TrainingOptions): Promise<Fork> {
    const name = `${round} ${variant}`;
    const checkpoint = this.forks.get(name)?.checkpoint ?? (await this.baseline.checkpointAt(round, options));
    // Another asker may have made it meanwhile.
    const fork = this.forks.get(name) ?? new Fork(this, checkpoint, variant, this.caches.branches);
    this.forks.set(name, fork);
    return fork;
  }

  get classes(): number {
    return this.population.dataset.classes.length;
  }

  /** For questions that no treatment bears on. */
  pollChannel(signal?: AbortSignal): WorkerChannel {
    return new WorkerChannel(this.deployment, this.baseline.arm, [], signal);
  }

  step: Trainer['step'] = async (from, arm, signal) => {
    const { algorithm, seed, model } = this.deployment.plan;
    const settings = {
      method: createMethod(algorithm),
      seed,
      participation: this.participation,
      trainable: model.trainable,
    };
    const channel = new WorkerChannel(this.deployment, arm, from.memories ?? [], signal);
    const { state, traffic } = await runRound(from, settings, channel);
    return { checkpoint: { ...state, memories: channel.memories }, traffic };
  };

  test: Trainer['test'] = async (models, signal) => {
    const { dataset, groups } = this.population;
    return (await this.inspector.classifyTest(models, signal)).map((predicted) =>
      accuracyOf(predicted, dataset.test.labels, dataset.classes.length, groups),
    );
  };
}

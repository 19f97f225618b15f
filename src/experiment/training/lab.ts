/** Turns settings into a ready federation. Each stage is keyed by what it depends on, and only redone when that changes. */
import { LRUCache } from 'lru-cache';
import { createMethod } from '../../algorithms/registry';
import type { Dataset } from '../../data/dataset';
import { drawingDataset } from '../../data/drawing';
import { generateScene, isScene } from '../../data/scenes';
import type { EngineName } from '../../engines/engine';
import type { Model } from '../../engines/model';
import { BASE_TIMEOUT_MS, Deployment, type Keyed } from '../../federation/deployment';
import type { WorkerPool } from '../../federation/pool';
import type { Experiment } from '../settings/experiment';
import { architectureOf } from '../setup/architecture';
import { type Population, populate } from '../setup/population';
import { CACHE_BUDGET_BYTES, createCheckpointCache } from './checkpoints';
import { type Caches, Federation } from './federation';

/** Supplies data that is not generated: the page fetches it, the command line reads it from disk. */
export type LoadDataset = (experiment: Experiment, signal?: AbortSignal) => Promise<Dataset>;

export interface LabOptions {
  cacheBudgetBytes?: number;
  onEngineFault?(cause: string): void;
}

/** Remembers the last few results of one stage. A failure is not remembered, so it can be retried. */
function stage<Result extends object>(size: number) {
  const results = new LRUCache<string, Result>({ max: size });
  return async (key: string, make: () => Result | Promise<Result>): Promise<Result> => {
    const result = results.get(key) ?? (await make());
    results.set(key, result);
    return result;
  };
}

export function datasetKey({ data, seed }: Experiment): string {
  const isImages = data.source === 'fashion-mnist' || data.source === 'images';
  return JSON.stringify(isImages ? [data] : [data, seed]);
}

export class Lab {
  readonly caches: Caches;
  private readonly datasets = stage<Dataset>(2);
  private readonly populations = stage<Keyed<Population>>(2);
  private readonly models = stage<Model>(8);
  private readonly federations = stage<Federation>(4);
  /** Short names for long keys, which go into every cache entry and message. */
  private readonly aliases = new LRUCache<string, string>({ max: 1000 });
  /** Over all labs, as workers that two of them share know their data by these names. */
  private static aliasCount = 0;

  constructor(
    readonly pool: WorkerPool,
    private readonly loadDataset: LoadDataset,
    private readonly options: LabOptions = {},
  ) {
    const half = (options.cacheBudgetBytes ?? CACHE_BUDGET_BYTES) / 2;
    this.caches = { trunks: createCheckpointCache(half), branches: createCheckpointCache(half) };
  }

  /** On the same workers, with small caches of its own: its work pushes nothing of this lab's out. */
  aside(): Lab {
    return new Lab(this.pool, this.loadDataset, {
      ...this.options,
      cacheBudgetBytes: CACHE_BUDGET_BYTES / 16,
    });
  }

  async prepare(experiment: Experiment, engine: EngineName, signal?: AbortSignal): Promise<Federation> {
    const { seed, imbalance, algorithm } = experiment;
    const { participation, ...clients } = experiment.clients;
    const { rounds: _, epochs, augment, ...sgd } = experiment.training;

    const dataKey = datasetKey(experiment);
    const populationKey = this.alias([dataKey, imbalance, clients, seed]);
    const planKey = this.alias([dataKey, experiment.model, algorithm, epochs, augment, sgd, seed]);
    const key = this.alias([populationKey, planKey, participation, engine]);

    return this.federations(key, async () => {
      const dataset = await this.datasets(dataKey, () => this.load(experiment, signal));
      const population = await this.populations(populationKey, () => ({
        ...populate(dataset, experiment),
        key: populationKey,
      }));
      const model = await this.describeModel(population, experiment, signal);
      const plan = { key: planKey, model, algorithm, epochs, augment, sgd, seed };
      const deployment = new Deployment(this.pool, population, plan, engine, (cause) =>
        this.options.onEngineFault?.(cause),
      );
      return new Federation(key, population, deployment, participation, this.caches);
    });
  }

  private load(experiment: Experiment, signal?: AbortSignal) {
    const { source } = experiment.data;
    if (source === 'drawing') return drawingDataset(experiment.data, experiment.seed);
    if (!isScene(source)) return this.loadDataset(experiment, signal);
    return generateScene({ ...experiment.data, source }, experiment.seed);
  }

  private describeModel({ dataset, clientRows }: Population, experiment: Experiment, signal?: AbortSignal) {
    const { algorithm, seed } = experiment;
    const keepers = createMethod(algorithm).keeps === 'nothing' ? 0 : clientRows.length;
    const architecture = architectureOf(dataset, experiment, keepers);
    return this.models(JSON.stringify([architecture, algorithm, seed]), () =>
      this.pool.call(0, {
        run: (host) => host.describeModel(architecture, algorithm, seed),
        needs: [],
        // FedLoGe optimises its head here, in a time that grows with the square of the classes.
        timeoutMs: BASE_TIMEOUT_MS + (algorithm.name === 'fedloge' ? 200 * architecture.classes ** 2 : 0),
        signal,
      }),
    );
  }

  private alias(parts: unknown[]): string {
    const key = JSON.stringify(parts);
    const alias = this.aliases.get(key) ?? String(Lab.aliasCount++);
    this.aliases.set(key, alias);
    return alias;
  }
}

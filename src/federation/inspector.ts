/**
 * The second channel: what a teacher wants to show and no real server may see. Neither the server
 * nor an algorithm may import it, and nothing that it carries affects training.
 */
import type { SceneSettings } from '../data/scenes';
import { indices } from '../math/arrays';
import type { Extent, Regions } from '../pictures/regions';
import type { Scores } from '../relabel/reallocator';
import type { Arm } from './channel';
import type { ForkModel } from './client';
import type { Deployment, Keyed } from './deployment';
import type { LogitGrid } from './host';
import { sized } from './shape';

/** Roughly the points in a grid of regions. */
const GRID_SAMPLES = 15_000;

export class Inspector {
  private regionsTraced = 0;

  constructor(private readonly deployment: Deployment) {}

  /** Q and z of every client with data. */
  scores(fork: Keyed<ForkModel>, signal?: AbortSignal): Promise<Map<number, Scores>> {
    return this.deployment.askAll((host, clients) => host.scores(clients), { fork, signal });
  }

  /** The labels that each client with data trains on in a branch. */
  labels({ treatment, fork }: Arm, signal?: AbortSignal): Promise<Map<number, Uint16Array>> {
    return this.deployment.askAll((host, clients) => host.labels(treatment, clients), { fork, signal });
  }

  /** For each model, the class that it gives each test sample. */
  async classifyTest(models: Float32Array[], signal?: AbortSignal): Promise<Uint16Array[]> {
    const { pool, placement } = this.deployment;
    const { count } = placement.dataset.test;
    const options = { samples: (models.length * count) / pool.size, signal };
    const byWorker = await Promise.all(
      indices(pool.size).map(async (worker) => {
        const shares = await this.deployment.call(worker, (host) => host.classifyTest(models), options);
        const [start, end] = this.deployment.testShare(worker);
        return sized(shares, models.length, 'tests').map((share) => sized(share, end - start, 'predictions'));
      }),
    );
    return models.map((_, model) => {
      const predicted = new Uint16Array(count);
      let next = 0;
      for (const shares of byWorker) {
        predicted.set(shares[model], next);
        next += shares[model].length;
      }
      return predicted;
    });
  }

  /** With a signal it is work for later: the workers take turns at it, and it waits behind their training. */
  regions(weights: Float32Array, extent: Extent, later?: AbortSignal): Promise<Regions> {
    const worker = later ? this.regionsTraced++ % this.deployment.pool.size : 0;
    const options = later ? { samples: GRID_SAMPLES, signal: later } : this.picture(GRID_SAMPLES);
    return this.deployment.call(worker, (host) => host.regions(weights, extent), options);
  }

  /** A model's logits on a square grid, for a small picture that is traced on this side. It waits its turn. */
  gridLogits(weights: Float32Array, grid: LogitGrid, signal?: AbortSignal) {
    const options = { samples: grid.side ** 2, signal };
    return this.deployment.call(0, (host) => host.gridLogits(weights, grid), options);
  }

  /** The best regions for balanced classes, from a generated scene's known densities. */
  bestRegions(scene: SceneSettings, extent: Extent): Promise<Regions> {
    const worker = this.deployment.pool.size - 1;
    return this.deployment.call(
      worker,
      (host) => host.bestRegions(scene, extent),
      this.picture(GRID_SAMPLES),
    );
  }

  /** As [test sample, class]. */
  async testLogits(weights: Float32Array): Promise<Float32Array> {
    const { pool, placement } = this.deployment;
    const { test, classes } = placement.dataset;
    const shares = indices(pool.size).map((worker) =>
      this.deployment.call(worker, (host) => host.testLogits(weights), this.picture(test.count / pool.size)),
    );
    const logits = new Float32Array(test.count * classes.length);
    for (const [worker, share] of (await Promise.all(shares)).entries()) {
      const [start, end] = this.deployment.testShare(worker);
      logits.set(sized(share, (end - start) * classes.length, 'logits'), start * classes.length);
    }
    return logits;
  }

  /** Someone is looking, so pictures go ahead of queued training. */
  private picture(samples: number) {
    return { samples, urgent: true };
  }
}

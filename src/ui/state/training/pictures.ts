/** Turns a run and a round into a frame: the workers give the boundary panel's picture of both models. */
import { quantile } from 'd3-array';
import { LRUCache } from 'lru-cache';
import type { Dataset } from '../../../data/dataset';
import { isScene } from '../../../data/scenes';
import type { Federation } from '../../../experiment/training/federation';
import type { TrainingOptions } from '../../../experiment/training/lineage';
import { indices, sum } from '../../../math/arrays';
import type { Extent, Regions } from '../../../pictures/regions';
import type { Frame, LogitsPicture, PlanePicture, Run } from '../frame';
import { trackRounds } from '../jobs/progress';
import type { Job } from '../jobs/runner';
import { oncePer } from '../once';

/** How much further than the data the regions reach. */
const OVERREACH = 1.5;

export interface Models {
  baseline: Float32Array;
  fedrela?: Float32Array;
}

const windowOf = oncePer<Dataset, Pick<PlanePicture, 'focus' | 'extent'>>();
const bestOf = oncePer<Dataset, Regions>();
const regionsOf = oncePer<Float32Array, Regions>();

/** Round nearly all of the samples. */
function boundsOf({ train }: Dataset): Extent {
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => {
    const values = indices(train.count).map((row) => train.values[2 * row + axis]);
    const [low, high] = [0.004, 0.996].map((share) => quantile(values, share) ?? 0);
    return [low - 0.02 * (high - low), high + 0.02 * (high - low)];
  });
  return { left, right, bottom, top };
}

/** A square round the data, and a larger one round that. */
function squaresAround(dataset: Dataset) {
  const { left, right, bottom, top } = dataset.window ?? boundsOf(dataset);
  const half = Math.max(right - left, top - bottom) / 2 || 1;
  const [x, y] = [(left + right) / 2, (bottom + top) / 2];
  const square = (reach: number): Extent => ({
    left: x - reach,
    right: x + reach,
    bottom: y - reach,
    top: y + reach,
  });
  return { focus: square(half), extent: square(half * OVERREACH) };
}

export function isPlane({ population: { dataset } }: Run): boolean {
  return dataset.train.width === 2 && !dataset.image;
}

async function regionsFor(
  { federation, population: { dataset } }: Run,
  weights: Float32Array,
  later?: AbortSignal,
) {
  const { extent } = await windowOf(dataset, () => squaresAround(dataset));
  return regionsOf(weights, () => federation.inspector.regions(weights, extent, later));
}

/** Does the workers' part of a model's picture before anyone looks. */
export async function preparePicture(run: Run, weights: Float32Array, signal: AbortSignal): Promise<void> {
  if (isPlane(run)) await regionsFor(run, weights, signal);
}

export async function planePicture(run: Run, models: Models): Promise<PlanePicture> {
  const { federation, population, experiment } = run;
  const { dataset } = population;
  const { focus, extent } = await windowOf(dataset, () => squaresAround(dataset));
  const { source } = experiment.data;
  const [baseline, fedrela, best] = await Promise.all([
    regionsFor(run, models.baseline),
    models.fedrela && regionsFor(run, models.fedrela),
    isScene(source)
      ? bestOf(dataset, () => federation.inspector.bestRegions({ ...experiment.data, source }, extent))
      : undefined,
  ]);
  return { kind: 'plane', focus, extent, baseline, fedrela, best };
}

/** Few, as those of a hundred classes take megabytes. The baseline's are asked for with every τ. */
const recentLogits = new LRUCache<Float32Array, Float32Array>({ max: 4 });

/** As [test sample, class]. */
export async function logitsOf({ inspector }: Federation, weights: Float32Array): Promise<Float32Array> {
  const logits = recentLogits.get(weights) ?? (await inspector.testLogits(weights));
  recentLogits.set(weights, logits);
  return logits;
}

async function logitsPicture({ federation }: Run, models: Models): Promise<LogitsPicture> {
  const [baseline, fedrela] = await Promise.all([
    logitsOf(federation, models.baseline),
    models.fedrela && logitsOf(federation, models.fedrela),
  ]);
  return { kind: 'logits', baseline, fedrela };
}

function armsAt({ federation, branch }: Run, round: number) {
  return branch && round >= branch.start ? [federation.baseline, branch] : [federation.baseline];
}

/** The weights of both arms after so many rounds, trained again if the cache has let them go. */
export async function modelsAt(run: Run, round: number, options?: TrainingOptions): Promise<Models> {
  const [baseline, fedrela] = await Promise.all(
    armsAt(run, round).map((arm) => arm.weightsAt(round, options)),
  );
  return { baseline, fedrela };
}

export function frameJob(run: Run & Pick<Frame, 'reached'>, round: number): Job<Frame> {
  const arms = armsAt(run, round);
  return {
    key: `frame ${arms[arms.length - 1].key} ${round}`,
    series: `frames ${run.federation.key}`,
    async run({ signal, report }) {
      const advance = trackRounds(report, sum(arms.map((arm) => arm.roundsToWeights(round))));
      const options = { signal, onTrained: () => advance(`Training round ${round} again`) };
      const models = await modelsAt(run, round, options);
      const [picture, baseline, fedrela] = await Promise.all([
        isPlane(run) ? planePicture(run, models) : logitsPicture(run, models),
        ...arms.map((arm) => arm.run(round, options)),
      ]);
      return { ...run, round, baseline, fedrela, picture };
    },
  };
}

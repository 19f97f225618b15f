/** Asks the workers for the boundary panel's picture of two models. */
import { quantile } from 'd3-array';
import { type Dataset, takeRows } from '../../../data/dataset';
import { isScene } from '../../../data/scenes';
import { SLIDER_MAX_TAU } from '../../../experiment/stops';
import { argmax, countLabels, indices } from '../../../math/arrays';
import type { Extent, Regions } from '../../../pictures/regions';
import type { ClassPairPicture, PlanePicture, Run } from '../frame';
import { labellingAt, mostFrequent, REFERENCE_TAU } from '../labels';
import { oncePer } from '../once';
import { viewIndex } from '../store';

/** How much further than the data the regions reach. */
const OVERREACH = 1.5;
const TEST_SAMPLES_A_CLASS = 200;
const MOST_TRAINING_SAMPLES = 400;

export { SLIDER_MAX_TAU };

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

/** The pair in the view, or else the one with the most labels moved toward a much rarer class that is tested. */
function choosePair(run: Run, chosen = ''): readonly [number, number] {
  const { trainCounts } = run.population;
  const classes = trainCounts.length;
  const [left, right] = chosen.split(',').map((text) => viewIndex(text, classes));
  if (left !== undefined && right !== undefined && left !== right) return [left, right];

  const isTested = countLabels(run.population.dataset.test.labels, classes).map((count) => count > 0);
  const moves = (labellingAt(run, REFERENCE_TAU)?.moves ?? []).filter(({ to }) => isTested[to]);
  const towardRare = moves.filter(({ from, to }) => 2 * trainCounts[to] <= trainCounts[from]);
  const busiest = mostFrequent(
    (towardRare.length > 0 ? towardRare : moves).map(({ from, to }) => from * classes + to),
  );
  if (busiest !== undefined) return [Math.floor(busiest / classes), busiest % classes];
  const common = argmax(trainCounts);
  return [
    common,
    argmax(
      trainCounts.map((count, label) => (label === common ? -Infinity : isTested[label] ? -count : -1e9)),
    ),
  ];
}

export async function classPairPicture(
  run: Run,
  models: Models,
  chosenPair?: string,
): Promise<ClassPairPicture> {
  const { train, test } = run.population.dataset;
  const pair = choosePair(run, chosenPair);
  const testRows = pair.flatMap((label) =>
    indices(test.count)
      .filter((row) => test.labels[row] === label)
      .slice(0, TEST_SAMPLES_A_CLASS),
  );
  // Samples that move at a higher τ are placed too, so that their marks can follow a drag at once.
  const moved = [run.experiment.relabel.tau, SLIDER_MAX_TAU]
    .flatMap((tau) => labellingAt(run, tau)?.moves ?? [])
    .filter(({ from, to }) => pair.includes(from) && pair.includes(to));
  const trainRows = [...new Set(moved.map(({ sample }) => sample))].slice(0, MOST_TRAINING_SAMPLES);

  const [tested, trained] = [takeRows(test, testRows), takeRows(train, trainRows)];
  const count = tested.count + trained.count;
  // One spare row keeps the request well-formed when neither class has a sample to show.
  const samples = takeRows(train, new Uint32Array(Math.max(count, 1)));
  samples.values.set(tested.values);
  samples.values.set(trained.values, tested.values.length);
  const picture = await run.federation.inspector.classPair({
    pair,
    samples,
    anchorCount: Math.max(tested.count, 1),
    ...models,
  });
  return { kind: 'pair', ...picture, pair, testRows, trainRows };
}

/**
 * The boundary between two classes in any number of dimensions: across, the difference of their
 * logits, so that the boundary is exactly zero; up, a principal component that only spreads samples out.
 */
import type { Samples } from '../data/dataset';
import type { Prediction } from '../engines/engine';
import { argmax, dot, indices, mean, norm } from '../math/arrays';

export interface PairRequest {
  pair: readonly [left: number, right: number];
  samples: Samples;
  /** Only this many first rows set the vertical axis, so that it holds still as the others come and go. */
  anchorCount: number;
  baseline: Float32Array;
  fedrela?: Float32Array;
}

export interface Margins {
  /** The right class's logit less the left one's. */
  margins: Float32Array;
  winners: Uint16Array;
}

export interface PairPicture {
  /** In standard deviations. */
  heights: Float32Array;
  baseline: Margins;
  fedrela: Margins;
}

const POWER_ITERATIONS = 20;

function place({ logits }: Prediction, { pair, samples }: PairRequest): Margins {
  const classes = logits.length / samples.count;
  const rows = indices(samples.count);
  return {
    margins: Float32Array.from(
      rows,
      (row) => logits[row * classes + pair[1]] - logits[row * classes + pair[0]],
    ),
    winners: Uint16Array.from(rows, (row) => argmax(logits, row * classes, classes)),
  };
}

/** The first principal component of what the margin leaves unexplained in the features. */
function heightsOf(features: Float32Array, margins: Float32Array, anchorCount: number): Float32Array {
  const width = features.length / margins.length;
  const anchors = (values: Float64Array) => values.subarray(0, anchorCount);
  const centred = (values: Float64Array) => {
    const centre = mean(anchors(values));
    return values.map((value) => value - centre);
  };
  const across = centred(Float64Array.from(margins));
  const acrossSquared = dot(anchors(across), across) || 1;
  const columns = indices(width).map((feature) => {
    const column = centred(across.map((_, row) => features[row * width + feature]));
    const slope = dot(anchors(column), across) / acrossSquared;
    return column.map((value, row) => value - slope * across[row]);
  });

  let loadings = columns.map((column) => norm(anchors(column)));
  const heights = new Float64Array(margins.length);
  for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
    heights.fill(0);
    columns.forEach((column, feature) => {
      for (let row = 0; row < heights.length; row++) heights[row] += loadings[feature] * column[row];
    });
    const spread = norm(anchors(heights)) / Math.sqrt(anchorCount) || 1;
    for (let row = 0; row < heights.length; row++) heights[row] /= spread;
    loadings = columns.map((column) => dot(anchors(column), heights));
  }
  return Float32Array.from(heights);
}

export function pairPicture(request: PairRequest, before: Prediction, after: Prediction): PairPicture {
  const baseline = place(before, request);
  const heights = heightsOf(before.features as Float32Array, baseline.margins, request.anchorCount);
  return { heights, baseline, fedrela: place(after, request) };
}

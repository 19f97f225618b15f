/** The gradients of the losses. Training never needs their values. */
import { Activations } from './layer';
import { bytes, floats, Scratch, scratch } from './memory';
import { addScaled, dot, exp, length, scale } from './vectors';

const SHORTEST_FEATURES: f32 = 1e-8;

/** Writes the gradient of the batch-mean cross-entropy, (softmax − one-hot) / rows. Labels are u16. */
export function crossEntropy(logits: Activations, labels: usize, rows: i32): void {
  const down = bytes(logits.width);
  const values = logits.values;
  const gradient = logits.gradient;
  const end = usize(rows) * down;
  for (let row: usize = 0; row < end; row += down) {
    let largest = v128.load32_splat(values + row);
    for (let at = row + 4; at < row + down; at += 4)
      largest = f32x4.pmax(largest, v128.load32_splat(values + at));
    for (let at = row; at < row + down; at += 16)
      v128.store(gradient + at, f32x4.sub(v128.load(values + at), largest));
  }
  for (let at = gradient; at < gradient + end; at += 16) v128.store(at, exp(v128.load(at)));
  const share: f32 = 1 / f32(rows);
  for (let row = gradient; row < gradient + end; row += down, labels += 2) {
    let total: f32 = 0;
    for (let at = row; at < row + down; at += 4) total += load<f32>(at);
    scale(row, row, share / total, logits.width);
    const labelled = row + bytes(load<u16>(labels));
    store<f32>(labelled, load<f32>(labelled) - share);
  }
}

/** Writes the gradient of ½ (logit of the label − 1)², averaged within each label and then over those present. */
export function regression(logits: Activations, labels: usize, rows: i32): void {
  const counts = scratch(Scratch.Outputs, bytes(logits.width));
  memory.fill(counts, 0, bytes(logits.width));
  memory.fill(logits.gradient, 0, bytes(rows * logits.width));
  let present = 0;
  for (let row = 0; row < rows; row++) {
    const count = counts + bytes(load<u16>(labels + 2 * usize(row)));
    if (load<i32>(count) === 0) present++;
    store<i32>(count, load<i32>(count) + 1);
  }
  for (let row = 0; row < rows; row++) {
    const label = i32(load<u16>(labels + 2 * usize(row)));
    const at = bytes(row * logits.width + label);
    store<f32>(
      logits.gradient + at,
      (load<f32>(logits.values + at) - 1) / f32(present * load<i32>(counts + bytes(label))),
    );
  }
}

function sigmoid(x: f32): f32 {
  const small = f32x4.extract_lane(exp(f32x4.splat(-abs(x))), 0);
  return (x > 0 ? 1 : small) / (1 + small);
}

/** The model-contrastive term. With u = unit(previous) − unit(global), s₋ − s₊ is unit(features) · u. */
export class Contrast {
  private readonly directions: usize;

  constructor(
    readonly features: Activations,
    readonly previousWeights: usize,
    readonly mu: f32,
    readonly temperature: f32,
  ) {
    this.directions = floats(features.capacity * features.width);
  }

  clear(rows: i32): void {
    memory.fill(this.directions, 0, bytes(rows * this.features.width));
  }

  /** Adds to u the unit vectors of the features as they stand, with a sign. */
  addDirections(sign: f32, rows: i32): void {
    const width = this.features.width;
    for (let at: usize = 0; at < bytes(rows * width); at += bytes(width)) {
      const row = this.features.values + at;
      addScaled(this.directions + at, row, sign / max(length(row, width), SHORTEST_FEATURES), width);
    }
  }

  addGradient(rows: i32): void {
    const width = this.features.width;
    for (let at: usize = 0; at < bytes(rows * width); at += bytes(width)) {
      const row = this.features.values + at;
      const gradient = this.features.gradient + at;
      const size = max(length(row, width), SHORTEST_FEATURES);
      const gap = dot(row, this.directions + at, width) / size;
      const slope = (this.mu * sigmoid(gap / this.temperature)) / (this.temperature * f32(rows) * size);
      addScaled(gradient, this.directions + at, slope, width);
      if (size > SHORTEST_FEATURES) addScaled(gradient, row, (-slope * gap) / size, width);
    }
  }
}

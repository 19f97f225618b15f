/** The inner loops of conv.ts. `right` and `down` are the strides to an image's neighbouring pixels. */
import { bytes, store8, storeUpTo4 } from './memory';
import { addProduct, leakyRelu } from './vectors';

export const SIDE = 5;

/** Pools four filters' sums over a window whose positions are a, b above c, d. The first wins a tie. */
function pool(
  output: usize,
  winners: usize,
  a: v128,
  b: v128,
  c: v128,
  d: v128,
  corner: usize,
  right: usize,
  down: usize,
  count: i32,
  leak: f32,
): void {
  const upper = f32x4.pmax(a, b);
  const lower = f32x4.pmax(c, d);
  const toUpper = v128.and(f32x4.lt(a, b), i32x4.splat(i32(right)));
  const toLower = i32x4.add(v128.and(f32x4.lt(c, d), i32x4.splat(i32(right))), i32x4.splat(i32(down)));
  const toWinner = v128.bitselect(toLower, toUpper, f32x4.lt(upper, lower));
  storeUpTo4(winners, i32x4.add(toWinner, i32x4.splat(i32(corner))), count);
  // A comparison would drop a NaN. The mask's bits are a NaN themselves.
  const sum = f32x4.add(f32x4.add(a, b), f32x4.add(c, d));
  const largest = v128.or(f32x4.pmax(upper, lower), f32x4.ne(sum, sum));
  storeUpTo4(output, leakyRelu(largest, f32x4.splat(leak)), count);
}

/** One pooling window for up to 8 filters, with its 4 × 8 sums in registers. */
export function convolveWindow(
  output: usize,
  winners: usize,
  image: usize,
  corner: usize,
  right: usize,
  down: usize,
  kernel: usize,
  bias: usize,
  filters: i32,
  count: i32,
  leak: f32,
): void {
  let low0 = v128.load(bias);
  let high0 = v128.load(bias, 16);
  let low1 = low0;
  let high1 = high0;
  let low2 = low0;
  let high2 = high0;
  let low3 = low0;
  let high3 = high0;
  for (let y = 0, line = image + corner; y < SIDE; y++, line += down) {
    const end = line + right * SIDE;
    let at = line;
    do {
      const low = v128.load(kernel);
      const high = v128.load(kernel, 16);
      let pixel = v128.load32_splat(at);
      low0 = addProduct(low0, pixel, low);
      high0 = addProduct(high0, pixel, high);
      pixel = v128.load32_splat(at + right);
      low1 = addProduct(low1, pixel, low);
      high1 = addProduct(high1, pixel, high);
      pixel = v128.load32_splat(at + down);
      low2 = addProduct(low2, pixel, low);
      high2 = addProduct(high2, pixel, high);
      pixel = v128.load32_splat(at + down + right);
      low3 = addProduct(low3, pixel, low);
      high3 = addProduct(high3, pixel, high);
      kernel += bytes(filters);
      at += 4;
    } while (at !== end);
  }
  pool(output, winners, low0, low1, low2, low3, corner, right, down, count, leak);
  pool(output + 16, winners + 16, high0, high1, high2, high3, corner, right, down, count - 4, leak);
}

/** Adds one image's share to one filter's gradient: each window's error times its winning patch. */
export function addWinningPatches(
  gradient: usize,
  line: usize,
  image: usize,
  down: usize,
  errors: usize,
  winners: usize,
  windows: i32,
  filters: i32,
): void {
  for (let along: usize = 0; along < line; along += 32) {
    const sums = gradient + along;
    let low0 = v128.load(sums);
    let high0 = v128.load(sums, 16);
    let low1 = v128.load(sums + line);
    let high1 = v128.load(sums + line, 16);
    let low2 = v128.load(sums + 2 * line);
    let high2 = v128.load(sums + 2 * line, 16);
    let low3 = v128.load(sums + 3 * line);
    let high3 = v128.load(sums + 3 * line, 16);
    let low4 = v128.load(sums + 4 * line);
    let high4 = v128.load(sums + 4 * line, 16);
    let at: usize = 0;
    do {
      const error = v128.load32_splat(errors + at);
      const patch = image + along + load<usize>(winners + at);
      low0 = addProduct(low0, error, v128.load(patch));
      high0 = addProduct(high0, error, v128.load(patch, 16));
      low1 = addProduct(low1, error, v128.load(patch + down));
      high1 = addProduct(high1, error, v128.load(patch + down, 16));
      // Never true. Without these branches, V8 does all the loads first and runs out of registers.
      if (patch === 0) break;
      low2 = addProduct(low2, error, v128.load(patch + 2 * down));
      high2 = addProduct(high2, error, v128.load(patch + 2 * down, 16));
      low3 = addProduct(low3, error, v128.load(patch + 3 * down));
      high3 = addProduct(high3, error, v128.load(patch + 3 * down, 16));
      if (patch === 1) break;
      low4 = addProduct(low4, error, v128.load(patch + 4 * down));
      high4 = addProduct(high4, error, v128.load(patch + 4 * down, 16));
      at += bytes(filters);
    } while (at !== bytes(windows * filters));
    store8(sums, low0, high0);
    store8(sums + line, low1, high1);
    store8(sums + 2 * line, low2, high2);
    store8(sums + 3 * line, low3, high3);
    store8(sums + 4 * line, low4, high4);
  }
}

function addTo8(sums: usize, factor: v128, low: v128, high: v128): void {
  v128.store(sums, addProduct(v128.load(sums), factor, low));
  v128.store(sums, addProduct(v128.load(sums, 16), factor, high), 16);
}

/** Adds one filter's share to one image's gradient: each window's error times the filter, at its winner. */
export function spreadFilter(
  filter: usize,
  line: usize,
  image: usize,
  down: usize,
  errors: usize,
  winners: usize,
  windows: i32,
  filters: i32,
): void {
  for (let along: usize = 0; along < line; along += 32) {
    const low0 = v128.load(filter + along);
    const high0 = v128.load(filter + along, 16);
    const low1 = v128.load(filter + along + line);
    const high1 = v128.load(filter + along + line, 16);
    const low2 = v128.load(filter + along + 2 * line);
    const high2 = v128.load(filter + along + 2 * line, 16);
    const low3 = v128.load(filter + along + 3 * line);
    const high3 = v128.load(filter + along + 3 * line, 16);
    const low4 = v128.load(filter + along + 4 * line);
    const high4 = v128.load(filter + along + 4 * line, 16);
    let at: usize = 0;
    do {
      const error = v128.load32_splat(errors + at);
      const patch = image + along + load<usize>(winners + at);
      addTo8(patch, error, low0, high0);
      addTo8(patch + down, error, low1, high1);
      addTo8(patch + 2 * down, error, low2, high2);
      addTo8(patch + 3 * down, error, low3, high3);
      addTo8(patch + 4 * down, error, low4, high4);
      at += bytes(filters);
    } while (at !== bytes(windows * filters));
  }
}

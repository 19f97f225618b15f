/** Element-wise loops. Only exactly rounded operations are used, so every machine gives the same bits. */
import { bytes, storeUpTo4 } from './memory';

/** Below this, exp gives 0. Smaller shares would change nothing, and their products would be denormal. */
const LOWEST_EXPONENT: f32 = -40;
const LN2_HIGH: f32 = 0.693359375;
const LN2_LOW: f32 = f32(Math.LN2 - 0.693359375);

export function addProduct(total: v128, a: v128, b: v128): v128 {
  return f32x4.add(total, f32x4.mul(a, b));
}

/** eˣ for x ≤ 0, as 2ⁿ · eʳ with |r| ≤ ln 2 / 2, where a Taylor series is exact to rounding. */
export function exp(x: v128): v128 {
  const n = f32x4.nearest(f32x4.mul(x, f32x4.splat(f32(Math.LOG2E))));
  const r = addProduct(addProduct(x, n, f32x4.splat(-LN2_HIGH)), n, f32x4.splat(-LN2_LOW));
  let series = addProduct(f32x4.splat(1.0 / 720), r, f32x4.splat(1.0 / 5040));
  series = addProduct(f32x4.splat(1.0 / 120), r, series);
  series = addProduct(f32x4.splat(1.0 / 24), r, series);
  series = addProduct(f32x4.splat(1.0 / 6), r, series);
  series = addProduct(f32x4.splat(0.5), r, series);
  series = addProduct(f32x4.splat(1), r, series);
  series = addProduct(f32x4.splat(1), r, series);
  const power = i32x4.shl(i32x4.add(i32x4.trunc_sat_f32x4_s(n), i32x4.splat(127)), 23);
  return v128.andnot(f32x4.mul(series, power), f32x4.lt(x, f32x4.splat(LOWEST_EXPONENT)));
}

/** For a leak between 0 and 1. NaN stays NaN. */
export function leakyRelu(x: v128, leak: v128): v128 {
  return f32x4.pmax(x, f32x4.mul(x, leak));
}

export function activate(values: usize, count: i32, leak: f32): void {
  const leaks = f32x4.splat(leak);
  for (let at = values, end = values + bytes(count); at < end; at += 32) {
    v128.store(at, leakyRelu(v128.load(at), leaks));
    v128.store(at, leakyRelu(v128.load(at, 16), leaks), 16);
  }
}

/** Turns the gradient at an activation's outputs into the gradient at its inputs. */
export function backThroughActivation(gradient: usize, outputs: usize, count: i32, leak: f32): void {
  const leaks = f32x4.splat(leak);
  for (let at: usize = 0; at < bytes(count); at += 16) {
    const whole = v128.load(gradient + at);
    const isPositive = f32x4.gt(v128.load(outputs + at), f32x4.splat(0));
    v128.store(gradient + at, v128.bitselect(whole, f32x4.mul(whole, leaks), isPositive));
  }
}

export function dot(a: usize, b: usize, count: i32): f32 {
  let sums = f32x4.splat(0);
  let at: usize = 0;
  for (; at + 16 <= bytes(count); at += 16) sums = addProduct(sums, v128.load(a + at), v128.load(b + at));
  let total = f32x4.extract_lane(sums, 0) + f32x4.extract_lane(sums, 1);
  total += f32x4.extract_lane(sums, 2) + f32x4.extract_lane(sums, 3);
  for (; at < bytes(count); at += 4) total += load<f32>(a + at) * load<f32>(b + at);
  return total;
}

export function length(vector: usize, count: i32): f32 {
  return sqrt(dot(vector, vector, count));
}

/** target ← factor · source */
export function scale(target: usize, source: usize, factor: f32, count: i32): void {
  const factors = f32x4.splat(factor);
  for (let i = 0; i < count; i += 4) {
    storeUpTo4(target + bytes(i), f32x4.mul(v128.load(source + bytes(i)), factors), count - i);
  }
}

/** target ← target + factor · source */
export function addScaled(target: usize, source: usize, factor: f32, count: i32): void {
  const factors = f32x4.splat(factor);
  for (let i = 0; i < count; i += 4) {
    const sum = addProduct(v128.load(target + bytes(i)), v128.load(source + bytes(i)), factors);
    storeUpTo4(target + bytes(i), sum, count - i);
  }
}

export function sumColumns(sums: usize, matrix: usize, rows: i32, columns: i32): void {
  for (let column = 0; column < columns; column += 8) {
    let low = f32x4.splat(0);
    let high = low;
    for (let row = 0, at = matrix + bytes(column); row < rows; row++, at += bytes(columns)) {
      low = f32x4.add(low, v128.load(at));
      high = f32x4.add(high, v128.load(at, 16));
    }
    v128.store(sums + bytes(column), low);
    v128.store(sums + bytes(column), high, 16);
  }
}

/** Writes up to three floats past `count`, so rows must be filled in order. */
export function pixelsToFloats(target: usize, pixels: usize, count: i32, shift: f32): void {
  const shifts = f32x4.splat(-shift);
  const step = f32x4.splat(1.0 / 255);
  for (let at = pixels, end = pixels + usize(count); at < end; at += 4, target += 16) {
    const levels = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(at)));
    v128.store(target, addProduct(shifts, f32x4.convert_i32x4_s(levels), step));
  }
}

/** Writes up to three floats past `count`. For short rows it is far quicker than `memory.copy`. */
export function copyFloats(target: usize, source: usize, count: i32): void {
  for (let at: usize = 0; at < bytes(count); at += 16) v128.store(target + at, v128.load(source + at));
}

export function transpose(target: usize, source: usize, rows: i32, columns: i32): void {
  const down = bytes(columns);
  for (let row = 0; row < rows; row += 4) {
    // Rows past the last repeat it, and are not stored.
    const first = source + usize(row) * down;
    const second = source + usize(min(row + 1, rows - 1)) * down;
    const third = source + usize(min(row + 2, rows - 1)) * down;
    const fourth = source + usize(min(row + 3, rows - 1)) * down;
    for (let at: usize = 0, to = target + bytes(row); at < down; at += 4, to += bytes(rows)) {
      let lanes = v128.load32_zero(first + at);
      lanes = v128.load32_lane(second + at, lanes, 1);
      lanes = v128.load32_lane(third + at, lanes, 2);
      storeUpTo4(to, v128.load32_lane(fourth + at, lanes, 3), rows - row);
    }
  }
}

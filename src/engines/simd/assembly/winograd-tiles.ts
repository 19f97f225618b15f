/**
 * The transforms of winograd.ts, for one tile and one panel. A tile's 16 points lie `step` bytes apart, and
 * an image's lines `pitch` bytes. Each transform applies a rule for one line along y and then along x.
 */
import { rowBytes } from './panels';

function plus(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

function minus(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

function inputLine(points: usize, step: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(points, minus(a, c));
  v128.store(points + step, plus(b, c));
  v128.store(points + 2 * step, minus(c, b));
  v128.store(points + 3 * step, minus(d, b));
}

/** Bᵀ d B, from a 4 × 4 patch d. */
export function transformPatch(points: usize, step: usize, patch: usize, pitch: usize): void {
  for (const end = patch + 32; patch < end; patch += 16, points += 16) {
    const second = patch + pitch;
    const third = second + pitch;
    const fourth = third + pitch;
    const b0 = v128.load(second);
    const b1 = v128.load(second, 32);
    const b2 = v128.load(second, 64);
    const b3 = v128.load(second, 96);
    const c0 = v128.load(third);
    const c1 = v128.load(third, 32);
    const c2 = v128.load(third, 64);
    const c3 = v128.load(third, 96);
    inline.always(inputLine(points + 4 * step, step, plus(b0, c0), plus(b1, c1), plus(b2, c2), plus(b3, c3)));
    inline.always(
      inputLine(points + 8 * step, step, minus(c0, b0), minus(c1, b1), minus(c2, b2), minus(c3, b3)),
    );
    const a0 = minus(v128.load(patch), c0);
    const a1 = minus(v128.load(patch, 32), c1);
    const a2 = minus(v128.load(patch, 64), c2);
    inline.always(inputLine(points, step, a0, a1, a2, minus(v128.load(patch, 96), c3)));
    const d0 = minus(v128.load(fourth), b0);
    const d1 = minus(v128.load(fourth, 32), b1);
    const d2 = minus(v128.load(fourth, 64), b2);
    inline.always(inputLine(points + 12 * step, step, d0, d1, d2, minus(v128.load(fourth, 96), b3)));
  }
}

function errorLine(points: usize, step: usize, a: v128, b: v128): void {
  v128.store(points, a);
  v128.store(points + step, plus(a, b));
  v128.store(points + 2 * step, minus(a, b));
  v128.store(points + 3 * step, b);
}

/** A e Aᵀ, from the gradient e of a 2 × 2 tile. */
export function transformErrors(points: usize, step: usize, tile: usize, pitch: usize): void {
  for (const end = tile + 32; tile < end; tile += 16, points += 16) {
    const a0 = v128.load(tile);
    const a1 = v128.load(tile, 32);
    const b0 = v128.load(tile + pitch);
    const b1 = v128.load(tile + pitch, 32);
    inline.always(errorLine(points, step, a0, a1));
    inline.always(errorLine(points + 4 * step, step, plus(a0, b0), plus(a1, b1)));
    inline.always(errorLine(points + 8 * step, step, minus(a0, b0), minus(a1, b1)));
    inline.always(errorLine(points + 12 * step, step, b0, b1));
  }
}

function firstOf(points: usize, step: usize): v128 {
  return plus(plus(v128.load(points), v128.load(points + step)), v128.load(points + 2 * step));
}

function secondOf(points: usize, step: usize): v128 {
  return plus(minus(v128.load(points + step), v128.load(points + 2 * step)), v128.load(points + 3 * step));
}

function put(at: usize, value: v128, adds: bool): void {
  v128.store(at, adds ? plus(v128.load(at), value) : value);
}

/** Writes or adds one column of Aᵀ m A, given what its rule for a line made of each line of m. */
function outputColumn(
  at: usize,
  pitch: usize,
  a: v128,
  b: v128,
  c: v128,
  d: v128,
  hasBelow: bool,
  adds: bool,
): void {
  put(at, plus(plus(a, b), c), adds);
  if (hasBelow) put(at + pitch, plus(minus(b, c), d), adds);
}

/** Aᵀ m A, the 2 × 2 tile of outputs. At an odd image's edge, part of it is left out. */
export function restoreTile(
  tile: usize,
  pitch: usize,
  points: usize,
  step: usize,
  hasRight: bool,
  hasBelow: bool,
  adds: bool,
): void {
  for (const end = tile + 32; tile < end; tile += 16, points += 16) {
    const a = inline.always(firstOf(points, step));
    const b = inline.always(firstOf(points + 4 * step, step));
    const c = inline.always(firstOf(points + 8 * step, step));
    const d = inline.always(firstOf(points + 12 * step, step));
    inline.always(outputColumn(tile, pitch, a, b, c, d, hasBelow, adds));
    if (!hasRight) continue;
    const e = inline.always(secondOf(points, step));
    const f = inline.always(secondOf(points + 4 * step, step));
    const g = inline.always(secondOf(points + 8 * step, step));
    const h = inline.always(secondOf(points + 12 * step, step));
    inline.always(outputColumn(tile + 32, pitch, e, f, g, h, hasBelow, adds));
  }
}

/** The point whose place one of a kernel's nine taps takes, before `widenKernel` and after `narrowKernel`. */
export function pointOfTap(tap: i32): i32 {
  const y = tap / 3;
  const x = tap % 3;
  return 4 * (y + (y >> 1)) + x + (x >> 1);
}

function widenLine(at: usize, step: usize, size: usize): void {
  const half = f32x4.splat(0.5);
  for (const end = at + size; at < end; at += 16) {
    const ends = plus(v128.load(at), v128.load(at + 3 * step));
    const middle = v128.load(at + step);
    v128.store(at + step, f32x4.mul(plus(ends, middle), half));
    v128.store(at + 2 * step, f32x4.mul(minus(ends, middle), half));
  }
}

/** G g Gᵀ, in place, on 16 panels of so many rows. */
export function widenKernel(points: usize, step: usize, rows: i32): void {
  for (let tap = 0; tap < 9; tap += 3)
    widenLine(points + usize(pointOfTap(tap)) * step, step, rowBytes(rows));
  for (let x: usize = 0; x < 4; x++) widenLine(points + x * step, 4 * step, rowBytes(rows));
}

function narrowLine(at: usize, step: usize, size: usize): void {
  const half = f32x4.splat(0.5);
  for (const end = at + size; at < end; at += 16) {
    const b = v128.load(at + step);
    const c = v128.load(at + 2 * step);
    const mean = f32x4.mul(plus(b, c), half);
    put(at, mean, true);
    v128.store(at + step, f32x4.mul(minus(b, c), half));
    put(at + 3 * step, mean, true);
  }
}

/** Gᵀ u G, which takes a gradient back through `widenKernel`. */
export function narrowKernel(points: usize, step: usize, rows: i32): void {
  for (let x: usize = 0; x < 4; x++) narrowLine(points + x * step, 4 * step, rowBytes(rows));
  for (let tap = 0; tap < 9; tap += 3)
    narrowLine(points + usize(pointOfTap(tap)) * step, step, rowBytes(rows));
}

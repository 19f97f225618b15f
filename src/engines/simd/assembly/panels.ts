/**
 * The matrices of padded convolutions are held in panels: strips of 8 columns, each a run of 32-byte rows.
 * One layout then serves both sides of a product, its result and its transpose, and every load in the
 * inner loops is at a constant offset. A panel has room for its rows rounded up to a multiple of 4.
 */
import { store8 } from './memory';
import { addProduct } from './vectors';

export const PANEL_COLUMNS = 8;

export function panelsOf(columns: i32): i32 {
  return (columns + PANEL_COLUMNS - 1) >> 3;
}

export function rowBytes(rows: i32): usize {
  return usize(rows) << 5;
}

/** From one panel to the next. The spare cache line keeps them from competing for the same cache sets. */
export function panelStride(rows: i32): usize {
  return rowBytes((rows + 3) & ~3) + 64;
}

export function copyRow(target: usize, source: usize): void {
  store8(target, v128.load(source), v128.load(source, 16));
}

export function clearRow(target: usize): void {
  store8(target, f32x4.splat(0), f32x4.splat(0));
}

export function addToRow(target: usize, low: v128, high: v128): void {
  store8(target, f32x4.add(v128.load(target), low), f32x4.add(v128.load(target, 16), high));
}

/** Fills a panel from a plain matrix that is read through two strides. What the matrix lacks is zero. */
export function packPanel(
  panel: usize,
  matrix: usize,
  rowStride: usize,
  columnStride: usize,
  rows: i32,
  columns: i32,
): void {
  const isWhole = columnStride === 4 && columns >= PANEL_COLUMNS;
  const width = usize(min(columns, PANEL_COLUMNS));
  for (const end = panel + rowBytes(rows); panel < end; panel += 32, matrix += rowStride) {
    if (isWhole) {
      copyRow(panel, matrix);
      continue;
    }
    clearRow(panel);
    for (let i: usize = 0; i < width; i++) store<u32>(panel + 4 * i, load<u32>(matrix + i * columnStride));
  }
}

export function unpackPanel(matrix: usize, rowStride: usize, panel: usize, rows: i32, columns: i32): void {
  for (const end = panel + rowBytes(rows); panel < end; panel += 32, matrix += rowStride) {
    if (columns >= PANEL_COLUMNS) copyRow(matrix, panel);
    else memory.copy(matrix, panel, 4 * usize(columns));
  }
}

/** C ← A · B, with A [rows, depth] and B [depth, 8 · panels]. A tile of 4 by 8 stays in registers. */
export function multiplyPanels(
  c: usize,
  cStride: usize,
  a: usize,
  aStride: usize,
  b: usize,
  bStride: usize,
  rows: i32,
  depth: i32,
  panels: i32,
): void {
  for (; panels > 0; panels--, b += bStride, c += cStride) {
    const end = b + rowBytes(depth);
    for (let row: usize = 0; row < rowBytes(rows); row += 128) {
      let low0 = f32x4.splat(0);
      let high0 = low0;
      let low1 = low0;
      let high1 = low0;
      let low2 = low0;
      let high2 = low0;
      let low3 = low0;
      let high3 = low0;
      let at = b;
      let corner = a + row;
      do {
        const stop = min(end, at + rowBytes(PANEL_COLUMNS));
        let factors = corner;
        do {
          const low = v128.load(at);
          const high = v128.load(at, 16);
          let factor = v128.load32_splat(factors);
          low0 = addProduct(low0, factor, low);
          high0 = addProduct(high0, factor, high);
          factor = v128.load32_splat(factors, 32);
          low1 = addProduct(low1, factor, low);
          high1 = addProduct(high1, factor, high);
          factor = v128.load32_splat(factors, 64);
          low2 = addProduct(low2, factor, low);
          high2 = addProduct(high2, factor, high);
          factor = v128.load32_splat(factors, 96);
          low3 = addProduct(low3, factor, low);
          high3 = addProduct(high3, factor, high);
          factors += 4;
          at += 32;
        } while (at !== stop);
        corner += aStride;
      } while (at !== end);
      store8(c + row, low0, high0);
      store8(c + row + 32, low1, high1);
      store8(c + row + 64, low2, high2);
      store8(c + row + 96, low3, high3);
    }
  }
}

/** C ← C + Aᵀ · B, with A [depth, rows] and B [depth, 8 · panels]. */
export function addTransposedProduct(
  c: usize,
  cStride: usize,
  a: usize,
  aStride: usize,
  b: usize,
  bStride: usize,
  rows: i32,
  depth: i32,
  panels: i32,
): void {
  for (; panels > 0; panels--, b += bStride, c += cStride) {
    const end = b + rowBytes(depth);
    for (let row = 0; row < rows; row += 4) {
      let low0 = f32x4.splat(0);
      let high0 = low0;
      let low1 = low0;
      let high1 = low0;
      let low2 = low0;
      let high2 = low0;
      let low3 = low0;
      let high3 = low0;
      let at = b;
      let factors = a + usize(row >> 3) * aStride + 4 * usize(row & 4);
      do {
        const low = v128.load(at);
        const high = v128.load(at, 16);
        let factor = v128.load32_splat(factors);
        low0 = addProduct(low0, factor, low);
        high0 = addProduct(high0, factor, high);
        factor = v128.load32_splat(factors, 4);
        low1 = addProduct(low1, factor, low);
        high1 = addProduct(high1, factor, high);
        factor = v128.load32_splat(factors, 8);
        low2 = addProduct(low2, factor, low);
        high2 = addProduct(high2, factor, high);
        factor = v128.load32_splat(factors, 12);
        low3 = addProduct(low3, factor, low);
        high3 = addProduct(high3, factor, high);
        factors += 32;
        at += 32;
      } while (at !== end);
      const tile = c + rowBytes(row);
      addToRow(tile, low0, high0);
      addToRow(tile + 32, low1, high1);
      addToRow(tile + 64, low2, high2);
      addToRow(tile + 96, low3, high3);
    }
  }
}

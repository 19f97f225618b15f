/**
 * Matrix products: C ← start + A · B. A is [rows, depth], read through two strides so that it may be
 * a transpose. B is [depth, columns], C is [rows, columns], and `start` is one row, such as a bias.
 * Both kernels add each element's terms in the same order, so they give the same numbers.
 */
import { bytes, store8, storeUpTo8 } from './memory';
import { addProduct } from './vectors';

/** Keeps a tile of 4 rows by 8 columns of C in registers. */
export function multiply(
  c: usize,
  start: usize,
  a: usize,
  rowStride: usize,
  depthStride: usize,
  b: usize,
  rows: i32,
  depth: i32,
  columns: i32,
  firstColumn: i32 = 0,
): void {
  const down = bytes(columns);
  for (let column = firstColumn; column < columns; column += 8) {
    const strip = b + bytes(column);
    const stripEnd = strip + usize(depth) * down;
    for (let row = 0; row < rows; row += 4) {
      // Rows past the last repeat it.
      const row1 = usize(min(row + 1, rows - 1));
      const row2 = usize(min(row + 2, rows - 1));
      const row3 = usize(min(row + 3, rows - 1));
      let a0 = a + usize(row) * rowStride;
      let a1 = a + row1 * rowStride;
      let a2 = a + row2 * rowStride;
      let a3 = a + row3 * rowStride;
      let low0 = v128.load(start + bytes(column));
      let high0 = v128.load(start + bytes(column), 16);
      let low1 = low0;
      let high1 = high0;
      let low2 = low0;
      let high2 = high0;
      let low3 = low0;
      let high3 = high0;
      let at = strip;
      do {
        const low = v128.load(at);
        const high = v128.load(at, 16);
        let factor = v128.load32_splat(a0);
        low0 = addProduct(low0, factor, low);
        high0 = addProduct(high0, factor, high);
        factor = v128.load32_splat(a1);
        low1 = addProduct(low1, factor, low);
        high1 = addProduct(high1, factor, high);
        factor = v128.load32_splat(a2);
        low2 = addProduct(low2, factor, low);
        high2 = addProduct(high2, factor, high);
        factor = v128.load32_splat(a3);
        low3 = addProduct(low3, factor, low);
        high3 = addProduct(high3, factor, high);
        a0 += depthStride;
        a1 += depthStride;
        a2 += depthStride;
        a3 += depthStride;
        at += down;
      } while (at !== stripEnd);
      const tile = c + bytes(column);
      if (row + 4 <= rows && column + 8 <= columns) {
        const first = tile + usize(row) * down;
        store8(first, low0, high0);
        store8(first + down, low1, high1);
        store8(first + 2 * down, low2, high2);
        store8(first + 3 * down, low3, high3);
        continue;
      }
      storeUpTo8(tile + usize(row) * down, low0, high0, columns - column);
      storeUpTo8(tile + row1 * down, low1, high1, columns - column);
      storeUpTo8(tile + row2 * down, low2, high2, columns - column);
      storeUpTo8(tile + row3 * down, low3, high3, columns - column);
    }
  }
}

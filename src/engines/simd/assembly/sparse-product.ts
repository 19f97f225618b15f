/** The product of product.ts for an A with many zeros: black pixels, or the outputs of a ReLU. */
import { bytes } from './memory';
import { multiply } from './product';
import { addProduct } from './vectors';

export const STRIP_COLUMNS = 32;
/** So many rows of B at a time stay in the cache while every row of A uses them. */
const BLOCK_DEPTH = 48;
/** Pairs of a factor from A and the address of the row of B that it multiplies. */
const terms = memory.data(8 * (BLOCK_DEPTH + 1), 16);

/** Returns the end of the list. Every term is written and a zero overwritten, which needs no branch. */
function listTerms(a: usize, stride: usize, b: usize, down: usize, depth: i32): usize {
  let end = terms;
  for (const last = b + usize(depth) * down; b !== last; a += stride, b += down) {
    const bits = load<u32>(a);
    store<u32>(end, bits);
    store<usize>(end, b, 4);
    end += usize(bits << 1 !== 0) << 3;
  }
  return end;
}

/** Keeps 32 columns of one row of C in registers. */
function addTerms(c: usize, start: usize, offset: usize, end: usize): void {
  let sum0 = v128.load(start);
  let sum1 = v128.load(start, 16);
  let sum2 = v128.load(start, 32);
  let sum3 = v128.load(start, 48);
  let sum4 = v128.load(start, 64);
  let sum5 = v128.load(start, 80);
  let sum6 = v128.load(start, 96);
  let sum7 = v128.load(start, 112);
  for (let term = terms; term !== end; term += 8) {
    const factor = v128.load32_splat(term);
    const row = load<usize>(term, 4) + offset;
    sum0 = addProduct(sum0, factor, v128.load(row));
    sum1 = addProduct(sum1, factor, v128.load(row, 16));
    sum2 = addProduct(sum2, factor, v128.load(row, 32));
    sum3 = addProduct(sum3, factor, v128.load(row, 48));
    // Never true. Without a branch here, V8 does all eight loads first and runs out of registers.
    if (row === 0) break;
    sum4 = addProduct(sum4, factor, v128.load(row, 64));
    sum5 = addProduct(sum5, factor, v128.load(row, 80));
    sum6 = addProduct(sum6, factor, v128.load(row, 96));
    sum7 = addProduct(sum7, factor, v128.load(row, 112));
  }
  v128.store(c, sum0);
  v128.store(c, sum1, 16);
  v128.store(c, sum2, 32);
  v128.store(c, sum3, 48);
  v128.store(c, sum4, 64);
  v128.store(c, sum5, 80);
  v128.store(c, sum6, 96);
  v128.store(c, sum7, 112);
}

export function multiplySparse(
  c: usize,
  start: usize,
  a: usize,
  rowStride: usize,
  depthStride: usize,
  b: usize,
  rows: i32,
  depth: i32,
  columns: i32,
): void {
  const down = bytes(columns);
  const inStrips = columns - (columns % STRIP_COLUMNS);
  for (let done = 0; done < depth; done += BLOCK_DEPTH) {
    const blockOfA = a + usize(done) * depthStride;
    const blockOfB = b + usize(done) * down;
    const blockDepth = min(BLOCK_DEPTH, depth - done);
    for (let row: usize = 0; row < usize(rows); row++) {
      const end = listTerms(blockOfA + row * rowStride, depthStride, blockOfB, down, blockDepth);
      const sums = c + row * down;
      const soFar = done === 0 ? start : sums;
      for (let at: usize = 0; at < bytes(inStrips); at += bytes(STRIP_COLUMNS)) {
        addTerms(sums + at, soFar + at, at, end);
      }
    }
  }
  multiply(c, start, a, rowStride, depthStride, b, rows, depth, columns, inStrips);
}

/**
 * A matrix product for each client, in tiles. Every sum runs from its first term to its last, whatever the
 * sizes, so a client gets the same bits in any stack. tfjs's products choose their order by the sizes, and
 * one of them adds with atomics.
 */
import type * as tf from '@tensorflow/tfjs-core';
import { dispatch, type ShaderCall } from './shader';

/** A workgroup is 8 by 8 threads, and each has 4 rows of up to 4 columns. */
const TILE = { rows: 32, terms: 16 };

export interface Product extends Pick<ShaderCall, 'inputs' | 'ints'> {
  clients: number;
  rows: number;
  columns: number;
  terms: number;
  /** Cuts each sum into parts of so many terms, for workgroups of their own. */
  partLength?: number;
  /** WGSL for `fn left(client, row, term)` and `fn right(client, term, column)`. */
  code: string;
}

const tiled = (span: number) => `
  var<workgroup> lefts : array<array<vec4f, 8>, ${TILE.terms}>;
  var<workgroup> rights : array<array<f32, ${8 * span}>, ${TILE.terms}>;

  fn main(index : i32) {
    let across = index % 8;
    let down = index / 8 % 8;
    let tile = index / 64;
    let firstColumn = tile % uniforms.tilesAcross * ${8 * span};
    let firstRow = tile / uniforms.tilesAcross % uniforms.tilesDown * ${TILE.rows} + 4 * down;
    let matrix = tile / (uniforms.tilesAcross * uniforms.tilesDown);
    let client = matrix / uniforms.parts;
    let firstTerm = matrix % uniforms.parts * uniforms.partLength;
    let end = min(firstTerm + uniforms.partLength, uniforms.terms);

    var sums : array<vec4f, ${span}>;
    for (var done = 0; done < uniforms.partLength; done += ${TILE.terms}) {
      for (var k = across; k < ${TILE.terms}; k += 8) {
        let term = firstTerm + done + k;
        var four = vec4f(0.0);
        for (var r = 0; r < 4; r++) {
          if (term < end && firstRow + r < uniforms.rows) { four[r] = left(client, firstRow + r, term); }
        }
        lefts[k][down] = four;
      }
      for (var k = down; k < ${TILE.terms}; k += 8) {
        let term = firstTerm + done + k;
        for (var c = across; c < ${8 * span}; c += 8) {
          var value = 0.0;
          if (term < end && firstColumn + c < uniforms.columns) { value = right(client, term, firstColumn + c); }
          rights[k][c] = value;
        }
      }
      workgroupBarrier();
      for (var k = 0; k < ${TILE.terms}; k++) {
        let four = lefts[k][down];
        for (var c = 0; c < ${span}; c++) { sums[c] = fma(four, vec4f(rights[k][across + 8 * c]), sums[c]); }
      }
      workgroupBarrier();
    }

    for (var c = 0; c < ${span}; c++) {
      let column = firstColumn + across + 8 * c;
      for (var r = 0; r < 4; r++) {
        let at = (matrix * uniforms.rows + firstRow + r) * uniforms.columns + column;
        // A dispatch too long for one axis is rounded up, so there may be tiles past the last client.
        if (firstRow + r < uniforms.rows && column < uniforms.columns && at < uniforms.size) { result[at] = sums[c][r]; }
      }
    }
  }`;

const TILED = { 1: tiled(1), 2: tiled(2), 4: tiled(4) };

/** Gives [client, part, row, column]. */
export function multiply(name: string, product: Product): tf.TensorInfo {
  const { clients, rows, columns, terms, inputs, ints, code } = product;
  const partLength = Math.min(product.partLength ?? terms, terms);
  const parts = Math.ceil(terms / partLength);
  const span = columns <= 8 ? 1 : columns <= 16 ? 2 : 4;
  const [tilesDown, tilesAcross] = [Math.ceil(rows / TILE.rows), Math.ceil(columns / (8 * span))];
  return dispatch(`${name}${span}`, clients * parts * tilesDown * tilesAcross, {
    shape: [clients, parts, rows, columns],
    inputs,
    ints: { ...ints, rows, columns, terms, parts, partLength, tilesDown, tilesAcross },
    loop: partLength,
    code: code + TILED[span],
  });
}

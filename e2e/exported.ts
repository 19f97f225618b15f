/** Reads what the page exports, with none of the code that wrote it. */
import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import * as tf from '@tensorflow/tfjs';
import { strFromU8, unzipSync } from 'fflate';
import { fromMenu } from './app';
import { downloadBy } from './files';

tf.enableProdMode();

export async function exported(page: Page, item: string): Promise<string> {
  await fromMenu(page, 'Export');
  return downloadBy(page.getByRole('menuitem', { name: item }));
}

const ARRAYS = { '<i8': BigInt64Array, '<f4': Float32Array, '|u1': Uint8Array };

/** The numeric arrays of an .npz, flat. */
export function readNpz(path: string): Record<string, number[]> {
  const arrays = Object.entries(unzipSync(readFileSync(path))).flatMap(([name, bytes]) => {
    const start = 10 + bytes[8] + 256 * bytes[9];
    const Type = ARRAYS[strFromU8(bytes.subarray(10, start)).match(/'descr': '(.*?)'/)[1]];
    return Type ? [[name.replace('.npy', ''), Array.from(new Type(bytes.slice(start).buffer), Number)]] : [];
  });
  return Object.fromEntries(arrays);
}

/** tfjs's own posteriors for flat inputs, from an exported model. */
export async function posteriorsOf(zip: string, inputs: number[], folder = ''): Promise<number[][]> {
  const files = unzipSync(readFileSync(zip));
  const fetchFunc = async (url) => new Response(files[new URL(url).pathname.slice(1)]);
  const model = await tf.loadLayersModel(
    tf.io.http(`https://example.test/${folder}model.json`, { fetchFunc }),
  );
  const x = tf.tensor(inputs).reshape([-1, ...model.inputs[0].shape.slice(1)]);
  return tf.softmax(model.predict(x)).arraySync();
}

/** counts[row][column] of the pairs that two lists of classes make. */
export function crossCount(rows: number[], columns: number[], classes: number): number[][] {
  const counts = Array.from({ length: classes }, () => Array(classes).fill(0));
  for (const [at, row] of rows.entries()) counts[row][columns[at]]++;
  return counts;
}

export async function confusionOf(zip: string, npz, classes: number, folder = ''): Promise<number[][]> {
  const predicted = (await posteriorsOf(zip, npz.x_test, folder)).map((q) => q.indexOf(Math.max(...q)));
  return crossCount(npz.label_test, predicted, classes).map((row) => {
    const total = row.reduce((a, b) => a + b);
    return row.map((count) => (100 * count) / total);
  });
}

import * as tf from '@tensorflow/tfjs';
import { describe, expect, test } from 'vitest';
import { BODIES, HEADS, makeCase, relativeError, resnet } from '../cases.testkit';
import { createSimdEngine } from '../simd/engine';
import { toTfjsFiles } from './export';

tf.enableProdMode();
const colour = { input: { height: 9, width: 8, channels: 3 }, filters: [5], hidden: [], classes: 3 };
const bodies = { ...BODIES, colour, flatColour: { ...colour, filters: [] }, resnet: resnet() };

function load(files) {
  const fetchFunc = async (url) => new Response(files[url.split('/').at(-1)]);
  return tf.loadLayersModel(tf.io.http('https://example.test/model.json', { fetchFunc }));
}

describe.each(Object.keys(bodies))('tfjs loads an exported %s and predicts the same logits', (name) => {
  test.each([...HEADS, 'frame'])('%s head', async (head) => {
    const { model, samples, turn } = makeCase(bodies[name], head);
    const loaded = await load(toTfjsFiles(model, turn.weights));
    const divisor = samples.values instanceof Uint8Array ? 255 : 1;
    const x = tf.tensor(Float32Array.from(samples.values), [
      samples.count,
      ...loaded.inputs[0].shape.slice(1),
    ]);
    const { logits } = await (await createSimdEngine()).load(samples).predict(model, turn.weights);
    expect(relativeError(loaded.predict(x.div(divisor)).dataSync(), logits)).toBeLessThan(1e-5);
  });
});

test('a shifted model carries its offsets', async () => {
  const { model, turn } = makeCase(colour, 'dense');
  const models = await Promise.all(
    [undefined, Float32Array.of(1, -2, 3)].map((offsets) => load(toTfjsFiles(model, turn.weights, offsets))),
  );
  const [plain, shifted] = models.map((loaded) => loaded.predict(tf.ones([1, 9, 8, 3])));
  expect([...shifted.sub(plain).dataSync()]).toEqual([1, -2, 3].map((offset) => expect.closeTo(offset, 4)));
});

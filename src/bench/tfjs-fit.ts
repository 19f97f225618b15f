/** The peer that a tfjs user would write: a layers model trained by `fit`, on the current backend. */
import type { Samples } from '../data/dataset';
import type { Turn } from '../engines/engine';
import type { Model } from '../engines/model';
import { toTfjsFiles } from '../engines/tfjs/export';

export type Tfjs = typeof import('@tensorflow/tfjs');

export interface Fitter {
  /** One epoch. */
  run(): Promise<unknown>;
  dispose(): void;
}

/** The data is made into tensors beforehand, and activations are fused into their layers where tfjs can. */
export async function fitter(
  tf: Tfjs,
  model: Model,
  samples: Samples,
  { weights, labels, sgd }: Turn,
): Promise<Fitter> {
  const files = toTfjsFiles(model, weights);
  const { modelTopology, weightsManifest } = JSON.parse(new TextDecoder().decode(files['model.json']));
  const layers: { class_name: string; config: { activation?: string } }[] = modelTopology.config.layers;
  layers.forEach((layer, index) => {
    if (layer.class_name === 'ReLU') layers[index - 1].config.activation = 'relu';
  });
  modelTopology.config.layers = layers.filter((layer) => layer.class_name !== 'ReLU');
  const weightSpecs = weightsManifest[0].weights;
  const weightData = files['weights.bin'].buffer;
  const network = await tf.loadLayersModel(tf.io.fromMemory({ modelTopology, weightSpecs, weightData }));
  const optimizer = tf.train.momentum(sgd.learningRate, sgd.momentum);
  network.compile({ optimizer, loss: (target, logits) => tf.losses.softmaxCrossEntropy(target, logits) });

  const divisor = samples.values instanceof Uint8Array ? 255 : 1;
  const shape = [samples.count, ...(network.inputs[0].shape.slice(1) as number[])];
  const x = tf.tensor(
    Float32Array.from(samples.values, (value) => value / divisor),
    shape,
  );
  const y = tf.tidy(() => tf.oneHot(Int32Array.from(labels), model.classes).toFloat());
  return {
    run: () => network.fit(x, y, { batchSize: sgd.batchSize, verbose: 0, yieldEvery: 'never' }),
    dispose() {
      tf.dispose([x, y]);
      optimizer.dispose();
      network.dispose();
    },
  };
}

/** The engine that trains in WebAssembly SIMD. This side only copies arrays in and out. */
import type { Samples } from '../../data/dataset';
import { checkPrediction, checkTurn } from '../check';
import type { Engine, Prediction, Trained, Turn } from '../engine';
import type { Layer, Model } from '../model';
import { Heap, instantiateKernels, type Kernels } from './kernels';

const PREDICTION_BATCH = 64;
/** Rows to predict pass through the module's memory this many at a time, so it stays small. */
const PREDICTION_CHUNK = 1024;
/** The leak that leaves a layer linear. */
const NO_ACTIVATION = 1;

export async function createSimdEngine(): Promise<Engine> {
  const runner = new Runner(await instantiateKernels());
  return {
    // Copying rows in for each call costs little beside using them, and spares an allocator.
    load: (samples) => ({
      train: async (model, turn) => runner.train(samples, model, turn),
      predict: async (model, weights, options) => runner.predict(samples, model, weights, options?.features),
      dispose() {},
    }),
    dispose() {},
  };
}

class Runner {
  private readonly kernels: Kernels;
  private readonly heap: Heap;

  constructor(kernels: Kernels) {
    this.kernels = kernels;
    this.heap = new Heap(kernels);
  }

  train(samples: Samples, model: Model, turn: Turn): Trained {
    checkTurn(samples, model, turn);
    const { kernels, heap } = this;
    const { batchSize, learningRate, momentum, weightDecay } = turn.sgd;
    const { proximalMu = 0, contrastive, gradientShift, logitOffsets } = turn.objective;
    const longestEpoch = Math.max(1, ...turn.epochs.map((order) => order.length));
    this.describe(model, samples, Math.min(batchSize, longestEpoch));

    const weights = heap.put(turn.weights);
    const velocity = turn.velocity ? heap.put(turn.velocity) : heap.zeros(model.parameters);
    const globalWeights = proximalMu || contrastive?.mu ? heap.put(turn.weights) : 0;
    const shift = heap.put(gradientShift);
    kernels.setOptimiser(
      weights,
      velocity,
      globalWeights,
      shift,
      learningRate,
      momentum,
      weightDecay,
      proximalMu,
    );
    if (contrastive?.mu)
      kernels.setContrast(heap.put(contrastive.previous), contrastive.mu, contrastive.temperature);

    const data = heap.put(samples.values);
    const labels = heap.put(turn.labels);
    const offsets = heap.put(logitOffsets);
    const order = heap.reserve(4 * longestEpoch);
    for (const epoch of turn.epochs) {
      heap.write(order, epoch);
      kernels.trainEpoch(data, labels, order, epoch.length, offsets);
    }
    const trained: Trained = { weights: turn.spare ?? new Float32Array(model.parameters) };
    trained.weights.set(heap.view(weights, model.parameters));
    if (turn.velocity) trained.velocity = heap.view(velocity, model.parameters).slice();
    return trained;
  }

  predict(samples: Samples, model: Model, weights: Float32Array, withFeatures = false): Prediction {
    checkPrediction(samples, model, weights);
    const { kernels, heap } = this;
    const { count, values } = samples;
    const chunk = Math.min(count, PREDICTION_CHUNK);
    this.describe(model, samples, PREDICTION_BATCH);
    const parameters = heap.put(weights);
    const data = heap.reserve(chunk * model.inputs * values.BYTES_PER_ELEMENT);
    const logits = heap.reserve(4 * chunk * model.classes);
    const features = withFeatures ? heap.reserve(4 * chunk * model.features) : 0;

    const prediction: Prediction = { logits: new Float32Array(count * model.classes) };
    if (withFeatures) prediction.features = new Float32Array(count * model.features);
    for (let done = 0; done < count; done += chunk) {
      const rows = Math.min(chunk, count - done);
      heap.write(data, values.subarray(done * model.inputs, (done + rows) * model.inputs));
      kernels.predict(parameters, data, rows, logits, features);
      prediction.logits.set(heap.view(logits, rows * model.classes), done * model.classes);
      prediction.features?.set(heap.view(features, rows * model.features), done * model.features);
    }
    return prediction;
  }

  /** Frees the module's memory and builds the model in it. */
  private describe(model: Model, samples: Samples, batchSize: number): void {
    const { kernels, heap } = this;
    const { head, classes } = model;
    kernels.beginModel(batchSize, model.inputs, samples.values instanceof Uint8Array, model.pixelShift);
    for (const layer of model.body) this.addLayer(layer, model.leak);
    kernels.beginHead();
    if (head.kind === 'dense') {
      this.addLayer(head.classifier, model.leak);
    } else if (head.kind === 'cosine') {
      kernels.addRescale(head.scaleAt);
      kernels.addPrototypes(classes, heap.put(head.prototypes), 0);
    } else {
      kernels.addPrototypes(classes, heap.put(head.prototypes), heap.put(head.bias));
      kernels.setAuxiliary(classes, head.auxiliary.weightsAt, head.auxiliary.biasAt);
    }
  }

  private addLayer(layer: Layer, leak: number): void {
    const { weightsAt, biasAt } = layer;
    if (layer.kind === 'dense') {
      this.kernels.addDense(layer.outputs, layer.activated ? leak : NO_ACTIVATION, weightsAt, biasAt);
    } else {
      const { height, width, channels } = layer.input;
      this.kernels.addConv(height, width, channels, layer.output.channels, leak, weightsAt, biasAt);
    }
  }
}

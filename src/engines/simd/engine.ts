/** The engine that trains in WebAssembly SIMD. This side only copies arrays in and out. */
import type { Samples } from '../../data/dataset';
import { clamp } from '../../math/arrays';
import { checkPrediction, checkTurn } from '../check';
import type { Engine, Prediction, PredictionOptions, Trained, Turn } from '../engine';
import type { Model } from '../model';
import { buildModel } from './build';
import { Heap, instantiateKernels, type Kernels } from './kernels';

const PREDICTION_BATCH = 64;
/** A ResNet's batch is cut down to about so many activations, which the cache can hold. */
const PREDICTION_ACTIVATIONS = 2 ** 19;
const SMALLEST_PREDICTION_BATCH = 8;
/** Rows to predict pass through the module's memory this many at a time, so it stays small. */
const PREDICTION_CHUNK = 1024;

export async function createSimdEngine(): Promise<Engine> {
  const runner = new Runner(await instantiateKernels());
  return {
    // Copying rows in for each call costs little beside using them, and spares an allocator.
    load: (samples) => ({
      train: async (model, turn) => runner.train(samples, model, turn),
      predict: async (model, weights, options) => runner.predict(samples, model, weights, options),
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
    buildModel({ kernels, heap, model }, samples, Math.min(batchSize, longestEpoch));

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
    const crops = heap.reserve(3 * longestEpoch);
    if (turn.crops && model.image)
      kernels.setCropper(model.image.height, model.image.width, model.image.channels);
    turn.epochs.forEach((epoch, index) => {
      heap.write(order, epoch);
      if (turn.crops) heap.write(crops, turn.crops[index]);
      kernels.trainEpoch(data, labels, order, crops, epoch.length, offsets);
    });
    const trained: Trained = { weights: turn.spare ?? new Float32Array(model.parameters) };
    trained.weights.set(heap.view(weights, model.parameters));
    if (turn.velocity) trained.velocity = heap.view(velocity, model.parameters).slice();
    return trained;
  }

  predict(
    samples: Samples,
    model: Model,
    weights: Float32Array,
    options: PredictionOptions = {},
  ): Prediction {
    const { features: withFeatures, spare } = options;
    checkPrediction(samples, model, weights);
    const { kernels, heap } = this;
    const { count, values } = samples;
    const chunk = Math.min(count, PREDICTION_CHUNK);
    const fitting = Math.floor(PREDICTION_ACTIVATIONS / model.work.outputs);
    buildModel(
      { kernels, heap, model },
      samples,
      clamp(fitting, SMALLEST_PREDICTION_BATCH, PREDICTION_BATCH),
    );
    const parameters = heap.put(weights);
    const data = heap.reserve(chunk * model.inputs * values.BYTES_PER_ELEMENT);
    const logits = heap.reserve(4 * chunk * model.classes);
    const features = withFeatures ? heap.reserve(4 * chunk * model.features) : 0;

    const length = count * model.classes;
    const prediction: Prediction = { logits: spare?.length === length ? spare : new Float32Array(length) };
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
}

/**
 * What the module exports; ../kernels.ts gives the types. Every call of the engine describes its model
 * anew, which takes about a microsecond and frees all memory, so nothing outlives a call.
 */
import { Conv } from './conv';
import { Dense } from './dense';
import { Prototypes, Rescale } from './heads';
import { Contrast } from './losses';
import { bytes } from './memory';
import { Network } from './network';
import { Optimiser } from './optimiser';
import { copyFloats } from './vectors';

export { reserve } from './memory';

let network = changetype<Network>(0);
let optimiser = changetype<Optimiser>(0);

export function beginModel(batchSize: i32, inputs: i32, takesPixels: bool, pixelShift: f32): void {
  heap.reset();
  network = new Network(batchSize, inputs, takesPixels, pixelShift);
}

export function addConv(
  height: i32,
  width: i32,
  channels: i32,
  filters: i32,
  leak: f32,
  weightsAt: i32,
  biasAt: i32,
): void {
  network.layers.push(new Conv(network.output, height, width, channels, filters, leak, weightsAt, biasAt));
}

export function addDense(outputs: i32, leak: f32, weightsAt: i32, biasAt: i32): void {
  network.layers.push(new Dense(network.output, outputs, leak, weightsAt, biasAt));
}

export function beginHead(): void {
  network.bodyLength = network.layers.length;
}

export function addRescale(scaleAt: i32): void {
  network.layers.push(new Rescale(network.output, scaleAt));
}

export function addPrototypes(classes: i32, prototypes: usize, bias: usize): void {
  network.layers.push(new Prototypes(network.output, classes, prototypes, bias));
}

export function setAuxiliary(classes: i32, weightsAt: i32, biasAt: i32): void {
  network.auxiliary = new Dense(network.features, classes, 1, weightsAt, biasAt);
}

export function setContrast(previousWeights: usize, mu: f32, temperature: f32): void {
  network.contrast = new Contrast(network.features, previousWeights, mu, temperature);
}

export function setOptimiser(
  weights: usize,
  velocity: usize,
  globalWeights: usize,
  gradientShift: usize,
  learningRate: f32,
  momentum: f32,
  weightDecay: f32,
  proximalMu: f32,
): void {
  optimiser = new Optimiser(
    weights,
    velocity,
    globalWeights,
    gradientShift,
    learningRate,
    momentum,
    weightDecay,
    proximalMu,
  );
}

export function trainEpoch(data: usize, labels: usize, order: usize, count: i32, logitOffsets: usize): void {
  const batchSize = network.input.capacity;
  for (let done = 0; done < count; done += batchSize) {
    const rows = min(batchSize, count - done);
    network.gather(data, labels, order + bytes(done), rows);
    network.step(optimiser, logitOffsets, rows);
  }
}

export function predict(weights: usize, data: usize, count: i32, logits: usize, features: usize): void {
  const batchSize = network.input.capacity;
  const classes = network.output.width;
  const width = network.features.width;
  for (let done = 0; done < count; done += batchSize) {
    const rows = min(batchSize, count - done);
    network.take(0, data, done, rows);
    network.forward(weights, rows, network.layers.length);
    copyFloats(logits + bytes(done * classes), network.output.values, rows * classes);
    if (features) copyFloats(features + bytes(done * width), network.features.values, rows * width);
  }
}

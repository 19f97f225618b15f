/**
 * What the module exports; ../kernels.ts gives the types. Every call of the engine describes its model
 * anew, which takes about a microsecond and frees all memory, so nothing outlives a call.
 */
import { AveragePool } from './average-pool';
import { BatchNorm } from './batch-norm';
import { Conv } from './conv';
import { Cropper } from './crop';
import { Dense } from './dense';
import { Prototypes, Rescale } from './heads';
import { Planes } from './layer';
import { Contrast } from './losses';
import { bytes, freeAll } from './memory';
import { Network } from './network';
import { Optimiser } from './optimiser';
import { PaddedConv } from './padded-conv';
import { Join } from './residual';
import { Standardise } from './standardise';
import { copyFloats } from './vectors';
import { Winograd } from './winograd';

export { reserve } from './memory';

let network = changetype<Network>(0);
let optimiser = changetype<Optimiser>(0);

export function beginModel(batchSize: i32, inputs: i32, takesPixels: bool, pixelShift: f32): void {
  freeAll();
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
  network.add(new Conv(network.output, height, width, channels, filters, leak, weightsAt, biasAt));
}

export function addDense(outputs: i32, leak: f32, weightsAt: i32, biasAt: i32): void {
  network.add(new Dense(network.output, outputs, leak, weightsAt, biasAt));
}

export function addStandardise(
  height: i32,
  width: i32,
  channels: i32,
  means: usize,
  deviations: usize,
): void {
  network.add(new Standardise(network.output, height, width, channels, means, deviations));
}

/** What the next layer would read, which must be planes. */
export function latestPlanes(): Planes {
  return changetype<Planes>(network.output);
}

export function addPaddedConv(filters: i32, side: i32, stride: i32, weightsAt: i32): void {
  if (side === 3 && stride === 1) network.add(new Winograd(latestPlanes(), filters, weightsAt));
  else network.add(new PaddedConv(latestPlanes(), filters, side, stride, weightsAt));
}

export function addBatchNorm(isActivated: bool, scaleAt: i32, biasAt: i32, statisticsAt: i32): void {
  network.add(new BatchNorm(latestPlanes(), isActivated, scaleAt, biasAt, statisticsAt));
}

export function continueFrom(planes: Planes): void {
  network.output = planes;
}

export function addJoin(path: Planes): void {
  network.add(new Join(latestPlanes(), path));
}

export function addAveragePool(): void {
  network.add(new AveragePool(latestPlanes()));
}

export function beginHead(regresses: bool): void {
  network.regresses = regresses;
  network.features = network.output;
  network.bodyLength = network.layers.length;
}

export function addRescale(scaleAt: i32): void {
  network.add(new Rescale(network.output, scaleAt));
}

export function addPrototypes(classes: i32, prototypes: usize, bias: usize): void {
  network.add(new Prototypes(network.output, classes, prototypes, bias));
}

export function setAuxiliary(classes: i32, weightsAt: i32, biasAt: i32): void {
  network.auxiliary = new Dense(network.features, classes, 1, weightsAt, biasAt);
}

export function setContrast(previousWeights: usize, mu: f32, temperature: f32): void {
  network.contrast = new Contrast(network.features, previousWeights, mu, temperature);
}

export function setCropper(height: i32, width: i32, channels: i32): void {
  network.cropper = new Cropper(height, width, channels, network.takesPixels ? -network.pixelShift : 0);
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

export function trainEpoch(
  data: usize,
  labels: usize,
  order: usize,
  crops: usize,
  count: i32,
  logitOffsets: usize,
): void {
  const batchSize = network.input.capacity;
  for (let done = 0; done < count; done += batchSize) {
    const rows = min(batchSize, count - done);
    network.gather(data, labels, order + bytes(done), crops + 3 * usize(done), rows);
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

import { Cropper } from './crop';
import { Dense } from './dense';
import { Activations, Layer } from './layer';
import { Contrast, crossEntropy, regression } from './losses';
import { bytes, reserve } from './memory';
import { Optimiser } from './optimiser';
import { addScaled, copyFloats, pixelsToFloats } from './vectors';

/** Layers in the order that they run, with room for one batch: the body, and then the head. */
export class Network {
  readonly layers: Layer[] = [];
  readonly input: Activations;
  /** What the next layer to be added will read; in the end, the logits. */
  output: Activations;
  features: Activations;
  bodyLength: i32 = 0;
  regresses: bool = false;
  cropper: Cropper | null = null;
  auxiliary: Dense | null = null;
  contrast: Contrast | null = null;
  private readonly labels: usize;

  constructor(
    capacity: i32,
    inputs: i32,
    readonly takesPixels: bool,
    readonly pixelShift: f32,
  ) {
    const input = new Activations(capacity, inputs, takesPixels && pixelShift === 0, false);
    this.input = input;
    this.output = input;
    this.features = input;
    this.labels = reserve(2 * usize(capacity));
  }

  add(layer: Layer): void {
    this.layers.push(layer);
    this.output = layer.output;
  }

  /** Copies `count` rows of the data, from `row` on, into the batch from `slot` on. */
  take(slot: i32, data: usize, row: i32, count: i32): void {
    const width = this.input.width;
    const target = this.input.values + bytes(slot * width);
    if (this.takesPixels) pixelsToFloats(target, data + usize(row * width), count * width, this.pixelShift);
    else copyFloats(target, data + bytes(row * width), count * width);
  }

  /** Fills the batch with the rows that `order` lists, as u32. */
  gather(data: usize, labels: usize, order: usize, crops: usize, rows: i32): void {
    const cropper = this.cropper;
    for (let slot = 0; slot < rows; slot++) {
      const row = load<i32>(order + bytes(slot));
      this.take(slot, data, row, 1);
      if (cropper) cropper.apply(this.input.values + bytes(slot * this.input.width), crops + 3 * usize(slot));
      store<u16>(this.labels + 2 * usize(slot), load<u16>(labels + 2 * usize(row)));
    }
  }

  forward(weights: usize, rows: i32, layerCount: i32, isTraining: bool = false): void {
    for (let i = 0; i < layerCount; i++) this.layers[i].forward(weights, rows, isTraining);
  }

  step(optimiser: Optimiser, logitOffsets: usize, rows: i32): void {
    const contrast = this.contrast;
    if (contrast) {
      contrast.clear(rows);
      this.forward(contrast.previousWeights, rows, this.bodyLength);
      contrast.addDirections(1, rows);
      this.forward(optimiser.globalWeights, rows, this.bodyLength);
      contrast.addDirections(-1, rows);
    }
    this.forward(optimiser.weights, rows, this.layers.length, true);
    const logits = this.output;
    for (let row = 0; logitOffsets && !this.regresses && row < rows; row++) {
      addScaled(logits.values + bytes(row * logits.width), logitOffsets, 1, logits.width);
    }
    if (this.regresses) regression(logits, this.labels, rows);
    else crossEntropy(logits, this.labels, rows);
    const auxiliary = this.auxiliary;
    if (auxiliary) {
      auxiliary.forward(optimiser.weights, rows, true);
      crossEntropy(auxiliary.output, this.labels, rows);
      auxiliary.learn(optimiser, rows);
    }
    for (let i = this.layers.length - 1; i >= 0; i--) {
      if (contrast && i === this.bodyLength - 1) contrast.addGradient(rows);
      this.layers[i].backward(optimiser, rows);
    }
  }
}

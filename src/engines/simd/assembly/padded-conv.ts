/**
 * A padded convolution of any side and stride, as products with the patches of a few pixels at a time.
 * A patch's row holds, for each tap of the kernel, that pixel's panels.
 */
import { Layer, Planes } from './layer';
import { bytes, Scratch, scratch } from './memory';
import { Optimiser } from './optimiser';
import {
  addToRow,
  addTransposedProduct,
  clearRow,
  copyRow,
  multiplyPanels,
  PANEL_COLUMNS,
  packPanel,
  panelStride,
  rowBytes,
  unpackPanel,
} from './panels';

const CHUNK = 64;

export class PaddedConv extends Layer {
  private readonly from: Planes;
  private readonly to: Planes;
  /** The length of a patch's row. */
  private readonly depth: i32;

  constructor(
    input: Planes,
    filters: i32,
    readonly side: i32,
    readonly stride: i32,
    readonly weightsAt: i32,
  ) {
    const output = new Planes(
      input.capacity,
      (input.down - 1) / stride + 1,
      (input.across - 1) / stride + 1,
      filters,
    );
    super(input, output);
    this.from = input;
    this.to = output;
    this.depth = side * side * input.panels * PANEL_COLUMNS;
  }

  forward(weights: usize, rows: i32, _isTraining: bool): void {
    const to = this.to;
    const channels = this.from.channels;
    const kernel = this.blankKernel();
    const kernelStride = rowBytes(this.depth);
    for (let tap = 0; tap < this.side * this.side; tap++) {
      for (let filter = 0; filter < to.channels; filter += PANEL_COLUMNS) {
        const source = weights + bytes(this.weightsAt + tap * channels * to.channels + filter);
        packPanel(
          kernel + this.kernelOffset(tap, filter),
          source,
          bytes(to.channels),
          4,
          channels,
          to.channels - filter,
        );
      }
    }
    const patches = this.patches();
    for (let first = 0; first < rows * to.pixels; first += CHUNK) {
      const count = min(CHUNK, rows * to.pixels - first);
      this.movePatches(patches, first, count, true);
      const sums = to.values + rowBytes(first);
      multiplyPanels(
        sums,
        to.stride,
        patches,
        panelStride(CHUNK),
        kernel,
        kernelStride,
        count,
        this.depth,
        to.panels,
      );
    }
  }

  backward(optimiser: Optimiser, rows: i32): void {
    if (this.from.gradient) this.passBack(optimiser.weights + bytes(this.weightsAt), rows);
    const to = this.to;
    const sums = this.blankKernel();
    const patches = this.patches();
    for (let first = 0; first < rows * to.pixels; first += CHUNK) {
      const count = min(CHUNK, rows * to.pixels - first);
      this.movePatches(patches, first, count, true);
      const errors = to.gradient + rowBytes(first);
      addTransposedProduct(
        sums,
        rowBytes(this.depth),
        patches,
        panelStride(CHUNK),
        errors,
        to.stride,
        this.depth,
        count,
        to.panels,
      );
    }
    const channels = this.from.channels;
    const tapSize = channels * to.channels;
    const gradient = scratch(Scratch.Outputs, bytes(tapSize));
    for (let tap = 0; tap < this.side * this.side; tap++) {
      for (let filter = 0; filter < to.channels; filter += PANEL_COLUMNS) {
        const panel = sums + this.kernelOffset(tap, filter);
        unpackPanel(gradient + bytes(filter), bytes(to.channels), panel, channels, to.channels - filter);
      }
      optimiser.descend(this.weightsAt + tap * tapSize, tapSize, gradient);
    }
  }

  private passBack(kernel: usize, rows: i32): void {
    const from = this.from;
    const to = this.to;
    const filters = to.channels;
    const panels = this.depth / PANEL_COLUMNS;
    const transposed = scratch(Scratch.Kernel, rowBytes(panels * filters));
    for (let panel = 0; panel < panels; panel++) {
      const channel = (panel % from.panels) * PANEL_COLUMNS;
      const source = kernel + bytes(((panel / from.panels) * from.channels + channel) * filters);
      packPanel(
        transposed + rowBytes(panel * filters),
        source,
        4,
        bytes(filters),
        filters,
        from.channels - channel,
      );
    }
    for (let panel = 0; panel < from.panels && !this.addsToGradient; panel++)
      memory.fill(from.gradient + usize(panel) * from.stride, 0, rowBytes(rows * from.pixels));
    const patches = this.patches();
    for (let first = 0; first < rows * to.pixels; first += CHUNK) {
      const count = min(CHUNK, rows * to.pixels - first);
      const errors = to.gradient + rowBytes(first);
      multiplyPanels(
        patches,
        panelStride(CHUNK),
        errors,
        to.stride,
        transposed,
        rowBytes(filters),
        count,
        filters,
        panels,
      );
      this.movePatches(patches, first, count, false);
    }
  }

  /** Copies some output pixels' patches from the input, or else adds them to the input's gradient. */
  private movePatches(patches: usize, first: i32, count: i32, gathers: bool): void {
    const from = this.from;
    const to = this.to;
    const side = this.side;
    const stride = from.stride;
    const tapBytes = usize(from.panels) * panelStride(CHUNK);
    const base = gathers ? from.values : from.gradient;
    let image = first / to.pixels;
    let y = (first % to.pixels) / to.across;
    let x = first % to.across;
    for (let row = 0; row < count; row++) {
      const top = y * this.stride - (side >> 1);
      const left = x * this.stride - (side >> 1);
      let at = patches + rowBytes(row);
      for (let line = top; line < top + side; line++) {
        const isInside = u32(line) < u32(from.down);
        const start = base + rowBytes((image * from.down + line) * from.across);
        for (let column = left; column < left + side; column++) {
          const end = at + tapBytes;
          let pixel = start + rowBytes(column);
          if (!isInside || u32(column) >= u32(from.across)) {
            for (; at < end; at += panelStride(CHUNK)) clearRow(at);
          } else if (gathers) {
            for (; at < end; at += panelStride(CHUNK), pixel += stride) copyRow(at, pixel);
          } else {
            for (; at < end; at += panelStride(CHUNK), pixel += stride)
              addToRow(pixel, v128.load(at), v128.load(at, 16));
          }
        }
      }
      if (++x < to.across) continue;
      x = 0;
      if (++y < to.down) continue;
      y = 0;
      image++;
    }
  }

  private patches(): usize {
    return scratch(Scratch.Inputs, usize(this.depth / PANEL_COLUMNS) * panelStride(CHUNK));
  }

  /** Zeros for a [patch row, filter] matrix in panels. */
  private blankKernel(): usize {
    const size = rowBytes(this.to.panels * this.depth);
    const kernel = scratch(Scratch.Kernel, size);
    memory.fill(kernel, 0, size);
    return kernel;
  }

  private kernelOffset(tap: i32, filter: i32): usize {
    return rowBytes((filter / PANEL_COLUMNS) * this.depth + tap * this.from.panels * PANEL_COLUMNS);
  }
}

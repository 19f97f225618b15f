/**
 * A padded 3 × 3 convolution of stride 1, by Winograd's F(2 × 2, 3 × 3) (Lavin and Gray, 2016). A tile of
 * 2 × 2 outputs takes 16 multiplications for each channel and filter, not 36: patch and kernel are
 * transformed to 16 points, each point is a matrix product over channels, and the result is transformed back.
 * The transforms only add and halve, so they round no worse than the plain sum does.
 */
import { Layer, Planes } from './layer';
import { bytes, Scratch, scratch } from './memory';
import { Optimiser } from './optimiser';
import {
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
import {
  narrowKernel,
  pointOfTap,
  restoreTile,
  transformErrors,
  transformPatch,
  widenKernel,
} from './winograd-tiles';

const POINTS = 16;
/** Tiles are worked on so many at a time, which keeps their points in the cache. */
const CHUNK = 32;
const edgePatch = memory.data(POINTS * 32, 16);

enum Transform {
  Patches,
  Errors,
  Restore,
  RestoreAndAdd,
}

/** From one point's matrix of [tile, channel] to the next. */
function pointStride(planes: Planes): usize {
  return (usize(planes.panels) * panelStride(CHUNK)) | 64;
}

function pointsFor(slot: Scratch, planes: Planes): usize {
  return scratch(slot, POINTS * pointStride(planes));
}

function tilesOf(planes: Planes): i32 {
  return ((planes.down + 1) >> 1) * ((planes.across + 1) >> 1);
}

/** Copies a square that reaches past its image into `edgePatch`, with zeros for what lies outside. */
function copyEdge(planes: Planes, corner: usize, top: i32, left: i32, side: i32): void {
  for (let y = 0; y < side; y++, corner += rowBytes(planes.across)) {
    const isInside = u32(top + y) < u32(planes.down);
    for (let x = 0; x < side; x++) {
      const target = edgePatch + rowBytes(4 * y + x);
      if (isInside && u32(left + x) < u32(planes.across)) copyRow(target, corner + rowBytes(x));
      else clearRow(target);
    }
  }
}

/** Takes some tiles of `images`, the values or gradient of `planes`, to their points or back. */
function transform(
  kind: Transform,
  points: usize,
  planes: Planes,
  images: usize,
  first: i32,
  count: i32,
): void {
  const down = planes.down;
  const across = planes.across;
  const pitch = rowBytes(across);
  const step = pointStride(planes);
  const tilesAcross = (across + 1) >> 1;
  for (let panel = 0; panel < planes.panels; panel++, points += panelStride(CHUNK), images += planes.stride) {
    let image = images + rowBytes((first / tilesOf(planes)) * planes.pixels);
    let y = 2 * ((first % tilesOf(planes)) / tilesAcross);
    let x = 2 * (first % tilesAcross);
    for (let at = points; at < points + rowBytes(count); at += 32) {
      const tile = image + rowBytes(y * across + x);
      if (kind === Transform.Patches) {
        const isInside = y > 0 && x > 0 && y + 2 < down && x + 2 < across;
        const corner = tile - pitch - 32;
        if (!isInside) copyEdge(planes, corner, y - 1, x - 1, 4);
        transformPatch(at, step, isInside ? corner : edgePatch, isInside ? pitch : rowBytes(4));
      } else if (kind === Transform.Errors) {
        const isInside = y + 1 < down && x + 1 < across;
        if (!isInside) copyEdge(planes, tile, y, x, 2);
        transformErrors(at, step, isInside ? tile : edgePatch, isInside ? pitch : rowBytes(4));
      } else {
        restoreTile(tile, pitch, at, step, x + 1 < across, y + 1 < down, kind === Transform.RestoreAndAdd);
      }
      x += 2;
      if (x < across) continue;
      x = 0;
      y += 2;
      if (y < down) continue;
      y = 0;
      image += rowBytes(down * across);
    }
  }
}

export class Winograd extends Layer {
  private readonly from: Planes;
  private readonly to: Planes;

  constructor(
    input: Planes,
    filters: i32,
    readonly weightsAt: i32,
  ) {
    const output = new Planes(input.capacity, input.down, input.across, filters);
    super(input, output);
    this.from = input;
    this.to = output;
  }

  forward(weights: usize, rows: i32, _isTraining: bool): void {
    this.convolve(weights + bytes(this.weightsAt), rows, true);
  }

  backward(optimiser: Optimiser, rows: i32): void {
    const from = this.from;
    const to = this.to;
    if (from.gradient) this.convolve(optimiser.weights + bytes(this.weightsAt), rows, false);

    const step = panelStride(from.channels);
    const size = usize(to.panels * POINTS) * step;
    const sums = scratch(Scratch.Kernel, size);
    const patches = pointsFor(Scratch.Inputs, from);
    const errors = pointsFor(Scratch.Outputs, to);
    memory.fill(sums, 0, size);
    for (let first = 0; first < rows * tilesOf(to); first += CHUNK) {
      const count = min(CHUNK, rows * tilesOf(to) - first);
      transform(Transform.Patches, patches, from, from.values, first, count);
      transform(Transform.Errors, errors, to, to.gradient, first, count);
      for (let point: usize = 0; point < usize(POINTS); point++) {
        const a = patches + point * pointStride(from);
        const b = errors + point * pointStride(to);
        const c = sums + point * step;
        addTransposedProduct(
          c,
          POINTS * step,
          a,
          panelStride(CHUNK),
          b,
          panelStride(CHUNK),
          from.channels,
          count,
          to.panels,
        );
      }
    }
    this.learn(optimiser, sums, step);
  }

  /** Going back is a convolution too: of the output's gradient, with the kernel mirrored and transposed. */
  private convolve(kernel: usize, rows: i32, isForward: bool): void {
    const source = isForward ? this.from : this.to;
    const target = isForward ? this.to : this.from;
    const step = panelStride(source.channels);
    const wide = scratch(Scratch.Kernel, usize(target.panels * POINTS) * step);
    const sourceStride = isForward ? bytes(target.channels) : 4;
    const targetStride = isForward ? 4 : bytes(source.channels);
    for (
      let column = 0, panels = wide;
      column < target.channels;
      column += PANEL_COLUMNS, panels += POINTS * step
    ) {
      for (let tap = 0; tap < 9; tap++) {
        const panel = panels + usize(pointOfTap(isForward ? tap : 8 - tap)) * step;
        const matrix = kernel + bytes(tap * source.channels * target.channels) + usize(column) * targetStride;
        packPanel(panel, matrix, sourceStride, targetStride, source.channels, target.channels - column);
      }
      widenKernel(panels, step, source.channels);
    }

    const patches = pointsFor(Scratch.Inputs, source);
    const sums = pointsFor(Scratch.Outputs, target);
    const restore = !isForward && this.addsToGradient ? Transform.RestoreAndAdd : Transform.Restore;
    for (let first = 0; first < rows * tilesOf(target); first += CHUNK) {
      const count = min(CHUNK, rows * tilesOf(target) - first);
      transform(
        Transform.Patches,
        patches,
        source,
        isForward ? source.values : source.gradient,
        first,
        count,
      );
      for (let point: usize = 0; point < usize(POINTS); point++) {
        const a = patches + point * pointStride(source);
        const b = wide + point * step;
        const c = sums + point * pointStride(target);
        multiplyPanels(
          c,
          panelStride(CHUNK),
          a,
          panelStride(CHUNK),
          b,
          POINTS * step,
          count,
          source.channels,
          target.panels,
        );
      }
      transform(restore, sums, target, isForward ? target.values : target.gradient, first, count);
    }
  }

  /** `sums` is the gradient of the kernel's 16 points. */
  private learn(optimiser: Optimiser, sums: usize, step: usize): void {
    const channels = this.from.channels;
    const filters = this.to.channels;
    const gradient = scratch(Scratch.Outputs, bytes(9 * channels * filters));
    for (let filter = 0; filter < filters; filter += PANEL_COLUMNS, sums += POINTS * step) {
      narrowKernel(sums, step, channels);
      for (let tap = 0; tap < 9; tap++) {
        const matrix = gradient + bytes(tap * channels * filters + filter);
        unpackPanel(matrix, bytes(filters), sums + usize(pointOfTap(tap)) * step, channels, filters - filter);
      }
    }
    optimiser.descend(this.weightsAt, 9 * channels * filters, gradient);
  }
}

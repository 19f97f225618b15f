import { Layer, Planes } from './layer';
import { Optimiser } from './optimiser';
import { rowBytes } from './panels';

/** Where a shortcut joins its path: the path's output becomes ReLU(path + shortcut), in place. */
export class Join extends Layer {
  constructor(
    shortcut: Planes,
    readonly path: Planes,
  ) {
    super(shortcut, path);
  }

  forward(_weights: usize, rows: i32, _isTraining: bool): void {
    const path = this.path;
    const toShortcut = this.input.values - path.values;
    const zero = f32x4.splat(0);
    for (let panel = 0; panel < path.panels; panel++) {
      let at = path.values + usize(panel) * path.stride;
      for (const end = at + rowBytes(rows * path.pixels); at < end; at += 16)
        v128.store(at, f32x4.pmax(f32x4.add(v128.load(at), v128.load(at + toShortcut)), zero));
    }
  }

  backward(_optimiser: Optimiser, rows: i32): void {
    const path = this.path;
    const toValues = path.values - path.gradient;
    const toShortcut = this.input.gradient - path.gradient;
    const zero = f32x4.splat(0);
    for (let panel = 0; panel < path.panels; panel++) {
      let at = path.gradient + usize(panel) * path.stride;
      for (const end = at + rowBytes(rows * path.pixels); at < end; at += 16) {
        const error = v128.andnot(v128.load(at), f32x4.le(v128.load(at + toValues), zero));
        v128.store(at, error);
        v128.store(at + toShortcut, error);
      }
    }
  }
}

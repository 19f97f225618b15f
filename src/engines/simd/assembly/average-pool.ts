import { Activations, Layer, Planes } from './layer';
import { bytes, storeUpTo4 } from './memory';
import { Optimiser } from './optimiser';
import { PANEL_COLUMNS, rowBytes } from './panels';

/** Each channel's mean over an image, which also turns planes back into rows. */
export class AveragePool extends Layer {
  constructor(readonly planes: Planes) {
    super(planes, new Activations(planes.capacity, planes.channels, false));
  }

  forward(_weights: usize, rows: i32, _isTraining: bool): void {
    const planes = this.planes;
    const pixels = f32x4.splat(f32(planes.pixels));
    for (let row = 0; row < rows; row++) {
      for (let channel = 0; channel < planes.channels; channel += 4) {
        let sum = f32x4.splat(0);
        let at = planes.values + planes.offset(row * planes.pixels, channel);
        for (const end = at + rowBytes(planes.pixels); at < end; at += 32)
          sum = f32x4.add(sum, v128.load(at));
        const mean = this.output.values + bytes(row * planes.channels + channel);
        storeUpTo4(mean, f32x4.div(sum, pixels), planes.channels - channel);
      }
    }
  }

  backward(_optimiser: Optimiser, rows: i32): void {
    const planes = this.planes;
    const pixels = f32x4.splat(f32(planes.pixels));
    for (let row = 0; row < rows; row++) {
      for (let channel = 0; channel < planes.panels * PANEL_COLUMNS; channel += 4) {
        const isChannel = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(planes.channels - channel));
        const errors = v128.load(this.output.gradient + bytes(row * planes.channels + channel));
        const share = f32x4.div(v128.and(errors, isChannel), pixels);
        let at = planes.gradient + planes.offset(row * planes.pixels, channel);
        for (const end = at + rowBytes(planes.pixels); at < end; at += 32) v128.store(at, share);
      }
    }
  }
}

import { Activations, Layer, Planes } from './layer';
import { bytes } from './memory';
import { Optimiser } from './optimiser';
import { PANEL_COLUMNS, rowBytes } from './panels';

/** (x − mean) / deviation for each channel, which also turns rows into planes. */
export class Standardise extends Layer {
  private readonly planes: Planes;

  constructor(
    input: Activations,
    height: i32,
    width: i32,
    channels: i32,
    readonly means: usize,
    readonly deviations: usize,
  ) {
    const planes = new Planes(input.capacity, height, width, channels, input.gradient !== 0);
    super(input, planes);
    this.planes = planes;
  }

  forward(_weights: usize, rows: i32, _isTraining: bool): void {
    const planes = this.planes;
    const down = bytes(planes.channels);
    for (let channel = 0; channel < planes.panels * PANEL_COLUMNS; channel += 4) {
      const isChannel = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(planes.channels - channel));
      const mean = v128.and(v128.load(this.means + bytes(channel)), isChannel);
      const inverse = v128.and(
        f32x4.div(f32x4.splat(1), v128.load(this.deviations + bytes(channel))),
        isChannel,
      );
      let source = this.input.values + bytes(channel);
      let at = planes.values + planes.offset(0, channel);
      for (const end = at + rowBytes(rows * planes.pixels); at < end; at += 32, source += down)
        v128.store(at, f32x4.mul(f32x4.sub(v128.and(v128.load(source), isChannel), mean), inverse));
    }
  }

  backward(_optimiser: Optimiser, rows: i32): void {
    const planes = this.planes;
    let target = this.input.gradient;
    for (let pixel = 0; target && pixel < rows * planes.pixels; pixel++) {
      for (let channel = 0; channel < planes.channels; channel++, target += 4) {
        const error = load<f32>(planes.gradient + planes.offset(pixel, channel));
        store<f32>(target, error / load<f32>(this.deviations + bytes(channel)));
      }
    }
  }
}

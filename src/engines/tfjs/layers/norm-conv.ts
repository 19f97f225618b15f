import type { NormConvLayer } from '../../layers';
import { type LayerKind, normalise, normStretch, tensorAt } from './pass';

export const normConv: LayerKind<NormConvLayer> = {
  stretches: (layer) => [
    [layer.weightsAt, [layer.side ** 2 * layer.input.channels, layer.output.channels]],
    normStretch(layer, layer.output.channels),
  ],
  apply(layer, x, pass) {
    const { input, side, stride } = layer;
    const convolution = { input, side, stride, padding: Math.floor(side / 2) };
    const sums = pass.backend.convolve(x, tensorAt(layer.weightsAt, pass), convolution);
    const values = normalise(layer, sums, layer.output.channels, pass);
    return layer.activated ? pass.backend.activate(values, 0) : values;
  },
};

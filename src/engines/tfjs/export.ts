/** Writes a trained model in tfjs's standard layers format, for `tf.loadLayersModel`. It needs no tfjs. */
import { sum } from '../../math/arrays';
import { checkWeights } from '../check';
import type { Model } from '../model';
import { addHead, addLayers, addShift, Graph, type KerasLayer } from './export-layers';

export type TfjsFiles = Record<'model.json' | 'weights.bin', Uint8Array<ArrayBuffer>>;

/**
 * The exported model gives the logits that an engine predicts. It takes rows as the engines do, but
 * pixels divided by 255; a CNN or a ResNet takes them as [row, y, x, channel].
 * @param offsets Added to the logits, one for each class.
 */
export function toTfjsFiles(model: Model, weights: Float32Array, offsets?: Float32Array): TfjsFiles {
  checkWeights(model, weights);
  const [first] = model.body;
  const shape =
    first && 'input' in first
      ? [first.input.height, first.input.width, first.input.channels]
      : [model.inputs];
  const graph = new Graph(model, weights);
  const input = graph.add('InputLayer', [], { batch_input_shape: [null, ...shape], dtype: 'float32' });
  const shifted = model.pixelShift
    ? graph.add('Rescaling', input, { scale: 1, offset: -model.pixelShift })
    : input;
  const logits = addHead(model.head, addLayers(model.body, shifted, graph), graph);
  if (offsets?.length) addShift(offsets, logits, graph);

  const tensors = graph.layers.flatMap((layer) =>
    Object.entries(layer.weights).map(([role, tensor]) => ({ ...tensor, name: `${layer.name}/${role}` })),
  );
  const description = {
    format: 'layers-model',
    generatedBy: 'FedReLa Lab',
    modelTopology: topologyOf(graph.layers),
    weightsManifest: [
      {
        paths: ['weights.bin'],
        weights: tensors.map(({ name, shape }) => ({ name, shape, dtype: 'float32' })),
      },
    ],
  };
  const numbers = new Float32Array(sum(tensors.map(({ values }) => values.length)));
  let at = 0;
  for (const { values } of tensors) {
    numbers.set(values, at);
    at += values.length;
  }
  return {
    'model.json': new TextEncoder().encode(JSON.stringify(description, null, 2)),
    'weights.bin': new Uint8Array(numbers.buffer),
  };
}

/** A plain list of layers where that will do, and a graph where there are shortcuts. */
function topologyOf(layers: KerasLayer[]) {
  const name = 'fedrela_lab';
  const entry = ({ kind, name, config }: KerasLayer) => ({ class_name: kind, config: { name, ...config } });
  if (layers.every(({ inputs }) => inputs.length < 2))
    return { class_name: 'Sequential', config: { name, layers: layers.map(entry) } };
  const nodes = layers.map((layer) => ({
    ...entry(layer),
    name: layer.name,
    inbound_nodes: layer.inputs.length > 0 ? [layer.inputs.map((input) => [input, 0, 0, {}])] : [],
  }));
  const [input_layers, output_layers] = [layers[0], layers[layers.length - 1]].map((end) => [
    [end.name, 0, 0],
  ]);
  return { class_name: 'Model', config: { name, layers: nodes, input_layers, output_layers } };
}

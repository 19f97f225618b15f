/** Writes a trained model in tfjs's standard layers format, for `tf.loadLayersModel`. It needs no tfjs. */
import { checkWeights } from '../check';
import { type DenseLayer, KERNEL_SIDE, type Model } from '../model';

export type TfjsFiles = Record<'model.json' | 'weights.bin', Uint8Array<ArrayBuffer>>;

interface KerasLayer {
  kind: string;
  config?: object;
  weights?: { name: 'kernel' | 'bias'; shape: number[]; values: Float32Array }[];
}

/**
 * The exported model gives the logits that an engine predicts. It takes rows as the engines do, but
 * pixels divided by 255; a CNN takes them as [row, y, x, channel].
 */
export function toTfjsFiles(model: Model, weights: Float32Array): TfjsFiles {
  checkWeights(model, weights);
  const [first] = model.body;
  const input =
    first?.kind === 'conv' ? [first.input.height, first.input.width, first.input.channels] : [model.inputs];
  const layers = [
    { kind: 'InputLayer', config: { batch_input_shape: [null, ...input], dtype: 'float32' } },
    ...(model.pixelShift ? [{ kind: 'Rescaling', config: { scale: 1, offset: -model.pixelShift } }] : []),
    ...bodyLayers(model, weights),
    ...headLayers(model, weights),
  ].map((layer: KerasLayer, index) => ({ ...layer, name: `${layer.kind.toLowerCase()}_${index}` }));
  const tensors = layers.flatMap((layer) =>
    (layer.weights ?? []).map((tensor) => ({ ...tensor, name: `${layer.name}/${tensor.name}` })),
  );
  const description = {
    format: 'layers-model',
    generatedBy: 'FedReLa Lab',
    modelTopology: {
      class_name: 'Sequential',
      config: {
        name: 'fedrela_lab',
        layers: layers.map(({ kind, name, config }) => ({ class_name: kind, config: { name, ...config } })),
      },
    },
    weightsManifest: [
      {
        paths: ['weights.bin'],
        weights: tensors.map(({ name, shape }) => ({ name, shape, dtype: 'float32' })),
      },
    ],
  };
  return {
    'model.json': new TextEncoder().encode(JSON.stringify(description, null, 2)),
    'weights.bin': new Uint8Array(Float32Array.from(tensors.flatMap(({ values }) => [...values])).buffer),
  };
}

function weighted(kind: string, config: object, shape: number[], kernel: Float32Array, bias?: Float32Array) {
  const weights: KerasLayer['weights'] = [{ name: 'kernel', shape, values: kernel }];
  if (bias) weights.push({ name: 'bias', shape: [bias.length], values: bias });
  return { kind, config: { ...config, use_bias: Boolean(bias) }, weights };
}

function dense(units: number, kernel: Float32Array, bias?: Float32Array): KerasLayer {
  return weighted('Dense', { units }, [kernel.length / units, units], kernel, bias);
}

function trainedDense({ outputs, weightsAt, biasAt }: DenseLayer, weights: Float32Array): KerasLayer {
  return dense(outputs, weights.subarray(weightsAt, biasAt), weights.subarray(biasAt, biasAt + outputs));
}

function bodyLayers({ body, leak }: Model, weights: Float32Array): KerasLayer[] {
  const activation = leak ? { kind: 'LeakyReLU', config: { alpha: leak } } : { kind: 'ReLU' };
  return body.flatMap((layer, index): KerasLayer[] => {
    if (layer.kind === 'dense')
      return [trainedDense(layer, weights), ...(layer.activated ? [activation] : [])];
    const { weightsAt, biasAt } = layer;
    const filters = layer.output.channels;
    const config = { filters, kernel_size: [KERNEL_SIDE, KERNEL_SIDE] };
    const shape = [KERNEL_SIDE, KERNEL_SIDE, layer.input.channels, filters];
    return [
      weighted(
        'Conv2D',
        config,
        shape,
        weights.subarray(weightsAt, biasAt),
        weights.subarray(biasAt, biasAt + filters),
      ),
      activation,
      { kind: 'MaxPooling2D', config: { pool_size: [2, 2] } },
      ...(body[index + 1]?.kind === 'conv' ? [] : [{ kind: 'Flatten' }]),
    ];
  });
}

function headLayers({ head, features, classes }: Model, weights: Float32Array): KerasLayer[] {
  if (head.kind === 'dense') return [trainedDense(head.classifier, weights)];
  if (head.kind === 'frozen') return [dense(classes, head.prototypes, head.bias)];
  // No standard layer divides by a length. But (f, −f) has mean 0 and variance ‖f‖² / d,
  // so layer normalisation turns its first half into √d · f / ‖f‖.
  const mirror = new Float32Array(features * 2 * features);
  for (let i = 0; i < features; i++) {
    mirror[i * 2 * features + i] = 1;
    mirror[i * 2 * features + features + i] = -1;
  }
  const prototypes = new Float32Array(2 * features * classes);
  prototypes.set(head.prototypes.map((value) => (value * weights[head.scaleAt]) / Math.sqrt(features)));
  return [
    dense(2 * features, mirror),
    { kind: 'LayerNormalization', config: { epsilon: 1e-24 / features, center: false, scale: false } },
    dense(classes, prototypes),
  ];
}

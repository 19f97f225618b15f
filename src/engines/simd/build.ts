/** Builds a model inside the module, a layer at a time. */
import type { Samples } from '../../data/dataset';
import { byKind, type Layer, type Norm } from '../layers';
import type { Model } from '../model';
import type { Heap, Kernels } from './kernels';

/** The leak that leaves a layer linear. */
const NO_ACTIVATION = 1;
const NO_SCALE = -1;

interface Site {
  kernels: Kernels;
  heap: Heap;
  model: Model;
}

function addNorm({ scaleAt, biasAt, statisticsAt }: Norm, isActivated: boolean, { kernels, model }: Site) {
  kernels.addBatchNorm(isActivated, scaleAt, biasAt, model.trainable + statisticsAt);
}

const addLayer: (layer: Layer, site: Site) => void = byKind<[Site], void>({
  dense: ({ outputs, activated, weightsAt, biasAt }, { kernels, model }) =>
    kernels.addDense(outputs, activated ? model.leak : NO_ACTIVATION, weightsAt, biasAt),

  conv: ({ input, output, weightsAt, biasAt }, { kernels, model }) =>
    kernels.addConv(
      input.height,
      input.width,
      input.channels,
      output.channels,
      model.leak,
      weightsAt,
      biasAt,
    ),

  standardise({ input, means, deviations }, { kernels, heap }) {
    const [meansAt, deviationsAt] = [means, deviations].map((values) => heap.put(Float32Array.from(values)));
    kernels.addStandardise(input.height, input.width, input.channels, meansAt, deviationsAt);
  },

  'norm-conv'(layer, site) {
    site.kernels.addPaddedConv(layer.output.channels, layer.side, layer.stride, layer.weightsAt);
    addNorm(layer, layer.activated, site);
  },

  residual({ path, shortcut }, site) {
    const { kernels } = site;
    const input = kernels.latestPlanes();
    for (const layer of path) addLayer(layer, site);
    const pathEnd = kernels.latestPlanes();
    kernels.continueFrom(input);
    for (const layer of shortcut) addLayer(layer, site);
    kernels.addJoin(pathEnd);
  },

  'average-pool': (_, { kernels }) => kernels.addAveragePool(),
});

function addHead(site: Site): void {
  const { kernels, heap } = site;
  const { head, features, classes } = site.model;
  kernels.beginHead(head.kind === 'frame');
  if (head.kind === 'dense') {
    addLayer(head.classifier, site);
    return;
  }
  if (head.kind === 'frame') {
    // Batch normalisation works on planes, so the features pass as images of one pixel.
    const input = { height: 1, width: 1, channels: features };
    const [means, deviations] = [0, 1].map((value) => new Array(features).fill(value));
    addLayer({ kind: 'standardise', input, means, deviations }, site);
    addNorm(head.norm, false, site);
    kernels.addAveragePool();
  }
  if (head.kind !== 'frozen') kernels.addRescale(head.kind === 'cosine' ? head.scaleAt : NO_SCALE);
  kernels.addPrototypes(classes, heap.put(head.prototypes), head.kind === 'frozen' ? heap.put(head.bias) : 0);
  if (head.kind === 'frozen') kernels.setAuxiliary(classes, head.auxiliary.weightsAt, head.auxiliary.biasAt);
}

/** It first frees all of the module's memory. */
export function buildModel(site: Site, samples: Samples, batchSize: number): void {
  const { kernels, model } = site;
  kernels.beginModel(batchSize, model.inputs, samples.values instanceof Uint8Array, model.pixelShift);
  for (const layer of model.body) addLayer(layer, site);
  addHead(site);
}

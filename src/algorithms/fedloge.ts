/** FedLoGe's global model (Xiao et al., 2024). Its personal heads never affect that model, and are left out. */
import type { DenseLayer } from '../engines/model';
import { indices, norm } from '../math/arrays';
import type { Algorithm } from './algorithm';
import { prototypeMatrix, sparsePrototypes } from './prototypes';

/** The authors' value. */
const REALIGNED_LENGTH = 1.7;

/**
 * Narrower features first pass a linear layer. With only a few, a class's sparse vector can be
 * negative throughout, and features that come from a ReLU could never choose it.
 */
const FEWEST_FEATURES = 32;

const HEADS = { sparse: 'Sparse, frozen', realigned: 'Auxiliary, realigned' };

/** A copy in which every class's vector of the layer has the same length. Biases stay. */
export function realign(trained: Float32Array, { inputs, outputs, weightsAt }: DenseLayer): Float32Array {
  const weights = trained.slice();
  for (const label of indices(outputs)) {
    const cells = indices(inputs).map((input) => weightsAt + input * outputs + label);
    const length = Math.max(norm(cells.map((cell) => trained[cell])), 1e-12);
    for (const cell of cells) weights[cell] *= REALIGNED_LENGTH / length;
  }
  return weights;
}

export const fedloge: Algorithm<{ head: string; posteriors: string; sparsity: number; length: number }> = {
  title: 'FedLoGe',
  summary:
    "Features are trained through a fixed, sparse classifier that treats all classes alike. A second, ordinary head learns beside it, and can predict instead once its classes' vectors are scaled to one length.",
  parameters: {
    head: {
      kind: 'choice',
      options: HEADS,
      label: 'Head that predicts',
      help: 'It is the one tested and drawn.',
    },
    posteriors: {
      kind: 'choice',
      options: { same: 'The head that predicts', ...HEADS },
      label: 'Head that re-labels',
      help: "It supplies the posteriors Q. FedReLa's code always takes them from the sparse head.",
    },
    sparsity: {
      kind: 'number',
      min: 0,
      max: 0.9,
      label: 'Sparsity',
      help: "The share of the frozen head's entries that are zero.",
    },
    length: {
      kind: 'number',
      min: 0.05,
      max: 2,
      label: 'Vector length',
      help: "The length that the frozen head's vectors aim for: 1 in the paper, 0.1 in its code.",
    },
  },
  defaults: { head: 'sparse', posteriors: 'same', sparsity: 0.6, length: 1 },
  create: ({ head, posteriors, sparsity, length }) => ({
    closeModel(builder, random) {
      const fewest = Math.max(FEWEST_FEATURES, builder.classes);
      if (builder.width < fewest) builder.addDense(fewest, false);
      const { width, classes } = builder;
      const prototypes = prototypeMatrix(sparsePrototypes(width, classes, sparsity, length, random));
      const bias = new Float32Array(classes).map(() => (2 * random() - 1) / Math.sqrt(width));
      return builder.withFrozenHead(prototypes, bias);
    },
    predictor(model, use) {
      const chosen = use === 'posteriors' && posteriors !== 'same' ? posteriors : head;
      if (chosen === 'sparse' || model.head.kind !== 'frozen')
        return { model, weights: (trained) => trained };
      const classifier = model.head.auxiliary;
      return {
        model: { ...model, head: { kind: 'dense', classifier } },
        weights: (trained) => realign(trained, classifier),
      };
    },
  }),
};

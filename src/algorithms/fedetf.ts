/** FedETF (Li et al., ICCV 2023), without its personal fine-tuning, which leaves the global model alone. */
import type { Algorithm } from './algorithm';
import { equiangularPrototypes, prototypeMatrix } from './prototypes';

/** Balanced softmax: the log of each class's count, with an absent class counted once. */
export function logCounts(counts: readonly number[]): Float32Array {
  return Float32Array.from(counts, (count) => Math.log(Math.max(count, 1)));
}

export const fedetf: Algorithm<{ width: number; scale: number; momentum: string }> = {
  title: 'FedETF',
  summary:
    'The classifier is a fixed set of equally spaced directions, so no client can bend it toward its own common classes. Each client also offsets its logits by its own class counts while it trains.',
  parameters: {
    width: {
      kind: 'number',
      min: 2,
      max: 512,
      whole: true,
      label: 'Projection width',
      help: 'The dimension of the fixed directions; raised to the number of classes if it is less.',
    },
    scale: {
      kind: 'number',
      min: 0.1,
      max: 100,
      label: 'First scale β',
      help: 'Where the learned factor on the cosines starts.',
    },
    momentum: {
      kind: 'choice',
      options: { kept: 'Kept between rounds', reset: 'Reset each round' },
      label: 'Client momentum',
      help: "The authors' code lets each client keep its momentum from round to round.",
    },
  },
  defaults: { width: 32, scale: 5, momentum: 'kept' },
  offsetsLogits: () => true,
  create: ({ width, scale, momentum }) => ({
    closeModel(builder, random) {
      builder.addDense(Math.max(width, builder.classes), false);
      return builder.withCosineHead(
        prototypeMatrix(equiangularPrototypes(builder.width, builder.classes, random)),
        scale,
      );
    },
    keeps: momentum === 'kept' ? 'velocity' : 'nothing',
    objective: ({ classCounts }) => ({ logitOffsets: logCounts(classCounts) }),
  }),
};

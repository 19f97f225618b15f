/**
 * FedETF (Li et al., ICCV 2023), without its personal fine-tuning, which leaves the global model alone.
 * FedReLa's code runs another method under that name, which is the variant `fedrela`.
 */
import type { ModelBuilder } from '../engines/model';
import type { Random } from '../math/random';
import type { Algorithm, AlgorithmSettings, Method } from './algorithm';
import { equiangularPrototypes, prototypeMatrix } from './prototypes';

/** Balanced softmax: the log of each class's count, with an absent class counted once. */
export function logCounts(counts: readonly number[]): Float32Array {
  return Float32Array.from(counts, (count) => Math.log(Math.max(count, 1)));
}

function frameOf({ width, classes }: ModelBuilder, random: Random): Float32Array {
  return prototypeMatrix(equiangularPrototypes(width, classes, random));
}

/** Normalised features regress onto their class's direction. There is no projection, scale or offset. */
const regression: Partial<Method> = {
  closeModel(builder, random) {
    // A frame needs as many dimensions as there are classes.
    if (builder.width < builder.classes) builder.addDense(builder.classes, false);
    return builder.withFrameHead(frameOf(builder, random));
  },
};

const isIccv = ({ algorithm }: { algorithm: AlgorithmSettings }) => algorithm.variant !== 'fedrela';

export const fedetf: Algorithm<{ variant: string; width: number; scale: number; momentum: string }> = {
  title: 'FedETF',
  summary:
    'The classifier is a fixed set of equally spaced directions, so no client can bend it toward its own common classes. Each client also offsets its logits by its own class counts or, in the version of FedReLa’s paper, weighs a batch’s classes equally.',
  parameters: {
    variant: {
      kind: 'choice',
      options: { iccv: 'As published (ICCV 2023)', fedrela: "As in FedReLa's code" },
      label: 'Version',
      help: "FedReLa's paper ran a different method: batch-normalised features, drawn to their class's direction by a squared loss.",
    },
    width: {
      kind: 'number',
      min: 2,
      max: 512,
      whole: true,
      label: 'Projection width',
      help: 'The dimension of the fixed directions; raised to the number of classes if it is less.',
      appliesTo: isIccv,
    },
    scale: {
      kind: 'number',
      min: 0.1,
      max: 100,
      label: 'First scale β',
      help: 'Where the learned factor on the cosines starts.',
      appliesTo: isIccv,
    },
    momentum: {
      kind: 'choice',
      options: { kept: 'Kept between rounds', reset: 'Reset each round' },
      label: 'Client momentum',
      help: "The authors' code lets each client keep its momentum from round to round.",
      appliesTo: isIccv,
    },
  },
  defaults: { variant: 'iccv', width: 32, scale: 5, momentum: 'kept' },
  logitOffsets: ({ variant }) => (variant === 'fedrela' ? 'ignored' : 'own'),
  create({ variant, width, scale, momentum }) {
    if (variant === 'fedrela') return regression;
    return {
      closeModel(builder, random) {
        builder.addDense(Math.max(width, builder.classes), false);
        return builder.withCosineHead(frameOf(builder, random), scale);
      },
      keeps: momentum === 'kept' ? 'velocity' : 'nothing',
      objective: ({ classCounts }) => ({ logitOffsets: logCounts(classCounts) }),
    };
  },
};

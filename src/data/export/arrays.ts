/** Our arrays in the types and shapes that PyTorch wants. */
import type { ImageShape, Samples } from '../dataset';
import type { NpzArray } from './npz';

/** For labels and indices. */
export function int64(values: ArrayLike<number>): BigInt64Array {
  return BigInt64Array.from(Array.from(values, BigInt));
}

export function shapedInputs({ values, count, width }: Samples, image?: ImageShape): NpzArray {
  return { values, shape: image ? [count, image.height, image.width, image.channels] : [count, width] };
}

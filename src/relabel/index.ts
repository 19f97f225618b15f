/** The package's entry. It pulls in no UI and no tfjs. */
export { InputError } from '../data/input-error';
export type { Variant } from './equations';
export { type ReallocateInput, type Reallocation, reallocate } from './reallocate';

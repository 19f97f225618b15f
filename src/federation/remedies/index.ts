import { balancedSoftmax } from './balanced-softmax';
import { fedlc } from './fedlc';
import { oversample } from './oversample';
import type { Remedy } from './remedy';
import { shift } from './shift';

/** The schema, the link, grids and the page's controls all follow from this list. */
const REGISTERED = {
  'balanced-softmax': balancedSoftmax,
  fedlc,
  oversample,
  shift,
};

export type RemedyName = keyof typeof REGISTERED;
export const REMEDIES: Record<RemedyName, Remedy> = REGISTERED;
export const REMEDY_NAMES = Object.keys(REMEDIES) as RemedyName[];
/** Those that a client applies by its own counts, and for which it sends nothing. */
export const LOCAL_REMEDY_NAMES = REMEDY_NAMES.filter((name) => !REMEDIES[name].afterTraining);

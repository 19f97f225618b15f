import type { Lab } from '../../../../experiment/training/lab';

/** The page's own lab, so that what a lesson compares with uses its workers and checkpoints. */
export const shared = {} as { lab: Lab };

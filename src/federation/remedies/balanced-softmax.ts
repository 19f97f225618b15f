import { logCounts } from '../../algorithms/fedetf';
import type { Remedy } from './remedy';

export const balancedSoftmax: Remedy = {
  title: 'Balanced softmax',
  summary: 'While it trains, each client adds the logarithm of its own count of a class to that logit.',
  logitOffsets: logCounts,
};

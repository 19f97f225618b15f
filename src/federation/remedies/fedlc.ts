import type { Remedy } from './remedy';

/** FL-bench's count for a class that a client lacks. It all but removes the class from the softmax. */
const ABSENT_COUNT = 1e-8;

export const fedlc: Remedy = {
  title: 'FedLC',
  summary:
    'While it trains, each client lowers the logits of the classes that it has few of, and leaves out those that it lacks.',
  logitOffsets: (counts) => Float32Array.from(counts, (count) => -((count || ABSENT_COUNT) ** -0.25)),
};

/** Settings that are allowed, but do not suit the data. The page and the commands say the same. */
import { ALGORITHMS } from '../algorithms/registry';
import { stepWarning } from '../data/imbalance';
import type { Population } from './population';
import type { Experiment } from './settings/experiment';

export type Warnings = Record<'imbalance' | 'algorithm', string | undefined>;

export function warningsOf(
  { algorithm, training }: Experiment,
  { dataset, imbalance, clientRows }: Population,
): Warnings {
  const clients = clientRows
    .filter(({ length }) => length > 0)
    .map(({ length }) => ({
      samples: length,
      steps: training.epochs * Math.ceil(length / training.batchSize),
    }));
  return {
    imbalance: stepWarning(dataset.dataCounts, imbalance),
    algorithm: clients.length > 0 ? ALGORITHMS[algorithm.name].warning?.(clients, training) : undefined,
  };
}

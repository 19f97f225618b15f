/** Settings that are allowed, but do not suit the data. The page and the commands say the same. */
import { ALGORITHMS } from '../../algorithms/registry';
import { noStepNotice, stepWarning } from '../../data/imbalance';
import { REMEDIES } from '../../federation/remedies';
import type { Experiment } from '../settings/experiment';
import type { Population } from './population';

export type Warnings = Record<'imbalance' | 'noImbalance' | 'algorithm' | 'remedy', string | undefined>;

function remedyWarning({ algorithm, remedy: { name } }: Experiment): string | undefined {
  if (name === 'none' || !REMEDIES[name].logitOffsets) return undefined;
  const offsets = ALGORITHMS[algorithm.name].logitOffsets?.(algorithm);
  if (!offsets) return undefined;
  if (offsets === 'ignored')
    return `${REMEDIES[name].title} has no effect here: it offsets logits, and this version of ${ALGORITHMS[algorithm.name].title} trains without a softmax.`;
  return `${ALGORITHMS[algorithm.name].title} offsets logits by each client's own counts already. ${REMEDIES[name].title} replaces those offsets, and does not add to them.`;
}

export function warningsOf(experiment: Experiment, { dataset, imbalance, clientRows }: Population): Warnings {
  const { algorithm, training } = experiment;
  const clients = clientRows
    .filter(({ length }) => length > 0)
    .map(({ length }) => ({
      samples: length,
      steps: training.epochs * Math.ceil(length / training.batchSize),
    }));
  return {
    imbalance: stepWarning(dataset.dataCounts, imbalance),
    noImbalance: noStepNotice(dataset.dataCounts, experiment.imbalance),
    algorithm: clients.length > 0 ? ALGORITHMS[algorithm.name].warning?.(clients, training) : undefined,
    remedy: remedyWarning(experiment),
  };
}

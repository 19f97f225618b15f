/** The paper's settings, for data with any number of classes. */
import type { AlgorithmName } from '../../algorithms/registry';
import { clamp, indices } from '../../math/arrays';
import type { Choices } from '../settings/experiment';

export interface Preset {
  title: string;
  choices: Choices;
}

/**
 * The paper does not say which classes it cut down. The first ones give its figures, but CLIMB ran in
 * its own code, which takes every other class and makes clients of equal size.
 */
function stepChoices(classes: number, percent: number, algorithm: AlgorithmName): Choices {
  const count = clamp(Math.round((classes * percent) / 100), 1, Math.ceil(classes / 2));
  return algorithm === 'climb'
    ? { 'imbalance.minority': indices(count).map((at) => 2 * at), 'clients.split': 'equal-size' }
    : { 'imbalance.minority': indices(count), 'clients.split': 'independent' };
}

export function paperPresets(classes: number, algorithm: AlgorithmName): Record<string, Preset[]> {
  const steps = [10, 30, 50].flatMap((percent) =>
    [10, 20].map((ratio) => ({
      title: `Step: ${percent}% minority, ratio ${ratio}`,
      choices: {
        'imbalance.kind': 'step',
        'imbalance.ratio': ratio,
        ...stepChoices(classes, percent, algorithm),
      },
    })),
  );
  const tails = [50, 100].map((ratio) => ({
    title: `Long tail, factor ${ratio}`,
    choices: { 'imbalance.kind': 'long-tail', 'imbalance.ratio': ratio },
  }));
  return {
    Imbalance: [...steps, ...tails],
    Heterogeneity: [0.1, 0.3, 10].map((alpha) => ({
      title: `α = ${alpha}`,
      choices: { 'clients.alpha': alpha },
    })),
    Federation: [10, 40, 100].map((count) => ({
      title: `${count} clients`,
      choices: { 'clients.count': count },
    })),
  };
}

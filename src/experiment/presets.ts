/** The paper's settings, for data with any number of classes. */
import { indices } from '../math/arrays';
import type { Choices } from './settings/experiment';

export interface Preset {
  title: string;
  choices: Choices;
}

/** The paper does not say which classes it cut down. CLIMB takes 0, 2, 4 and so on, and so do we. */
function minorityOf(classes: number, percent: number): number[] {
  const count = Math.min(Math.max(Math.round((classes * percent) / 100), 1), Math.ceil(classes / 2));
  return indices(count).map((at) => 2 * at);
}

export function paperPresets(classes: number): Record<string, Preset[]> {
  const steps = [10, 30, 50].flatMap((percent) =>
    [10, 20].map((ratio) => ({
      title: `Step: ${percent}% minority, ratio ${ratio}`,
      choices: {
        'imbalance.kind': 'step',
        'imbalance.ratio': ratio,
        'imbalance.minority': minorityOf(classes, percent),
      },
    })),
  );
  const tails = [50, 100].map((ratio) => ({
    title: `Long tail, factor ${ratio}`,
    choices: { 'imbalance.kind': 'long-tail', 'imbalance.ratio': ratio },
  }));
  const uses = { 10: 'CIFAR-100', 40: 'long tail', 100: 'step' };
  return {
    Imbalance: [...steps, ...tails],
    Heterogeneity: [0.1, 0.3, 10].map((alpha) => ({
      title: `α = ${alpha}`,
      choices: { 'clients.alpha': alpha },
    })),
    Federation: Object.entries(uses).map(([count, use]) => ({
      title: `${count} clients (${use})`,
      choices: { 'clients.count': Number(count) },
    })),
  };
}

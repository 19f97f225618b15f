/** FedProx (Li et al., 2020). */
import type { Algorithm } from './algorithm';

export const fedprox: Algorithm<{ mu: number }> = {
  title: 'FedProx',
  summary:
    'A penalty pulls each client back toward the global weights while it trains. Clients with unusual data drift less, and everyone learns a little more slowly.',
  parameters: {
    mu: { kind: 'number', min: 0, max: 100, label: 'Pull μ', help: 'The strength of the pull; 0 is FedAvg.' },
  },
  defaults: { mu: 0.01 },
  create: ({ mu }) => ({ objective: () => (mu > 0 ? { proximalMu: mu } : {}) }),
};

/** Worlds to start from. Links name a case and hold only what differs from it, so none may change. */
import type { World } from './lemmas';

export const CASES = {
  typical: {
    gap: 2,
    clients: [
      { size: 1000, prior: 0.02 },
      { size: 600, prior: 0.05 },
      { size: 400, prior: 0.15 },
    ],
    rho: 0.4,
    shape: 'constant',
  },
  /** With m_j = 50 and m_ℓ = 950: each client holds all of one class but for one sample, which the other has. */
  'example-1': {
    gap: 2,
    clients: [
      { size: 50, prior: 49 / 50 },
      { size: 950, prior: 1 / 950 },
    ],
    rho: 0,
    shape: 'constant',
  },
  'remark-1': {
    gap: 2,
    clients: [
      { size: 900, prior: 0.02 },
      { size: 700, prior: 0.04 },
      { size: 300, prior: 0.08 },
      { size: 100, prior: 0.8 },
    ],
    rho: 0.4,
    shape: 'constant',
  },
} satisfies Record<string, World>;

export type CaseName = keyof typeof CASES;

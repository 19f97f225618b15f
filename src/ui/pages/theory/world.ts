/** The figure's world as link keys: `case` names a start, and the other keys hold what differs from it. */
import { useMemo } from 'react';
import { clamp } from '../../../math/arrays';
import { CASES, type CaseName } from '../../../relabel/theory/cases';
import {
  LARGEST_RHO,
  type ModelClient,
  PRIOR_RANGE,
  type Shape,
  type World,
} from '../../../relabel/theory/lemmas';
import { setView } from '../../state/actions';
import { type State, useStore } from '../../state/store';

export type Range = readonly [low: number, high: number];

/** With these, every boundary lies on the figure's axis. */
export const GAP_RANGE: Range = [1.5, 4];
export const SIZE_RANGE: Range = [10, 2000];

/** One key for each client of the largest case. */
export const SIZE_KEYS = ['size1', 'size2', 'size3', 'size4'] as const;
export const PRIOR_KEYS = ['prior1', 'prior2', 'prior3', 'prior4'] as const;
const CHANGES = ['gap', 'rho', 'shape', ...SIZE_KEYS, ...PRIOR_KEYS] as const;

function caseOf(view: State['view']): CaseName {
  return Object.hasOwn(CASES, view.case) ? (view.case as CaseName) : 'typical';
}

/** A value out of range becomes the nearest allowed. */
export function readWorld(view: State['view']): World {
  const start: World = CASES[caseOf(view)];
  const read = (value: number | undefined, own: number, range: Range) => clamp(value ?? own, ...range);
  const shape = Object.hasOwn(LARGEST_RHO, view.shape ?? '') ? (view.shape as Shape) : start.shape;
  return {
    gap: read(view.gap, start.gap, GAP_RANGE),
    clients: start.clients.map(({ size, prior }, at) => ({
      size: Math.round(read(view[SIZE_KEYS[at]], size, SIZE_RANGE)),
      prior: read(view[PRIOR_KEYS[at]], prior, PRIOR_RANGE),
    })),
    rho: read(view.rho, start.rho, [0, LARGEST_RHO[shape]]),
    shape,
  };
}

export function useWorld(): World {
  const view = useStore((state) => state.view);
  return useMemo(() => readWorld(view), [view]);
}

/** The case on view, while nothing of it has been changed. */
export function untouchedCase({ view }: State): CaseName | undefined {
  return CHANGES.some((key) => key in view) ? undefined : caseOf(view);
}

export function openCase(name: CaseName, changes: Partial<Omit<World, 'clients'>> = {}): void {
  setView({
    ...Object.fromEntries(CHANGES.map((key) => [key, undefined])),
    case: name,
    ...changes,
  });
}

export function setPriors(clients: ModelClient[]): void {
  setView(Object.fromEntries(clients.map(({ prior }, at) => [PRIOR_KEYS[at], Number(prior.toFixed(5))])));
}

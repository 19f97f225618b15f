import { createContext, Suspense, use } from 'react';
import { ErrorBoundary } from './ErrorBoundary';
import { FormContext } from './form';
import type { Feature, SlotName } from './plug-in';

/** Passed down and not imported, since features themselves contain slots. */
export const FeatureContext = createContext<Feature[]>([]);

export function Slot({ name }: { name: SlotName }) {
  const parts = use(FeatureContext).flatMap(({ slots }) => slots?.[name] ?? []);
  // A bare figure keeps what is drawn over it, and no buttons.
  if (use(FormContext) === 'figure' && name !== 'plane') return null;
  return [...parts.entries()].map(([position, Part]) => (
    <ErrorBoundary key={position}>
      <Suspense>
        <Part />
      </Suspense>
    </ErrorBoundary>
  ));
}

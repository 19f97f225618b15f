import { createContext, Suspense, use } from 'react';
import { ErrorBoundary } from './ErrorBoundary';
import type { Feature, SlotName } from './plug-in';

/** Passed down and not imported, since features themselves contain slots. */
export const FeatureContext = createContext<Feature[]>([]);

export function Slot({ name }: { name: SlotName }) {
  const parts = use(FeatureContext).flatMap(({ slots }) => slots?.[name] ?? []);
  return [...parts.entries()].map(([position, Part]) => (
    <ErrorBoundary key={position}>
      <Suspense>
        <Part />
      </Suspense>
    </ErrorBoundary>
  ));
}

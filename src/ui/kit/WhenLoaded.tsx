import { type ReactNode, Suspense } from 'react';

/** A part of a panel whose code may be on its way. Until then it is busy, so no picture is saved without it. */
export function WhenLoaded({ children }: { children: ReactNode }) {
  return <Suspense fallback={<span aria-busy="true" hidden />}>{children}</Suspense>;
}

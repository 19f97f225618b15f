import { Suspense } from 'react';
import { lazy } from '../../kit/lazy';
import type { ColumnProps } from './ColumnView';

const ZPlane = lazy(() => import('./ZPlane'));

/** The first result does not wait for the plane's code. */
export function PlaneOfScores(props: ColumnProps & { client: number }) {
  return (
    <div className="z-plane">
      <Suspense>
        <ZPlane {...props} />
      </Suspense>
    </div>
  );
}

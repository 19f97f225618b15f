import './controls.css';
import './lab.css';
import { type ComponentType, type ReactNode, Suspense } from 'react';
import { lazy } from '../../kit/lazy';
import { Term } from '../../kit/Term';
import { PerClassPanel } from '../../panels/accuracy/PerClassPanel';
import { BoundaryPanel } from '../../panels/boundary/BoundaryPanel';
import { ErrorBoundary } from '../../panels/ErrorBoundary';
import { FederationPanel } from '../../panels/federation/FederationPanel';
import { LargeControls } from '../../panels/form';
import { Headline } from '../../panels/headline/Headline';
import { ReallocatorPanel } from '../../panels/reallocator/ReallocatorPanel';
import { TauSlider } from '../../panels/tau/TauSlider';
import { TrackLegend } from '../../panels/tracks/Track';
import { Transport } from '../../panels/transport/Transport';
import { WorkStatus } from '../../panels/transport/WorkStatus';
import { selectedSample } from '../../state/selectors';
import { type State, useStore } from '../../state/store';
import { Lede } from './Lede';
import { Setup } from './Setup';

const SampleSheet = lazy(() => import('./SampleSheet'));
const charts = () => import('../../panels/tracks/Charts');

/** By the `view.panel` that opens each. */
const PANELS = new Map<string, ComponentType>([
  ['boundary', BoundaryPanel],
  ['reallocator', ReallocatorPanel],
  ['per-class', PerClassPanel],
  ['federation', FederationPanel],
  ['by-tau', lazy(async () => ({ default: (await charts()).TauPanel }))],
  ['by-round', lazy(async () => ({ default: (await charts()).RoundPanel }))],
  ['sample-card', SampleSheet],
]);

function largePanel(state: State): ComponentType | undefined {
  const { frame, view } = state;
  const isEmpty = !frame || (view.panel === 'sample-card' && selectedSample(state) === undefined);
  return isEmpty ? undefined : PANELS.get(view.panel ?? '');
}

/** Mounted once there is a frame. `area` is where a fault is shown in its place. */
function Result({ area, children }: { area?: string; children: ReactNode }) {
  const hasFrame = useStore((state) => state.frame !== undefined);
  return hasFrame && <ErrorBoundary area={area}>{children}</ErrorBoundary>;
}

function Sample() {
  const isShown = useStore(
    (state) => selectedSample(state) !== undefined && state.view.panel !== 'sample-card',
  );
  return (
    <Result area="accuracy">
      <Suspense>{isShown && <SampleSheet />}</Suspense>
    </Result>
  );
}

const SCORE = (
  <div className="lab-score">
    <TauSlider />
    <Result>
      <Headline />
    </Result>
  </div>
);

const PLAYBACK = (
  <div className="playback">
    <Result>
      <Transport />
    </Result>
    <WorkStatus>
      <Result>
        <p className="track-legend">
          Accuracy of <TrackLegend joint=" and " /> classes. Dashed: the <Term of="baseline" />.
        </p>
      </Result>
    </WorkStatus>
  </div>
);

const UNDER_LARGE = (
  <>
    <div className="lab-controls">
      {SCORE}
      {PLAYBACK}
    </div>
    <Sample />
  </>
);

export function LabPage() {
  const Large = useStore(largePanel);
  return (
    <div className="lab">
      {Large ? (
        <LargeControls value={UNDER_LARGE}>
          <Large />
        </LargeControls>
      ) : (
        <>
          <Lede />
          {SCORE}
          <Result area="boundary">
            <BoundaryPanel />
          </Result>
          <Result area="reallocator">
            <ReallocatorPanel />
          </Result>
          <Result area="accuracy">
            <PerClassPanel />
          </Result>
          <Sample />
          <Result area="federation">
            <FederationPanel />
          </Result>
          {PLAYBACK}
          <Setup />
        </>
      )}
    </div>
  );
}

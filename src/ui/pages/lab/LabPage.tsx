import './lab.css';
import './large-controls.css';
import { type ComponentType, type ReactNode, Suspense } from 'react';
import { PAPER } from '../../../text/paper';
import { lazy } from '../../kit/lazy';
import { Term } from '../../kit/Term';
import { PerClassPanel } from '../../panels/accuracy/PerClassPanel';
import { BoundaryPanel } from '../../panels/boundary/BoundaryPanel';
import { Claim } from '../../panels/claim/Claim';
import { ErrorBoundary } from '../../panels/ErrorBoundary';
import { FederationPanel } from '../../panels/federation/FederationPanel';
import { LargeControls } from '../../panels/form';
import { ReallocatorPanel } from '../../panels/reallocator/ReallocatorPanel';
import { TauSlider } from '../../panels/tau/TauSlider';
import { TrackLegend } from '../../panels/tracks/Track';
import { Transport } from '../../panels/transport/Transport';
import { WorkStatus } from '../../panels/transport/WorkStatus';
import { setView } from '../../state/actions';
import { selectedSample } from '../../state/selectors';
import { type State, useStore } from '../../state/store';
import { Setup } from './Setup';

const SampleSheet = lazy(() => import('../../panels/sample/SampleSheet'));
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

const PLAYBACK = (
  <div className="playback">
    <Result>
      <Transport />
      <p className="track-legend">
        Accuracy of <TrackLegend joint=" and " /> classes. Dashed: the <Term of="baseline" />.
      </p>
    </Result>
  </div>
);

/** The large plane is about as high as it is wide, which leaves room beside it. */
function ClaimBesidePlane() {
  return (
    useStore(({ view, frame }) => view.panel === 'boundary' && frame?.picture.kind === 'plane') && <Claim />
  );
}

const UNDER_LARGE = (
  <>
    <div className="lab-controls">
      <ClaimBesidePlane />
      <TauSlider />
      <Result>
        <Transport />
      </Result>
      <WorkStatus />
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
          <div className="lab-claim">
            <ErrorBoundary>
              <Claim />
            </ErrorBoundary>
            <button type="button" className="primary" onClick={() => setView({ page: 'story' })}>
              How can that work? →
            </button>
          </div>
          <TauSlider calm />
          <WorkStatus />
          <div className="lab-pictures">
            <Result area="reallocator">
              <ReallocatorPanel />
            </Result>
            <Result area="boundary">
              <BoundaryPanel />
            </Result>
            <Result area="accuracy">
              <PerClassPanel />
            </Result>
            <Sample />
          </div>
          <Result>
            <FederationPanel transport={PLAYBACK} />
          </Result>
          <Setup />
          <p className="lab-more">
            <button
              type="button"
              className="link"
              data-sizes="by-tau"
              onClick={() => setView({ panel: 'by-tau' })}
            >
              Accuracy at every τ
            </button>
            <a href={PAPER.url} title={PAPER.title} target="_blank" rel="noreferrer">
              The FedReLa paper, {PAPER.id}
            </a>
          </p>
        </>
      )}
    </div>
  );
}

import './inspect.css';
import './listing.css';
import { BoundaryPanel } from '../../panels/boundary/BoundaryPanel';
import { ErrorBoundary } from '../../panels/ErrorBoundary';
import { TauSlider } from '../../panels/tau/TauSlider';
import { WorkStatus } from '../../panels/transport/WorkStatus';
import { useFrame } from '../../state/selectors';
import { useStore } from '../../state/store';
import { ClientTable } from './ClientTable';
import { ClientMoves, FederationMoves } from './MovesPanels';
import { PinPanels } from './PinPanels';
import { PredictionPanels } from './PredictionPanels';
import { useTestedArms } from './predictions';
import { SampleList, SamplePanel } from './SampleList';

function Changes() {
  const hasChanged = useFrame((frame) => frame.fedrela !== undefined);
  const forkRound = useFrame(({ experiment }) => experiment.relabel.round);
  if (!hasChanged) return <p className="panel-note">No label changes before round {forkRound}.</p>;
  return (
    <div className="inspect-row">
      <FederationMoves />
      <ClientMoves />
      <SampleList />
      <SamplePanel />
    </div>
  );
}

function Clients() {
  const isPlane = useFrame(({ picture }) => picture.kind === 'plane');
  return (
    <div className="inspect-row">
      <ClientTable />
      {isPlane && <BoundaryPanel />}
    </div>
  );
}

/** Made once, so that an answer from the workers renders only the rows that show it. */
const CHANGES = (
  <ErrorBoundary>
    <Changes />
  </ErrorBoundary>
);
const CLIENTS = (
  <ErrorBoundary>
    <Clients />
  </ErrorBoundary>
);

function Rows() {
  const arms = useTestedArms();
  return (
    <>
      <PinPanels arms={arms} />
      <PredictionPanels arms={arms} />
      {CHANGES}
      {CLIENTS}
    </>
  );
}

export default function InspectPage() {
  const round = useStore(
    ({ frame }) => frame && `Round ${frame.round} of ${frame.experiment.training.rounds}`,
  );
  return (
    <div className="inspect">
      <div className="inspect-bar">
        <TauSlider />
        <p>{round}</p>
        <WorkStatus />
      </div>
      {round && <Rows />}
    </div>
  );
}

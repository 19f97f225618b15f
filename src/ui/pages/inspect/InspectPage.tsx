import './inspect.css';
import './listing.css';
import { ALGORITHMS } from '../../../algorithms/registry';
import { shortened } from '../../../text/format';
import { ExportMenu } from '../../features/export/ExportMenu';
import { BoundaryPanel } from '../../panels/boundary/BoundaryPanel';
import { Guard } from '../../panels/Guard';
import { TauSlider } from '../../panels/tau/TauSlider';
import { WorkStatus } from '../../panels/transport/WorkStatus';
import type { Frame } from '../../state/frame';
import { useIsOutdated } from '../../state/outdated';
import { useFrame } from '../../state/selectors';
import { useStore } from '../../state/store';
import { ClientTable } from './ClientTable';
import { ConfusionPanels } from './ConfusionPanels';
import { ClientMoves, FederationMoves } from './MovesPanels';
import { PinPanels } from './PinPanels';
import { useTestedArms } from './predictions';
import { SampleList, SamplePanel } from './SampleList';

function describe({ population, experiment, round }: Frame): string {
  const { title } = ALGORITHMS[experiment.algorithm.name];
  return `${shortened(population.dataset.title, 30)} · ${title} · round ${round} of ${experiment.training.rounds}`;
}

function Changes() {
  const hasScores = useFrame((frame) => frame.scores !== undefined);
  const forkRound = useFrame(({ experiment }) => experiment.relabel.round);
  if (!hasScores)
    return <p className="panel-note">Labels change at round {forkRound}, which is not reached.</p>;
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
  <Guard>
    <Changes />
  </Guard>
);
const CLIENTS = (
  <Guard>
    <Clients />
  </Guard>
);

function Rows() {
  const arms = useTestedArms();
  return (
    <>
      <PinPanels arms={arms} />
      {CHANGES}
      <ConfusionPanels arms={arms} />
      {CLIENTS}
    </>
  );
}

export default function InspectPage() {
  const situation = useStore(({ frame }) => frame && describe(frame));
  return (
    <div className="inspect" data-outdated={useIsOutdated() || undefined}>
      <div className="inspect-bar">
        <TauSlider />
        <div className="inspect-actions">
          <ExportMenu />
        </div>
        <div className="inspect-status">
          <p>{situation}</p>
          <WorkStatus />
        </div>
      </div>
      {situation && <Rows />}
    </div>
  );
}

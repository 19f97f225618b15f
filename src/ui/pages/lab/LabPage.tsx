import './lab.css';
import { AccuracyPanels } from '../../panels/accuracy/AccuracyPanels';
import { BoundaryPanel } from '../../panels/boundary/BoundaryPanel';
import { ClientsPanel } from '../../panels/clients/ClientsPanel';
import { Guard } from '../../panels/Guard';
import { Headline } from '../../panels/headline/Headline';
import { ReallocatorPanel } from '../../panels/reallocator/ReallocatorPanel';
import { TauSlider } from '../../panels/tau/TauSlider';
import { Transport } from '../../panels/transport/Transport';
import { WorkStatus } from '../../panels/transport/WorkStatus';
import { useIsOutdated } from '../../state/outdated';
import { useStore } from '../../state/store';
import { Toolbar } from './Toolbar';

const PARTS = {
  headline: Headline,
  boundary: BoundaryPanel,
  reallocator: ReallocatorPanel,
  accuracy: AccuracyPanels,
  clients: ClientsPanel,
  transport: Transport,
};

export function LabPage() {
  const hasFrame = useStore((state) => state.frame !== undefined);
  const isOutdated = useIsOutdated();
  return (
    <div className="lab" data-outdated={isOutdated || undefined}>
      <Toolbar />
      <TauSlider />
      {hasFrame &&
        Object.entries(PARTS).map(([area, Part]) => (
          <Guard key={area} area={area}>
            <Part />
          </Guard>
        ))}
      <WorkStatus />
    </div>
  );
}

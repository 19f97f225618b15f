import './lab.css';
import { AccuracyPanels } from '../accuracy/AccuracyPanels';
import { BoundaryPanel } from '../boundary/BoundaryPanel';
import { ClientsPanel } from '../clients/ClientsPanel';
import { Guard } from '../kit/Guard';
import { ReallocatorPanel } from '../reallocator/ReallocatorPanel';
import { useStore } from '../state/store';
import { Headline } from '../tau/Headline';
import { TauSlider } from '../tau/TauSlider';
import { Transport } from '../transport/Transport';
import { WorkStatus } from '../transport/WorkStatus';
import { useIsOutdated } from './outdated';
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

import './sample-card.css';
import { useEffect, useLayoutEffect, useState } from 'react';
import { createPortal } from 'react-dom';
import { IconButton } from '../../kit/IconButton';
import { Panel } from '../../panels/Panel';
import { setView } from '../../state/actions';
import { selectedSample } from '../../state/selectors';
import { useStore } from '../../state/store';
import { SelectedSample } from './SelectedSample';

const close = () => setView({ sample: undefined });

/** Escape belongs first to whatever is open above the card. */
function closeOnEscape(event: KeyboardEvent): void {
  const isCovered = document.querySelector('dialog[open], :popover-open') !== null;
  if (event.key === 'Escape' && !event.defaultPrevented && !isCovered) close();
}

function Card({ sample }: { sample: number }) {
  useEffect(() => {
    addEventListener('keydown', closeOnEscape, { capture: true });
    return () => removeEventListener('keydown', closeOnEscape, { capture: true });
  }, []);
  const aside = <IconButton icon="close" label="Close the explanation" onClick={close} />;
  return (
    <Panel name="sample-card" title="Why this label?" aside={aside}>
      <SelectedSample sample={sample} />
    </Panel>
  );
}

/** On the Lab page it lies in the grid's right-hand column, so it covers neither boundary nor heatmaps. */
export default function SampleCard() {
  const sample = useStore(selectedSample);
  const page = useStore(({ view }) => view.page);
  const [lab, setLab] = useState<Element | null>(null);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the grid comes and goes with the page
  useLayoutEffect(() => setLab(document.querySelector('main > .lab')), [page]);
  return lab && sample !== undefined && createPortal(<Card sample={sample} />, lab);
}

import './sample-sheet.css';
import { useEffect } from 'react';
import { IconButton } from '../../kit/IconButton';
import { setView } from '../../state/actions';
import { selectedSample } from '../../state/selectors';
import { useStore } from '../../state/store';
import { useForm } from '../form';
import { Panel } from '../Panel';
import { SelectedSample } from './SelectedSample';

const close = () => setView({ sample: undefined });

/** Escape belongs first to whatever is open above the sheet, and only then to a large panel under it. */
function closeOnEscape(event: KeyboardEvent): void {
  const isCovered = document.querySelector('dialog.sheet, :popover-open, .term-card, .settings:focus-within');
  if (event.key !== 'Escape' || event.defaultPrevented || isCovered) return;
  event.preventDefault();
  close();
}

export default function SampleSheet() {
  const sample = useStore(selectedSample);
  const isSmall = useForm('sample-card') === 'small';
  useEffect(() => {
    if (!isSmall) return;
    addEventListener('keydown', closeOnEscape, { capture: true });
    return () => removeEventListener('keydown', closeOnEscape, { capture: true });
  }, [isSmall]);
  const aside = isSmall && (
    <IconButton
      className="icon-button sheet-close"
      icon="close"
      label="Close the explanation"
      onClick={close}
    />
  );
  return (
    sample !== undefined && (
      <Panel name="sample-card" title="Why this label?" aside={aside} shows="labels">
        <SelectedSample sample={sample} />
      </Panel>
    )
  );
}

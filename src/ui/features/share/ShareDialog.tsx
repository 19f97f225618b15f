import './share.css';
import { useState } from 'react';
import { Dialog } from '../../kit/Dialog';
import { currentLink } from '../../state/address';
import { getState, useStore } from '../../state/store';
import { OfflineCopy } from '../offline/OfflineCopy';
import { CopyField } from './CopyField';
import { QrCode } from './QrCode';
import { caveats, forSharing, HIDEABLE, iframeSnippet, LONGEST_IN_QR } from './shared-link';

const PARTS = Object.keys(HIDEABLE);

export default function ShareDialog({ onClose }: { onClose(): void }) {
  // As it was on opening, so that the code holds still for a camera while rounds play on behind it.
  const [state] = useState(getState);
  const engine = useStore((now) => now.engine.name);
  const [hidden, setHidden] = useState(() => PARTS.filter((part) => state.view.hide?.includes(part)));
  const link = currentLink(forSharing(state, engine, hidden));
  const toggle = (changed: string) =>
    setHidden(PARTS.filter((part) => hidden.includes(part) !== (part === changed)));
  return (
    <Dialog title="Share this experiment" onClose={onClose}>
      <div className="share">
        {link.length <= LONGEST_IN_QR && <QrCode text={link} />}
        <div className="share-details">
          <p>
            The link holds every setting and the seed. Whoever opens it trains the same run on their own
            device.
          </p>
          {caveats(link, state.experiment, engine).map((caveat) => (
            <p key={caveat} className="share-caveat">
              {caveat}
            </p>
          ))}
          <CopyField label="Link" text={link} />
          <fieldset>
            <legend>Hide, for a lesson or a web page</legend>
            {Object.entries(HIDEABLE).map(([part, title]) => (
              <label key={part} className="share-option">
                <input type="checkbox" checked={hidden.includes(part)} onChange={() => toggle(part)} />
                {title}
              </label>
            ))}
          </fieldset>
          <CopyField label="Embed code" text={iframeSnippet(link)} />
          <OfflineCopy />
        </div>
      </div>
    </Dialog>
  );
}

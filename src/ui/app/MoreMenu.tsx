import './more-menu.css';
import type { MouseEvent, ToggleEvent } from 'react';
import { capitalised } from '../../text/format';
import { PAPER } from '../../text/paper';
import { IconButton } from '../kit/IconButton';
import { placeBeside } from '../kit/place';
import { Slot } from '../panels/Slot';
import { showSettings } from '../state/actions';
import { useStore } from '../state/store';

function place({ newState, currentTarget: menu }: ToggleEvent<HTMLElement>): void {
  // In the frame that first paints it, when it has a size.
  if (newState === 'open')
    requestAnimationFrame(() => placeBeside(menu, menu.previousElementSibling as Element));
}

/** An item that opens a menu of its own leaves this one open. */
function closeAfterChoice({ target, currentTarget: menu }: MouseEvent<HTMLElement>): void {
  if ((target as Element).closest('a, button:not([popovertarget], [aria-disabled="true"])'))
    menu.hidePopover();
}

export function MoreMenu() {
  const { name, why } = useStore((state) => state.engine);
  return (
    <>
      <IconButton icon="more" label="More" popoverTarget="more" />
      {/* biome-ignore lint/a11y: the click comes from the buttons inside, by key or by pointer. */}
      <div id="more" className="floating" popover="auto" onBeforeToggle={place} onClick={closeAfterChoice}>
        <button type="button" className="changes-setup" onClick={() => showSettings(true)}>
          Settings
        </button>
        <Slot name="menu" />
        <div className="more-about">
          <p>
            <a href={PAPER.url} target="_blank" rel="noreferrer">
              {PAPER.title}
            </a>
            , {PAPER.id}
          </p>
          <p>
            Engine: {name === 'simd' ? 'SIMD' : 'WebGPU'}. {capitalised(why)}
          </p>
          <a href="./notices.txt" target="_blank" rel="noreferrer">
            Licences
          </a>
        </div>
      </div>
    </>
  );
}

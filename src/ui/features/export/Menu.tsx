import { type KeyboardEvent, useEffect, useId, useLayoutEffect } from 'react';
import { messageOf } from '../../../data/input-error';
import { download } from '../../kit/download';
import { placeBeside } from '../../kit/place';
import { dismiss, notify } from '../../state/actions';

export interface MenuProps {
  /** The open popover. Its button stands just before it. */
  popup: HTMLElement;
}

export interface Item {
  name: string;
  hint: string;
  /** Missing while there is nothing to save; the hint then says why. */
  make?(): File | Promise<File>;
}

async function save({ name, make }: Item, popup: HTMLElement): Promise<void> {
  if (!make) return;
  popup.hidePopover();
  try {
    const file = await make();
    download(file.name, file);
    dismiss('export');
  } catch (error) {
    notify({ topic: 'export', text: `${name} could not be saved: ${messageOf(error)}` });
  }
}

const placeByButton = (popup: HTMLElement) => placeBeside(popup, popup.previousElementSibling as Element);

const itemsIn = (popup: HTMLElement) => [...popup.querySelectorAll<HTMLElement>('[role="menuitem"]')];

/** Files to save, one to an item. */
export function Menu({
  popup,
  name,
  items,
  warning,
}: MenuProps & { name: string; items: Item[]; warning?: string }) {
  const id = useId();
  useLayoutEffect(() => placeByButton(popup));
  useEffect(() => {
    itemsIn(popup)[0].focus({ preventScroll: true });
    const follow = () => placeByButton(popup);
    addEventListener('scroll', follow);
    return () => removeEventListener('scroll', follow);
  }, [popup]);

  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === 'Tab') popup.hidePopover();
    const all = itemsIn(popup);
    const at = all.indexOf(event.target as HTMLElement);
    const next = { ArrowDown: (at + 1) % all.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    all.at(next)?.focus();
  };
  return (
    <>
      {warning && <p id={id}>{warning}</p>}
      <div role="menu" aria-label={name} aria-describedby={warning && id} onKeyDown={onKeyDown}>
        {items.map((item, at) => (
          <button
            key={item.name}
            type="button"
            role="menuitem"
            tabIndex={-1}
            aria-label={item.name}
            aria-describedby={`${id}-${at}`}
            aria-disabled={!item.make}
            onClick={() => save(item, popup)}
          >
            {item.name}
            <small id={`${id}-${at}`}>{item.hint}</small>
          </button>
        ))}
      </div>
    </>
  );
}

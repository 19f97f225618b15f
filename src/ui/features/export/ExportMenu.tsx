import './export.css';
import { type ComponentProps, type ComponentType, Suspense, useId, useState } from 'react';
import { lazy } from '../../kit/lazy';
import type { MenuProps } from './Menu';

const DataMenu = lazy(() => import('./DataMenu'));
const PanelMenu = lazy(() => import('./PanelMenu'));

/** A button whose menu is loaded only when it is opened. */
function MenuButton({
  Content,
  ...button
}: { Content: ComponentType<MenuProps> } & ComponentProps<'button'>) {
  const id = useId();
  const [popup, setPopup] = useState<HTMLElement>();
  return (
    <>
      <button type="button" popoverTarget={id} aria-haspopup="menu" data-no-picture {...button} />
      <div
        id={id}
        popover="auto"
        className="menu-popup"
        data-no-picture
        onToggle={({ newState, currentTarget }) => setPopup(newState === 'open' ? currentTarget : undefined)}
      >
        <Suspense>{popup && <Content popup={popup} />}</Suspense>
      </div>
    </>
  );
}

export function ExportMenu() {
  return <MenuButton Content={DataMenu}>Export</MenuButton>;
}

export function PictureMenu() {
  return (
    <MenuButton
      Content={PanelMenu}
      className="picture-button"
      aria-label="Picture of this panel"
      title="Save a picture"
    >
      <svg viewBox="0 0 16 16" aria-hidden="true">
        <path d="M8 2.5v7.5M4.8 7 8 10.2 11.2 7M3 13h10" />
      </svg>
    </MenuButton>
  );
}

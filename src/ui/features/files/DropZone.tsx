import { type ChangeEvent, type ReactNode, useRef } from 'react';
import { openFiles } from './open-files';
import { useOpening } from './opening';

/** Many phones have the attribute, but a picker that cannot choose a folder. There a zip serves. */
const CAN_PICK_FOLDER =
  'webkitdirectory' in HTMLInputElement.prototype && !matchMedia('(hover: none)').matches;

function FileButton({ isFolder, children }: { isFolder?: boolean; children: string }) {
  const input = useRef<HTMLInputElement>(null);
  const onChange = ({ target }: ChangeEvent<HTMLInputElement>) => {
    const files = [...(target.files ?? [])];
    // Or choosing the same file again, once it is mended, would be no change.
    target.value = '';
    if (files.length > 0) openFiles(files);
  };
  return (
    <>
      <button
        type="button"
        className={isFolder ? undefined : 'primary'}
        onClick={() => input.current?.click()}
      >
        {children}
      </button>
      <input
        ref={input}
        type="file"
        hidden
        multiple
        onChange={onChange}
        {...(isFolder && { webkitdirectory: '' })}
      />
    </>
  );
}

/** The whole page takes drops: this only shows that it does. `children` take the place of the invitation. */
export function DropZone({ children }: { children?: ReactNode }) {
  const isDragging = useOpening((state) => state.isDragging);
  return (
    <div className="drop-zone" data-dragging={isDragging || undefined}>
      {children || (
        <>
          <p>
            {CAN_PICK_FOLDER
              ? 'Drop files or a folder anywhere on the page'
              : 'Choose files, or a zip of a folder'}
          </p>
          <div className="button-row">
            <FileButton>Choose files…</FileButton>
            {CAN_PICK_FOLDER && <FileButton isFolder>Choose a folder…</FileButton>}
          </div>
        </>
      )}
      <small>Files never leave your machine. They are read in this tab, and kept in this browser.</small>
    </div>
  );
}

import { withOpener } from './opener';
import { showDragging } from './opening';

/** Lets files and folders be dropped anywhere. Dragged text and links are left to the browser. */
export function acceptDrops(): void {
  // Every element that the pointer crosses reports an entry and an exit.
  let depth = 0;
  const on = (type: 'dragenter' | 'dragleave' | 'dragover' | 'drop', handle: (data: DataTransfer) => void) =>
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      handle(event.dataTransfer);
      showDragging(depth > 0);
    });
  on('dragenter', () => depth++);
  on('dragleave', () => {
    depth = Math.max(depth - 1, 0);
  });
  on('dragover', (data) => {
    data.dropEffect = 'copy';
  });
  on('drop', ({ items }) => {
    depth = 0;
    // The items are gone once this event is over.
    const dropped = [...items].flatMap((item) => {
      const entry = item.webkitGetAsEntry();
      return (entry?.isDirectory ? (entry as FileSystemDirectoryEntry) : item.getAsFile()) ?? [];
    });
    withOpener(({ openFiles }) => openFiles(dropped));
  });
}

import { useEffect, useState } from 'react';
import { bytes } from '../../../text/format';
import { describeNeed } from '../../state/files/own-data';
import { isNamedBy, type OwnFile, sizeOf } from '../../state/files/own-file';
import { listFiles, useFileChanges } from '../../state/files/remembered';
import { useStore } from '../../state/store';
import { reopen } from './open-files';
import { forgetFile } from './show-file';

const KINDS = { images: 'Images', table: 'Table', posteriors: 'Model outputs' };

function useFiles(): OwnFile[] | undefined {
  const [files, setFiles] = useState<OwnFile[]>();
  useEffect(() => {
    let latest: Promise<OwnFile[]> | undefined;
    const refresh = async () => {
      const listing = listFiles();
      latest = listing;
      const found = await listing;
      if (latest === listing) setFiles(found);
    };
    void refresh();
    return useFileChanges.subscribe(refresh);
  }, []);
  return files;
}

/** Also says so when the present settings need a file that is not among them. */
export function RememberedFiles({ only }: { only?: OwnFile['kind'] }) {
  const data = useStore((state) => state.experiment.data);
  const files = useFiles()?.filter(({ kind }) => !only || kind === only);
  // A forgotten file keeps its line, so that no other moves under a second click.
  const [forgotten, setForgotten] = useState<{ file: OwnFile; undo(): void }[]>([]);
  if (!files) return null;
  const lines = [
    ...new Map([...forgotten.map(({ file }) => file), ...files].map((file) => [file.hash, file])).values(),
  ];
  const undoOf = (file: OwnFile) =>
    files.includes(file) ? undefined : forgotten.findLast((one) => one.file === file)?.undo;
  const needsFile = !only && (data.source === 'table' || data.source === 'images');
  return (
    <>
      {needsFile && !files.some((file) => isNamedBy(file, data)) && (
        <p className="open-problem">{describeNeed(data)} Open it, and they apply to it.</p>
      )}
      {lines.length > 0 && (
        <section className="remembered">
          <h3>Kept in this browser</h3>
          <ul aria-label="Kept in this browser">
            {lines
              .sort((a, b) => b.openedAt - a.openedAt)
              .map((file) => (
                <li key={file.hash}>
                  <p>
                    <bdi>{file.name}</bdi>
                    <small>
                      {undoOf(file)
                        ? 'Forgotten'
                        : `${KINDS[file.kind]} · ${file.summary} · ${bytes(sizeOf(file.parts))}`}
                    </small>
                  </p>
                  <button
                    type="button"
                    aria-label={`${undoOf(file) ? 'Undo forgetting' : 'Open'} ${file.name}`}
                    onClick={undoOf(file) ?? (() => reopen(file))}
                  >
                    {undoOf(file) ? 'Undo' : 'Open'}
                  </button>
                  <button
                    type="button"
                    aria-label={`Forget ${file.name}`}
                    aria-disabled={!!undoOf(file)}
                    onClick={({ detail }) =>
                      detail < 2 &&
                      !undoOf(file) &&
                      setForgotten([...forgotten, { file, undo: forgetFile(file) }])
                    }
                  >
                    Forget
                  </button>
                </li>
              ))}
          </ul>
        </section>
      )}
    </>
  );
}

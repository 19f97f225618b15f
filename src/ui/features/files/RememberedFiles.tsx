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
  if (!files) return null;
  const needsFile = !only && (data.source === 'table' || data.source === 'images');
  return (
    <>
      {needsFile && !files.some((file) => isNamedBy(file, data)) && (
        <p className="open-problem">{describeNeed(data)} Open it, and they apply to it.</p>
      )}
      {files.length > 0 && (
        <section className="remembered">
          <h3>Kept in this browser</h3>
          <ul aria-label="Kept in this browser">
            {files.map((file) => (
              <li key={file.hash}>
                <p>
                  <bdi>{file.name}</bdi>
                  <small>
                    {KINDS[file.kind]} · {file.summary} · {bytes(sizeOf(file.parts))}
                  </small>
                </p>
                <button type="button" aria-label={`Open ${file.name}`} onClick={() => reopen(file)}>
                  Open
                </button>
                <button type="button" aria-label={`Forget ${file.name}`} onClick={() => forgetFile(file)}>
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

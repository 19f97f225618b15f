import { useId, useRef } from 'react';
import { newLabelsCsv, posteriorsCsv } from '../../../experiment/label-files/write';
import { fileName } from '../../features/export/provenance';
import { download } from '../../kit/download';
import type { Frame } from '../../state/frame';
import { useIsCurrent } from '../../state/freshness';
import { openLabelFile, useFileArm } from '../../state/label-file';
import { liveLabelling } from '../../state/selectors';
import { getState } from '../../state/store';

function savePosteriors(): void {
  const { scores, population, experiment } = getState().frame as Frame;
  if (scores) download(fileName(experiment, 'posteriors.csv'), posteriorsCsv(scores, population));
}

function saveLabels(): void {
  const state = getState();
  const moves = liveLabelling(state)?.moves ?? [];
  download(
    fileName(state.experiment, 'new-labels.csv'),
    newLabelsCsv(moves, (state.frame as Frame).population),
  );
}

/** For a rule that is more than a formula: take the posteriors away, and bring labels back. */
export function LabelFiles() {
  const titleId = useId();
  const input = useRef<HTMLInputElement>(null);
  const isOld = !useIsCurrent('data');
  const hasFile = useFileArm() !== undefined;
  return (
    <section className="label-files" aria-labelledby={titleId}>
      <h2 id={titleId}>Labels made elsewhere</h2>
      <p className="inspect-caption">
        Save the model’s probabilities for every sample, choose new labels with your own code, and train on
        them here. Your file needs the columns “sample” and “new_label”.
      </p>
      <div>
        <button type="button" disabled={isOld} onClick={savePosteriors}>
          Save the posteriors
        </button>
        <button type="button" disabled={isOld} onClick={saveLabels}>
          Save the {hasFile && 'run’s '}new labels
        </button>
        <button type="button" disabled={isOld} onClick={() => input.current?.click()}>
          Train on a file of new labels…
        </button>
        <input
          ref={input}
          type="file"
          hidden
          onChange={({ target }) => {
            const [file] = target.files ?? [];
            // The result, or why the file is refused, is at the top of the page.
            if (file) void openLabelFile(file).then(() => scrollTo({ top: 0 }));
            // Or choosing the same file again, once it is corrected, would go unnoticed.
            target.value = '';
          }}
        />
      </div>
    </section>
  );
}

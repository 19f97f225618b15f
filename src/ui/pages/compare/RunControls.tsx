import { useRef } from 'react';
import { indices } from '../../../math/arrays';
import { plural } from '../../../text/format';
import { ProgressBar } from '../../panels/ProgressBar';
import { setView } from '../../state/actions';
import { runComparison, stopComparison, useComparison } from './comparison';
import { MOST_SEEDS, type Request } from './request';

/** @param done How many of the cells asked for there are. */
export function RunControls({
  request: { rows, keys, seedCount },
  done,
}: {
  request: Request;
  done: number;
}) {
  const progress = useComparison((state) => state.progress);
  const isLoaded = useComparison((state) => state.isLoaded);
  const canRun = isLoaded && !progress && done < keys.size;
  // It is never `disabled`, and takes over from Stop, so that the keyboard keeps its place.
  const runButton = useRef<HTMLButtonElement>(null);
  const stop = () => {
    stopComparison();
    runButton.current?.focus();
  };
  return (
    <div className="compare-actions">
      <select
        aria-label="Seeds"
        value={seedCount}
        onChange={(event) => setView({ seeds: Number(event.target.value) })}
      >
        {indices(MOST_SEEDS).map((less) => (
          <option key={less} value={less + 1}>
            {plural(less + 1, 'seed')}
          </option>
        ))}
      </select>
      <button
        type="button"
        ref={runButton}
        className={canRun ? 'primary' : undefined}
        aria-disabled={!canRun}
        onClick={() => canRun && runComparison(rows)}
      >
        {done === keys.size ? 'Done' : progress ? 'Running' : done > 0 ? 'Run the rest' : 'Run'}
      </button>
      {progress && <ProgressBar progress={progress} onStop={stop} />}
    </div>
  );
}

import './transport.css';
import type { ReactNode } from 'react';
import { resume, stop } from '../../state/actions';
import { useIsCurrent } from '../../state/freshness';
import { useStore } from '../../state/store';
import { ProgressBar } from '../ProgressBar';

/** The work in hand; when there is none, its children. */
export function WorkStatus({ children }: { children?: ReactNode }) {
  const progress = useStore((state) => state.progress);
  const stopped = useStore((state) => state.stopped);
  const isOwn = useIsCurrent('data');
  return (
    <div className="work-status">
      {stopped ? (
        <div className="progress">
          <span>
            {isOwn
              ? 'Stopped. This is what was trained so far.'
              : 'Stopped before anything was trained with these settings.'}
          </span>
          <button type="button" onClick={resume}>
            Resume
          </button>
        </div>
      ) : progress ? (
        <ProgressBar progress={progress} onStop={stop} />
      ) : (
        children
      )}
    </div>
  );
}

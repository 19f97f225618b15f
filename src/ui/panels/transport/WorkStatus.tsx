import './transport.css';
import { useLayoutEffect, useRef } from 'react';
import { describeTimeLeft } from '../../../experiment/training/progress';
import { resume, stop } from '../../state/actions';
import { useIsCurrent } from '../../state/freshness';
import { type Progress, useStore } from '../../state/store';

function Work({ progress }: { progress?: Progress }) {
  const isOwn = useIsCurrent('data');
  const button = useRef<HTMLButtonElement>(null);
  // When the work ends its button goes, and the focus must not fall back to the top of the page.
  useLayoutEffect(() => {
    const element = button.current;
    return () => {
      if (element !== document.activeElement) return;
      const around = element?.closest('dialog, main');
      around?.querySelector<HTMLElement>('input[type="range"]')?.focus({ preventScroll: true });
    };
  }, []);
  return (
    <div className="progress">
      {progress ? (
        <label>
          <span>
            {progress.doing}
            {progress.secondsLeft !== undefined && `, ${describeTimeLeft(progress.secondsLeft)}`}
          </span>
          <progress value={progress.share} />
        </label>
      ) : (
        <span>
          {isOwn
            ? 'Stopped. This is what was trained so far.'
            : 'Stopped before anything was trained with these settings.'}
        </span>
      )}
      <button ref={button} type="button" onClick={progress ? stop : resume}>
        {progress ? 'Stop' : 'Resume'}
      </button>
    </div>
  );
}

/** The work in hand, with one button that stops and resumes it. */
export function WorkStatus() {
  const progress = useStore((state) => state.progress);
  const stopped = useStore((state) => state.stopped);
  return (
    <div className="work-status">
      {(stopped || progress) && <Work progress={stopped ? undefined : progress} />}
    </div>
  );
}

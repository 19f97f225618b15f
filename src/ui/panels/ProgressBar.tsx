import { describeTimeLeft } from '../../experiment/training/progress';
import type { Progress } from '../state/store';

export function ProgressBar({
  progress: { doing, share, secondsLeft },
  onStop,
}: {
  progress: Progress;
  onStop(): void;
}) {
  return (
    <div className="progress">
      <label>
        <span>
          {doing}
          {secondsLeft !== undefined && `, ${describeTimeLeft(secondsLeft)}`}
        </span>
        <progress value={share} />
      </label>
      <button type="button" onClick={onStop}>
        Stop
      </button>
    </div>
  );
}

import './transport.css';
import { bytes } from '../../../text/format';
import { resume, stop } from '../../state/actions';
import type { Frame } from '../../state/frame';
import { useStore } from '../../state/store';
import { ProgressBar } from '../ProgressBar';

function describeTraffic({ federation, branch, round }: Frame): string {
  const lineage = branch && round > branch.start ? branch : federation.baseline;
  const traffic = lineage.traffic[Math.max(round - 1, 0)];
  return traffic ? `A round sends ${bytes(traffic.down)} of weights out, and ${bytes(traffic.up)} back.` : '';
}

/** The work in hand; when there is none, what a round costs. */
export function WorkStatus() {
  const progress = useStore((state) => state.progress);
  const stopped = useStore((state) => state.stopped);
  const traffic = useStore(({ frame }) => frame && describeTraffic(frame));
  return (
    <div className="work-status">
      {stopped ? (
        <div className="progress">
          <span>Stopped. This is what was trained so far.</span>
          <button type="button" onClick={resume}>
            Resume
          </button>
        </div>
      ) : progress ? (
        <ProgressBar progress={progress} onStop={stop} />
      ) : (
        <p>{traffic}</p>
      )}
    </div>
  );
}

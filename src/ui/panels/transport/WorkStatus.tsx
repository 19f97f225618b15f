import { ALGORITHMS } from '../../../algorithms/registry';
import { bytes } from '../../../text/format';
import { resume, stop } from '../../state/actions';
import type { Frame } from '../../state/frame';
import { useStore } from '../../state/store';
import { ProgressBar } from '../ProgressBar';

function describeTraffic({ federation, branch, round, experiment }: Frame): string {
  const lineage = branch && round > branch.start ? branch : federation.baseline;
  const traffic = lineage.traffic[Math.max(round - 1, 0)];
  const { title } = ALGORITHMS[experiment.algorithm.name];
  return traffic
    ? `${title}, per round: ${bytes(traffic.down)} to the clients, ${bytes(traffic.up)} back.`
    : '';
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
          <span>Stopped. The panels show what was trained so far.</span>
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

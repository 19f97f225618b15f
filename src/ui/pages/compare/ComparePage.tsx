import '../../kit/results.css';
import { useStore } from '../../state/store';
import { useJob } from '../../state/use-job';
import { Comparison } from './Comparison';
import { DecisionView } from './DecisionView';
import { decisionJob } from './decision-job';

/** The answer for this one run, and beneath it the same question over seeds and algorithms. */
export default function ComparePage() {
  const frame = useStore((state) => state.frame);
  const decided = useJob(frame && decisionJob(frame));
  return (
    <div className="article deciding">
      <DecisionView job={decided} />
      <Comparison mayStart={frame !== undefined && !decided.isPending && !decided.isStopped} />
    </div>
  );
}

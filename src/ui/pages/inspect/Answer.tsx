import { percent } from '../../../text/format';
import { useRivals } from '../../state/training/rivals-and-seeds';
import type { Compared } from './use-comparison';
import { answerOf, questionOf, verdictOn } from './words';

/** The page's one question, and its answer in words. */
export function Answer({ comparison, isOld }: Compared) {
  const { frame, after, reference, fileName } = comparison;
  const { rounds } = frame.experiment.training;
  const isFinal = frame.round === rounds;
  // The verdict on the run must be the Lab's, which takes the rivals into account.
  const isRun = isFinal && reference === 'baseline' && !fileName;
  const { rivals } = useRivals(isRun ? frame : undefined);
  return (
    <div className="inspect-answer" aria-busy={isOld}>
      <h2>{questionOf(comparison)}</h2>
      <p aria-live="polite">{answerOf(comparison)}</p>
      <p className="inspect-verdict">
        {!isFinal && (
          <b>
            After round {frame.round} of {rounds}:{' '}
          </b>
        )}
        {verdictOn(comparison, { arm: after.accuracy, rivals })}
      </p>
    </div>
  );
}

/** For a phone, where the answer is far above whatever changes it. */
export function Gist({ comparison: { before, after }, isOld }: Compared) {
  return (
    <p className="inspect-gist">
      <span aria-busy={isOld}>
        Overall accuracy: {percent(before.accuracy.overall)} → <b>{percent(after.accuracy.overall)}</b>
      </span>
      <button type="button" className="link" onClick={() => scrollTo({ top: 0 })}>
        The answer ↑
      </button>
    </p>
  );
}

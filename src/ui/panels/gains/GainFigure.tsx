import { type PairedComparison, shownGain } from '../../../experiment/grid/summary';
import { VERDICT_NAMES } from '../../../experiment/results/outcome';
import { points, span } from '../../../text/format';

/** A gain over its interval, for a table of results. It has a colour only if it is clear. */
export function GainFigure({ compared }: { compared?: PairedComparison }) {
  if (!compared) return '–';
  const { verdict, interval } = compared;
  const isClear = verdict === 'gain' || verdict === 'loss';
  return (
    <>
      <span className={isClear ? `strong ${verdict}` : undefined}>{points(shownGain(compared).mean)}</span>{' '}
      <small className="interval">
        {verdict === 'too-few' ? VERDICT_NAMES[verdict] : interval && span(interval)}
      </small>
    </>
  );
}

import './headline.css';
import { type Measure, measureOf } from '../../../experiment/grid/summary';
import { totalTraffic } from '../../../experiment/run';
import { sum } from '../../../math/arrays';
import { bytes, capitalised, formatCount, gainOf, percent, points } from '../../../text/format';
import { useArmName } from '../../state/arm';
import type { Frame } from '../../state/frame';
import { filledGroups, liveLabelling, useFrame, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';

function AccuracyFigure({ measure, isLead }: { measure: Measure; isLead: boolean }) {
  const before = useFrame(({ baseline }) => measureOf(baseline, measure));
  const after = useFrame(({ fedrela }) => fedrela && measureOf(fedrela, measure));
  const gain = gainOf(before, after);
  const arm = useArmName();
  const arms = after === undefined ? ', before re-labelling' : `: baseline → ${arm}`;
  return (
    <div className={isLead ? 'figure lead' : 'figure'} data-figure={measure}>
      <dt>{isLead ? `${capitalised(measure)} accuracy${arms}` : capitalised(measure)}</dt>
      <dd>
        {after === undefined ? (
          <b>{percent(before)}</b>
        ) : (
          <>
            {percent(before)} → <b>{percent(after)}</b>{' '}
            <small className={gain ? (gain > 0 ? 'gain' : 'loss') : ''}>
              {gain === 0 ? '±0' : points(gain)}
            </small>
          </>
        )}
      </dd>
    </div>
  );
}

function ChangedFigure() {
  const changed = useStore((state) => liveLabelling(state)?.moves.length ?? 0);
  return (
    <div className="figure" data-figure="changed">
      <dt>Labels changed</dt>
      <dd>
        <b>{formatCount(changed)}</b> <small>of {formatCount(sum(usePopulation().trainCounts))}</small>
      </dd>
    </div>
  );
}

/** What the protocol carried in the branch, less what it carried in the baseline over the same rounds. */
function extraBytes({ federation, branch, round }: Frame): number {
  if (!branch) return 0;
  const [own, base] = [branch, federation.baseline].map((lineage) =>
    totalTraffic(lineage, branch.start, round),
  );
  return own.down + own.up - base.down - base.up;
}

export function Headline() {
  const groups = filledGroups(usePopulation()).map(({ name }) => name);
  const measures: Measure[] =
    groups.length > 1 ? [groups[groups.length - 1], groups[0], 'overall'] : ['overall'];
  return (
    <dl className="headline">
      {measures.map((measure) => (
        <AccuracyFigure key={measure} measure={measure} isLead={measure === measures[0]} />
      ))}
      <ChangedFigure />
      <div className="figure" data-figure="extra">
        <dt>Extra sent</dt>
        <dd>
          <b>{bytes(useFrame(extraBytes))}</b>
        </dd>
      </div>
    </dl>
  );
}

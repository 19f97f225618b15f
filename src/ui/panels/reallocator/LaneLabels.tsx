import { memo } from 'react';
import { fixed, formatCount, plural } from '../../../text/format';
import { ClassMark, ClassName } from '../../kit/ClassMark';
import { placedAt } from '../../kit/canvas';
import { Named } from '../../kit/Named';
import { Term } from '../../kit/Term';
import { type Column, HEAD, type Lane, weightOf } from './column';

interface LaneLabelsProps {
  column: Column;
  classNames: readonly string[];
  width: number;
  isAlongZ: boolean;
  isWeighed: boolean;
  showsCounts: boolean;
}

/** ϖ over the counts that make it: the lane's and the target's, and the widest gap between two on this client. */
function Weight({
  column,
  lane: { labels },
  showsCounts,
}: {
  column: Column;
  lane: Lane;
  showsCounts: boolean;
}) {
  const { scores, target, rule } = column;
  const largest = Math.max(...labels.map((label) => weightOf(column, label)));
  const count = (label: number) => (
    <>
      <ClassMark label={label} />
      {formatCount(scores.counts[label])}
    </>
  );
  const [label] = labels;
  const why = () => {
    if (labels.length > 1) return 'each its own';
    if (label === target) return 'its own label';
    if (rule === 'no-weight') return 'switched off';
    if (largest === 0)
      return (
        <>
          {count(label)} ≤ {count(target)}
        </>
      );
    if (column.isTerse)
      return (
        <>
          {count(label)} &gt; {count(target)}
        </>
      );
    return (
      <>
        ({count(label)} − {count(target)}) /{' '}
        {formatCount(Math.max(...scores.counts) - Math.min(...scores.counts))}
      </>
    );
  };
  return (
    <>
      <b>
        ϖ {labels.length > 1 && largest > 0 ? '≤' : '='} {largest === 0 ? 0 : fixed(largest, 2)}
      </b>
      {showsCounts && <small>{why()}</small>}
    </>
  );
}

/** The words round the lanes. */
export const LaneLabels = memo(function LaneLabels({
  column,
  classNames,
  width,
  isAlongZ,
  isWeighed,
  showsCounts,
}: LaneLabelsProps) {
  const { lanes, left, right, bottom, target } = column;
  const [names, weights] = [
    { x: 0, width: left - 4 },
    { x: right + 6, width: width - right - 6 },
  ];
  const named = <Named label={target} names={classNames} />;
  return (
    <>
      <p className="lane-head" style={placedAt({ ...names, y: 0, height: HEAD })}>
        True label
      </p>
      {isWeighed && (
        <p className="lane-head" style={placedAt({ ...weights, y: 0, height: HEAD })}>
          <span>
            <Term of="varpi">
              Is <ClassMark label={target} /> rarer?
            </Term>
          </span>
        </p>
      )}
      {lanes.map((lane) => {
        const { labels, count, top, height } = lane;
        const row = { y: top, height };
        return (
          <div key={labels[0]} className="lane" data-label={labels.length === 1 ? labels[0] : undefined}>
            <p style={placedAt({ ...names, ...row })}>
              <b>{labels.length > 1 ? 'Others' : <ClassName label={labels[0]} names={classNames} />}</b>
              <small>{left > 70 ? plural(count, 'sample') : formatCount(count)}</small>
            </p>
            {isWeighed && (
              <p className="lane-weight" style={placedAt({ ...weights, ...row })}>
                <Weight column={column} lane={lane} showsCounts={showsCounts} />
              </p>
            )}
          </div>
        );
      })}
      <p
        className="column-axis"
        style={placedAt({ x: 0, y: bottom + 14, width: Math.min(left + right, width), height: 15 })}
      >
        {isAlongZ ? (
          <span>
            <Term of="z" />: how unusually like {named} it looks →
          </span>
        ) : (
          <span>
            <Term of="Q" />: the model's belief that it is {named} →
          </span>
        )}
      </p>
    </>
  );
});

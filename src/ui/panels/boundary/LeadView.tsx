/** The boundary for images and tables: one class against the best of the others. */
import './lead-view.css';
import { ticks } from 'd3-array';
import { useMemo } from 'react';
import { clamp } from '../../../math/arrays';
import { countAhead, leadRange, leadsOf, nearestRows, rankRows } from '../../../pictures/leads';
import { nameClass } from '../../../text/class-names';
import { formatCount, percent, plural } from '../../../text/format';
import { Key, Legend, LineKey } from '../../kit/Legend';
import { Named } from '../../kit/Named';
import { useArmName } from '../../state/arm';
import type { LogitsPicture } from '../../state/frame';
import { usePopulation } from '../../state/selectors';
import { useShownClass } from './ClassChoice';
import { type LeadScale, shareAcross } from './draw-lane';
import { Lane, MOST_DRAWN } from './Lane';
import { MovedImages } from './MovedImages';

const TAIL = <path d="M0 6H16m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0" stroke="currentColor" fill="currentColor" />;

function Axis({ range, name }: { range: LeadScale['range']; name: string }) {
  return (
    <div className="lead-axis">
      <div aria-hidden="true">
        {ticks(...range, 6).map((lead) => (
          <span key={lead} style={{ left: `${100 * shareAcross(range, lead)}%` }}>
            {String(lead).replace('-', '−')}
          </span>
        ))}
      </div>
      <p>
        Logit (score) of <bdi>{name}</bdi>, less the best other class's
      </p>
    </div>
  );
}

const thinned = (rows: readonly number[]) => rows.length > MOST_DRAWN && `, ${formatCount(MOST_DRAWN)} drawn`;

export default function LeadView({ picture }: { picture: LogitsPicture }) {
  const { test, classes, image } = usePopulation().dataset;
  const label = useShownClass();
  const arm = useArmName();
  const { baseline, own, others, near, range } = useMemo(() => {
    const baseline = leadsOf(picture.baseline, classes.length, label);
    const { own, others } = rankRows(baseline, test.labels, label);
    const near = clamp(own.length, 40, 200);
    return {
      baseline,
      own,
      others,
      near,
      range: leadRange(baseline, own.length > 0 ? own : others.slice(0, near)),
    };
  }, [picture.baseline, classes, test, label]);
  const { scale, nearest } = useMemo(() => {
    const after = picture.fedrela ? leadsOf(picture.fedrela, classes.length, label) : baseline;
    return { scale: { range, baseline, after }, nearest: nearestRows(others, near, baseline, after) };
  }, [picture.fedrela, classes, label, range, baseline, others, near]);

  const tally = (rows: number[], write: (count: number) => string) => (
    <>
      {picture.fedrela && `${write(countAhead(baseline, rows))} → `}
      <b>{write(countAhead(scale.after, rows))}</b>
    </>
  );
  return (
    <div className="lead-view">
      <Lane
        name="own"
        title={
          <>
            <Named label={label} names={classes} capital />: {plural(own.length, 'test sample')}
            {thinned(own)}
          </>
        }
        tally={own.length > 0 && <>found {tally(own, (count) => percent((100 * count) / own.length))}</>}
        rows={own}
        {...{ label, scale }}
      />
      <Lane
        name="others"
        title={
          <>
            Other classes: {nearest.length < others.length && `nearest ${formatCount(nearest.length)} of `}
            {formatCount(others.length)}
            {thinned(nearest)}
          </>
        }
        tally={<>false alarms {tally(others, formatCount)}</>}
        rows={nearest}
        {...{ label, scale }}
      />
      <Axis range={range} name={nameClass(classes, label)} />
      <Legend>
        <LineKey dash="4 3">baseline (sorts the rows)</LineKey>
        {picture.fedrela && <Key swatch={TAIL}>moved by {arm}</Key>}
        <Key narrow swatch={<path d="M10 0V12" stroke="var(--text)" strokeWidth={2} />}>
          boundary
        </Key>
      </Legend>
      {image && <MovedImages {...{ label, image }} />}
    </div>
  );
}

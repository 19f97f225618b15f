import './headline.css';
import type { ReactNode } from 'react';
import { type Focus, focusOf } from '../../../experiment/findings/facts';
import { restOf } from '../../../experiment/findings/labels';
import { totalMoves } from '../../../experiment/results/moves';
import { VERDICT_NAMES } from '../../../experiment/results/outcome';
import { measuresOf, type TitledMeasure } from '../../../experiment/setup/groups';
import { sum } from '../../../math/arrays';
import { changeOf, toneOf } from '../../../text/claim';
import { formatCount, percent, plural, points, span } from '../../../text/format';
import { useBox } from '../../kit/canvas';
import { Term } from '../../kit/Term';
import { useArmName } from '../../state/arm';
import { movesAt, type Reading, readingOf } from '../../state/facts';
import type { Frame } from '../../state/frame';
import { useFrame, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { SeedStrip } from './SeedStrip';

const OVERALL = <Term of="overall">Overall (class mean)</Term>;
const PRECISION = <Term of="precision" />;
const INTERVAL = <Term of="interval">95% interval</Term>;

/** Beside a longer name, the lead's title is cut short, so that the name is not. */
const LONGEST_ARM_NAME = 8;

const nounOf = ({ title, classes }: Pick<Focus, 'title' | 'classes'>) =>
  `${title} ${classes.length === 1 ? 'class' : 'classes'}`;

function Ends({ before, after }: Pick<Reading, 'before' | 'after'>) {
  return (
    <span className="ends">
      {after !== undefined && `${percent(before)} → `}
      <b>{percent(after === undefined ? before : after)}</b>
    </span>
  );
}

function leadEvidence({ before, outcome, change }: Reading): ReactNode {
  if (!outcome) return before === null && <mark>no test rows</mark>;
  const rows = plural(outcome.testRows, 'test row');
  if (!change) return `on ${rows}`;
  if (outcome.verdict === 'too-few') {
    return (
      <>
        <mark>{VERDICT_NAMES['too-few']}</mark> {span(outcome.gain)}, on {plural(outcome.testRows, 'row')}
      </>
    );
  }
  return (
    <>
      {INTERVAL} {span(outcome.gain)}, on {rows}
    </>
  );
}

function LeadFigure({ name, focus, reading }: { name: string; focus: Focus; reading: Reading }) {
  const arm = useArmName();
  const isOverall = focus.title === 'Overall';
  const isLong = reading.after !== undefined && arm.length > LONGEST_ARM_NAME;
  const arms = reading.after === undefined ? ', so far' : isLong ? `, with ${arm}` : `: baseline → ${arm}`;
  return (
    <dl className="lead" data-figure={name} data-verdict={reading.change && reading.outcome?.verdict}>
      <dt title={arm}>
        {isOverall ? OVERALL : isLong ? focus.title : `${nounOf(focus)} found`}
        {arms}
      </dt>
      <dd>
        <Ends {...reading} />{' '}
        {reading.change && (
          <span className={`points ${toneOf(reading.change) ?? ''}`}>
            {reading.change.gain === 0 && '±'}
            {points(reading.change.gain)}
          </span>
        )}
      </dd>
      <dd className="evidence">{leadEvidence(reading)}</dd>
      {reading.change && (
        <dd className="seeds">
          <SeedStrip change={reading.change} />
        </dd>
      )}
    </dl>
  );
}

/** Never green: it has no interval. */
function PrecisionFigure({ focus, reading: { outcome, change } }: { focus: Focus; reading: Reading }) {
  if (!outcome) return <div />;
  const { before, after } = outcome;
  const hasFallen = changeOf(before.precision, after.precision)?.trend === 'fell';
  return (
    <dl data-figure="precision">
      <dt>
        {focus.classes.length === 1 ? 'Its' : 'Their'} {PRECISION}
      </dt>
      <dd className={hasFallen ? 'value has-fallen' : 'value'}>
        {before.precision === null && after.precision === null ? (
          'never picked'
        ) : (
          <Ends before={before.precision} after={change && after.precision} />
        )}
      </dd>
      <dd>
        false alarms {change && `${formatCount(before.falseAlarms)} → `}
        <b>{formatCount(after.falseAlarms)}</b>
      </dd>
    </dl>
  );
}

/** The commonest group, and under it all classes; their gains and intervals are in the per-class panel. */
function RestFigure({ frame, measures }: { frame: Frame; measures: TitledMeasure[] }) {
  const [first, overall] = measures.slice(-2);
  const reading = readingOf(frame, first.classes);
  return (
    <dl>
      <dt>{overall ? nounOf(first) : OVERALL}</dt>
      <dd
        className={reading.change?.trend === 'fell' ? 'value has-fallen' : 'value'}
        data-figure={first.name}
      >
        <Ends {...reading} />
      </dd>
      {overall && (
        <dd data-figure="overall">
          {OVERALL} <Ends {...readingOf(frame, overall.classes)} />
        </dd>
      )}
    </dl>
  );
}

/** It follows the slider at once, ahead of the retraining. */
function ChangedFigure({ focus }: { focus: Focus }) {
  const population = usePopulation();
  const moves = useStore(({ frame, experiment }) => frame?.fedrela && movesAt(frame, experiment.relabel.tau));
  const changed = moves ? totalMoves(moves) : 0;
  const all = sum(population.trainCounts);
  const rare = focus.title.toLowerCase();
  const kinds = moves && changed > 0 && focus.title !== 'Overall' && moves;
  return (
    <dl className="changed" data-figure="changed">
      <dt>Labels changed</dt>
      <dd className="value">
        <b>{formatCount(changed)}</b>{' '}
        {4 * changed > all ? <mark>of {formatCount(all)}</mark> : `of ${formatCount(all)}`}
      </dd>
      <dd>
        {kinds &&
          (kinds.betweenCommon > kinds.toRare
            ? `${formatCount(kinds.betweenCommon)} between ${restOf(population) === 'common' ? 'common' : 'others'}`
            : `${formatCount(kinds.toRare)} to a ${rare} class`)}
      </dd>
    </dl>
  );
}

/** In drawing units. Container queries would cost each τ of a drag a second layout. */
const roomIn = (width: number) => (width === 0 || width >= 790 ? 'wide' : width >= 560 ? 'medium' : 'narrow');

export function Headline() {
  const [box, { width }] = useBox();
  const frame = useFrame((whole) => whole);
  const focus = focusOf(frame.population);
  const measures = measuresOf(frame.population);
  const isGrouped = measures.length > 1;
  const reading = readingOf(frame, focus.classes);
  return (
    <div ref={box} className="headline" data-room={roomIn(width)}>
      <div>
        <LeadFigure
          name={isGrouped || focus.title === 'Overall' ? measures[0].name : 'rare'}
          {...{ focus, reading }}
        />
        {focus.title !== 'Overall' && (
          <>
            <PrecisionFigure {...{ focus, reading }} />
            <RestFigure {...{ frame, measures }} />
          </>
        )}
        <ChangedFigure focus={focus} />
      </div>
    </div>
  );
}

import './headline.css';
import type { ReactNode } from 'react';
import { type Focus, focusOf } from '../../../experiment/findings/facts';
import { restOf } from '../../../experiment/findings/labels';
import { measuresOf, type TitledMeasure } from '../../../experiment/groups';
import { totalMoves } from '../../../experiment/moves';
import { VERDICT_NAMES } from '../../../experiment/outcome';
import { sum } from '../../../math/arrays';
import { changeOf, toneOf } from '../../../text/claim';
import { formatCount, percent, plural, points, span } from '../../../text/format';
import { Term } from '../../kit/Term';
import { useArmName } from '../../state/arm';
import { movesAt, type Reading, readingOf } from '../../state/facts';
import { useFrame, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { SeedStrip } from './SeedStrip';

const OVERALL = <Term of="overall">Overall, class mean</Term>;
const PRECISION = <Term of="precision" />;
const INTERVAL = <Term of="interval">95% interval</Term>;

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

function Gain({ change }: Reading) {
  return <span className={`points ${toneOf(change) ?? ''}`}>{change && points(change.gain)}</span>;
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
  const arms = reading.after === undefined ? ', before re-labelling' : `: baseline → ${arm}`;
  return (
    <dl className="lead" data-figure={name} data-verdict={reading.change && reading.outcome?.verdict}>
      <dt title={arm}>
        {focus.title === 'Overall' ? OVERALL : `${nounOf(focus)} found`}
        {arms}
      </dt>
      <dd>
        <Ends {...reading} /> <Gain {...reading} />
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
  if (!outcome || focus.title === 'Overall') return null;
  const { before, after } = outcome;
  const fall = changeOf(before.precision, after.precision);
  return (
    <div data-figure="precision">
      <dt>
        {focus.classes.length === 1 ? 'Its' : 'Their'} {PRECISION}
      </dt>
      <dd className={fall?.trend === 'fell' ? 'has-fallen' : undefined}>
        <Ends before={before.precision} after={change && after.precision} />
      </dd>
      <dd className="evidence alarms">
        false alarms {change && `${formatCount(before.falseAlarms)} → `}
        <b>{formatCount(after.falseAlarms)}</b>
      </dd>
    </div>
  );
}

function OtherFigure({ measure, reading }: { measure: TitledMeasure; reading: Reading }) {
  const { outcome, change } = reading;
  return (
    <div data-figure={measure.name}>
      <dt>{measure.name === 'overall' ? OVERALL : nounOf(measure)}</dt>
      <dd>
        <Ends {...reading} />
      </dd>
      <dd>
        <Gain {...reading} />
      </dd>
      <dd className="evidence" title="The gain's 95% interval, and the number of test rows">
        {change && outcome && `${span(outcome.gain)}, on ${formatCount(outcome.testRows)}`}
      </dd>
    </div>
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
      <dd>
        <b>{formatCount(changed)}</b>{' '}
        {4 * changed > all ? <mark>of {formatCount(all)}</mark> : `of ${formatCount(all)}`}
      </dd>
      <dd className="evidence">
        {kinds &&
          (kinds.betweenCommon > kinds.toRare
            ? `${formatCount(kinds.betweenCommon)} between ${restOf(population)}`
            : `${formatCount(kinds.toRare)} to the ${rare} ${focus.classes.length === 1 ? 'class' : 'classes'}`)}
      </dd>
    </dl>
  );
}

export function Headline() {
  const frame = useFrame((whole) => whole);
  const focus = focusOf(frame.population);
  const measures = measuresOf(frame.population);
  const isGrouped = measures.length > 1;
  const reading = readingOf(frame, focus.classes);
  return (
    <div className="headline">
      <div>
        <LeadFigure
          name={isGrouped || focus.title === 'Overall' ? measures[0].name : 'rare'}
          {...{ focus, reading }}
        />
        <dl className="others">
          <PrecisionFigure {...{ focus, reading }} />
          {focus.title !== 'Overall' &&
            measures
              .slice(-2)
              .map((measure) => (
                <OtherFigure
                  key={measure.name}
                  measure={measure}
                  reading={readingOf(frame, measure.classes)}
                />
              ))}
        </dl>
        <ChangedFigure focus={focus} />
      </div>
    </div>
  );
}

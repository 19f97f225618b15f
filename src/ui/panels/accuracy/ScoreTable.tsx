/** Two lines for each class or group: the baseline above, the arm below. */
import { type CSSProperties, memo, type ReactNode } from 'react';
import { type Performance, VERDICT_NAMES } from '../../../experiment/results/outcome';
import { inFigures, toneOf } from '../../../text/claim';
import { formatCount, plural, points, score, span } from '../../../text/format';
import { ScrollArea } from '../../kit/ScrollArea';
import { Term } from '../../kit/Term';
import type { Reading } from '../../state/facts';

export interface ScoreRow {
  key: string | number;
  text: string;
  /** The text with its mark, if it has one. */
  name?: ReactNode;
  colour: string;
  isRare: boolean;
  trainRows: number;
  reading: Reading;
}

/** `each` is the number of test samples, where all rows of the table have the same. */
const Head = memo(function Head({ each }: { each?: number }) {
  return (
    <thead>
      <tr>
        <th scope="col" className="class-column">
          Class
        </th>
        <th scope="col" className="trained">
          Training samples
        </th>
        <th scope="col" className="recall">
          <Term of="recall">Accuracy</Term>, %{each !== undefined && ` of ${plural(each, 'test sample')}`}
        </th>
        <th scope="col" className="gain-column">
          Gain, <Term of="interval">95% interval</Term>
        </th>
        <th scope="col" className="precision-column">
          <Term of="precision">Precision</Term>
        </th>
        <th scope="col" className="narrow-column">
          <Term of="F1" />
        </th>
        <th scope="col" className="wide-column">
          <Term of="alarm">False alarms</Term>
        </th>
      </tr>
    </thead>
  );
});

function Pair({ before, after }: Record<'before' | 'after', ReactNode>) {
  if (!after) return <span className="before alone">{before}</span>;
  return (
    <>
      <span className="before">{before}</span> <span className="after">{after}</span>
    </>
  );
}

function Bar({ value }: { value: number | null }) {
  return (
    <span className="bar">
      <span>
        <i style={{ width: `${value ?? 0}%` }} />
      </span>
      <span>{score(value)}</span>
    </span>
  );
}

function Row({
  text,
  name,
  colour,
  isRare,
  trainRows,
  reading,
  isCounted,
}: Omit<ScoreRow, 'key'> & { isCounted: boolean }) {
  const { before, after, outcome, change } = reading;
  const isTooFew = change && outcome?.verdict === 'too-few';
  const pair = (write: (arm: Performance) => string) => (
    <td>{outcome && <Pair before={write(outcome.before)} after={change && write(outcome.after)} />}</td>
  );
  return (
    <tr
      data-rare={isRare || undefined}
      title={
        change &&
        outcome &&
        `${inFigures(change)}, on ${plural(outcome.testRows, 'test sample')}: ${VERDICT_NAMES[outcome.verdict]}`
      }
      style={{ '--class': colour } as CSSProperties}
    >
      <th scope="row">
        <span className="name">{name ?? text}</span>{' '}
        <small>
          {before === null && 'no test samples'}
          {outcome &&
            (isTooFew ? (
              <mark>only {outcome.testRows} tested</mark>
            ) : (
              isCounted && `${formatCount(outcome.testRows)} tested`
            ))}
        </small>
      </th>
      <td className="trained">{formatCount(trainRows)}</td>
      <td className="recall">
        <Pair before={<Bar value={before} />} after={after !== undefined && <Bar value={after} />} />
      </td>
      <td className="change">
        {change && outcome && (
          <>
            <b className={toneOf(change)}>{points(change.gain)}</b> <small>{span(outcome.gain)}</small>
          </>
        )}
      </td>
      {pair(({ precision }) => score(precision))}
      {pair(({ f1 }) => score(f1))}
      {pair(({ falseAlarms }) => formatCount(falseAlarms))}
    </tr>
  );
}

export function ScoreTable({ rows }: { rows: ScoreRow[] }) {
  const counts = new Set(rows.map(({ reading }) => reading.outcome?.testRows));
  const [each] = counts.size === 1 ? counts : [];
  return (
    <ScrollArea className="scores" label="Scores">
      <table aria-label="Scores of each class, baseline above">
        <Head each={each} />
        <tbody>
          {rows.map(({ key, ...row }) => (
            <Row key={key} {...row} isCounted={each === undefined} />
          ))}
        </tbody>
      </table>
    </ScrollArea>
  );
}

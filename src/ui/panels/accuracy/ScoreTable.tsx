/** Two lines for each class or group: the baseline above, the arm below. */
import type { CSSProperties, ReactNode } from 'react';
import { type Performance, VERDICT_NAMES } from '../../../experiment/outcome';
import { inFigures, toneOf } from '../../../text/claim';
import { formatCount, plural, points, score, span } from '../../../text/format';
import { useBox } from '../../kit/canvas';
import { Term } from '../../kit/Term';
import type { Reading } from '../../state/facts';

export interface ScoreRow {
  key: string | number;
  name: ReactNode;
  colour: string;
  isRare: boolean;
  trainRows: number;
  reading: Reading;
}

/** In drawing units. With less room, all but the rare classes get one line, and the large form has the rest. */
const ROW_HEIGHT = 24.5;

const HEAD = (
  <thead>
    <tr>
      <th scope="col" className="class-column">
        Class
      </th>
      <th scope="col" className="trained wide-column">
        Training rows
      </th>
      <th scope="col" className="recall">
        Found (<Term of="recall" />
        ), %
      </th>
      <th scope="col" className="gain-column">
        Gain,
        <br />
        <Term of="interval">95% interval</Term>
      </th>
      <th scope="col" className="precision-column">
        <Term of="precision">Precision</Term>
      </th>
      <th scope="col" className="narrow-column">
        <Term of="F1" />
      </th>
      <th scope="col" className="wide-column">
        False alarms
      </th>
    </tr>
  </thead>
);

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

function Row({ name, colour, isRare, trainRows, reading }: Omit<ScoreRow, 'key'>) {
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
        `${inFigures(change)}, on ${plural(outcome.testRows, 'test row')}: ${VERDICT_NAMES[outcome.verdict]}`
      }
      style={{ '--class': colour } as CSSProperties}
    >
      <th scope="row">
        <span className="name">{name}</span>{' '}
        <small>
          {before === null && 'no test rows'}
          {outcome &&
            (isTooFew ? (
              <mark>only {outcome.testRows} tested</mark>
            ) : (
              `${formatCount(outcome.testRows)} tested`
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
  const [box, { height }] = useBox();
  const isTight = height > 0 && height < ROW_HEIGHT * (rows.length + 1);
  return (
    <div
      ref={box}
      className="picture scores"
      data-tight={isTight || undefined}
      style={{ '--rows': rows.length } as CSSProperties}
    >
      <div className="fill">
        <table aria-label="Scores of each class, baseline above">
          {HEAD}
          <tbody>
            {rows.map(({ key, ...row }) => (
              <Row key={key} {...row} />
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}

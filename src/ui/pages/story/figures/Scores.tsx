import type { CSSProperties, ReactNode } from 'react';
import { measuresOf } from '../../../../experiment/setup/groups';
import { changeOn, type Pairing } from '../../../../experiment/training/contender';
import { countLabels, sum } from '../../../../math/arrays';
import { toneOf } from '../../../../text/claim';
import { formatCount, percent, points, span } from '../../../../text/format';

/** From 0 to 100%, with a tick at what it is compared with. */
export function ScoreBar({ value, before, colour }: { value: number; before?: number; colour?: string }) {
  const style = { '--value': `${value}%`, '--before': `${before}%`, '--bar': colour } as CSSProperties;
  return <span className="story-bar" style={style} data-has-before={before !== undefined || undefined} />;
}

function Row({ name, children }: { name: ReactNode; children: ReactNode }) {
  return (
    <div>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </div>
  );
}

/** Each group's accuracy before and after, with its gain. `isBrief` keeps the rarest group alone. */
export function Scores({ pairing, isBrief }: { pairing: Pairing; isBrief?: boolean }) {
  const { population } = pairing;
  const testCounts = countLabels(population.dataset.test.labels, population.trainCounts.length);
  return (
    <dl className="story-scores">
      {measuresOf(population)
        .slice(0, isBrief ? 1 : undefined)
        .map(({ name, title, classes }) => {
          const change = changeOn(pairing, classes);
          if (!change)
            return (
              <Row key={name} name={title}>
                no test samples
              </Row>
            );
          return (
            <Row key={name} name={title}>
              <span>
                {percent(change.before)} → <b>{percent(change.after)}</b>
              </span>
              <b className={toneOf(change)}>{points(change.gain)}</b>
              <span className="story-score-foot">
                <ScoreBar value={change.after} before={change.before} />
                <small title="The gain's 95% interval, and the number of test samples">
                  {change.interval && span(change.interval)}; n ={' '}
                  {formatCount(sum(classes.map((label) => testCounts[label])))}
                </small>
              </span>
            </Row>
          );
        })}
    </dl>
  );
}

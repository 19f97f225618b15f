/** A bar for each class's accuracy, with a dashed mark where it stood without re-labelling. */
import './class-bars.css';
import { type CSSProperties, Fragment, type ReactNode } from 'react';
import { focusOf } from '../../../experiment/findings/facts';
import { measuresOf } from '../../../experiment/setup/groups';
import type { Population } from '../../../experiment/setup/population';
import { indices } from '../../../math/arrays';
import { inFigures, toneOf } from '../../../text/claim';
import { percent, signed } from '../../../text/format';
import { ClassName } from '../../kit/ClassMark';
import { classColour } from '../../kit/class-style';
import { type Reading, readingOf } from '../../state/facts';
import { useFrame } from '../../state/selectors';
import { useBaselineName } from '../baseline-name';
import { ManyClasses } from './ManyClasses';

/** With more classes than this, the bars are those of groups. */
export const MOST_CLASS_ROWS = 13;
/** With more bars than this, only the rare classes' keep their colour, and none says its gain. */
const MOST_ROOMY = 5;

interface BarProps {
  name: ReactNode;
  colour: string;
  reading: Reading;
  showsGain: boolean;
}

/** From the rarest on. */
function groupsOf(population: Population): { title: string; classes: number[] }[] {
  const measures = measuresOf(population);
  if (measures.length > 1) return measures.slice(0, -1);
  const focus = focusOf(population);
  if (focus.title === 'Overall') return [{ title: 'All', classes: focus.classes }];
  const others = indices(population.trainCounts.length).filter((label) => !focus.classes.includes(label));
  return [focus, { title: 'Other', classes: others }];
}

function Bar({ name, colour, reading: { before, after, change }, showsGain }: BarProps) {
  const now = after ?? before;
  const style = { '--class': colour, '--before': `${before ?? 0}%`, '--after': `${now ?? 0}%` };
  const gain = after !== undefined && before !== null && now !== null && Math.round(now) - Math.round(before);
  return (
    <div className="class-bar" style={style as CSSProperties} title={change && inFigures(change)}>
      <span className="bar-name">{name}</span>
      <span className="bar-track">
        {now === null ? 'no test samples' : <i />}
        {now !== null && after !== undefined && <i className="bar-before" />}
      </span>
      <span className="bar-score">
        <b>{percent(now, 0)}</b>{' '}
        {showsGain && (
          <small className={toneOf(change)}>{gain !== false && gain !== 0 && signed(gain)}</small>
        )}
      </span>
    </div>
  );
}

export function ClassBars() {
  const frame = useFrame((whole) => whole);
  const baselineName = useBaselineName();
  const { population } = frame;
  const names = population.dataset.classes;
  const isListed = names.length <= MOST_CLASS_ROWS;
  const isRoomy = names.length <= MOST_ROOMY;
  const groups = groupsOf(population);
  const sections = isListed
    ? groups.map(({ title, classes }, at) => ({
        title,
        bars: classes.map((label) => ({
          key: label,
          name: <ClassName {...{ label, names }} most={14} />,
          colour: isRoomy || at === 0 ? classColour(label) : 'var(--common)',
          reading: readingOf(frame, [label]),
        })),
      }))
    : [
        {
          title: '',
          bars: groups.map(({ title, classes }, key) => ({
            key,
            name: title,
            colour: 'var(--common)',
            reading: readingOf(frame, classes),
          })),
        },
      ];
  const rows = sections.flatMap(({ bars }) => ['auto', ...bars.map(() => 'var(--bar-row)')]);
  const first = sections[0].bars[0].reading;
  return (
    <>
      {!isListed && <ManyClasses />}
      {/* The table named "Per-class accuracy" says the same to a screen reader. */}
      <div
        className="class-bars"
        data-roomy={isRoomy || undefined}
        data-grouped={!isListed || undefined}
        aria-hidden="true"
        style={{ gridTemplateRows: rows.join(' ') }}
      >
        {sections.map(({ title, bars }, at) => (
          <Fragment key={title}>
            <p className="bar-group">
              <span>{title}</span>
              {at === 0 && first.after !== undefined && first.before !== null && (
                <span
                  className="bar-key"
                  data-late={first.before > 55 || undefined}
                  style={{ '--before': `${first.before}%` } as CSSProperties}
                >
                  <span>{baselineName}</span>
                </span>
              )}
            </p>
            {bars.map(({ key, ...bar }) => (
              <Bar key={key} {...bar} showsGain={isRoomy || !isListed} />
            ))}
          </Fragment>
        ))}
      </div>
    </>
  );
}

import './changes.css';
import type { CSSProperties, ReactNode } from 'react';
import { byCommonness } from '../../../experiment/results/client-summary';
import { measuresOf } from '../../../experiment/setup/groups';
import { type Change, inFigures, toneOf } from '../../../text/claim';
import { percent, points, span } from '../../../text/format';
import { ClassName } from '../../kit/ClassMark';
import { useForm } from '../../panels/form';
import { Panel } from '../../panels/Panel';
import { MOST_NUMBERED_CLASSES } from './matrix';
import { selectCell, useCell } from './selection';
import type { Compared } from './use-comparison';
import { changeOn, namesOf, referenceInWords } from './words';

/** Among many classes, so many of the clearest losses are listed, and of the clearest gains. */
const EXTREMES = 4;
/** How far the bars may reach on one side of zero, in points. Few, so that the scale seldom changes during a drag. */
const REACHES = [5, 10, 20, 40, 60, 80, 100];

/** Where a gain lies along the track. */
type Scale = (gain: number) => number;

function scaleFor(changes: (Change | undefined)[]): Scale {
  const ends = changes.flatMap((change) =>
    change?.interval ? [change.interval.low, change.interval.high] : [],
  );
  const [left, right] = [-1, 1].map(
    (side) => REACHES.find((reach) => ends.every((end) => side * end <= reach)) ?? 100,
  );
  return (gain) => (100 * (gain + left)) / (left + right);
}

/** Clear changes stand outside all others, as the largest are often those of a class with a few test samples. */
function standing(change?: Change): number {
  return (change?.gain ?? 0) + (toneOf(change) ? 1000 * Math.sign(change?.gain ?? 0) : 0);
}

function Bar({ change: { gain, interval }, scale }: { change: Change; scale: Scale }) {
  const between = (from: number, to: number): CSSProperties => ({
    left: `${scale(Math.min(from, to))}%`,
    width: `${Math.abs(scale(to) - scale(from))}%`,
  });
  return (
    <>
      <i className="change-zero" style={between(0, 0)} />
      <i className="change-bar" style={between(0, gain)} />
      {interval && <i className="change-interval" style={between(interval.low, interval.high)} />}
    </>
  );
}

interface RowProps {
  change?: Change;
  scale: Scale;
  isChosen?: boolean;
  children: ReactNode;
}

function Row({ change, scale, isChosen, children }: RowProps) {
  return (
    <tr data-chosen={isChosen || undefined} title={change && inFigures(change)}>
      <th scope="row">{children}</th>
      <td className="change-detail">{percent(change?.before)}</td>
      <td className="change-detail">{percent(change?.after)}</td>
      <td className="change-track" data-tone={toneOf(change)}>
        {change ? <Bar change={change} scale={scale} /> : 'no test samples'}
      </td>
      <td className={`change-gain ${toneOf(change) ?? ''}`}>{points(change?.gain)}</td>
      <td className="change-detail">{change?.interval && span(change.interval)}</td>
    </tr>
  );
}

/** The difference between the two arms, by class, with its paired interval. */
export function ChangesPanel({ comparison, isOld }: Compared) {
  const { pairs, frame } = comparison;
  const { population } = frame;
  const chosen = useCell()?.row;
  const isLarge = useForm('changes') === 'large';
  const groups = measuresOf(population).map((group) => ({
    ...group,
    change: changeOn(pairs, group.classes),
  }));
  const classes = byCommonness(population.trainCounts).map((label) => ({
    label,
    change: changeOn(pairs, [label]),
  }));
  const isMany = classes.length > MOST_NUMBERED_CLASSES;
  if (isMany) classes.sort((a, b) => standing(a.change) - standing(b.change));
  const isCut = isMany && !isLarge;
  const shown = classes.filter(
    ({ label }, at) => !isCut || at < EXTREMES || at >= classes.length - EXTREMES || label === chosen,
  );
  const scale = scaleFor([...shown, ...groups].map(({ change }) => change));
  const which = isCut ? `The clearest changes among ${classes.length} classes` : 'Each class';
  const caption = `${which}, against ${referenceInWords(comparison)}. A thin line is the 95% interval.`;

  return (
    <Panel name="changes" title="Change in accuracy" isOld={isOld} caption={caption}>
      <table className="changes-table" aria-label="Change in accuracy">
        <thead>
          <tr>
            <th scope="col">Class</th>
            <th scope="col" className="change-detail">
              Before
            </th>
            <th scope="col" className="change-detail">
              Now
            </th>
            <th scope="col">
              <span className="visually-hidden">As a bar</span>
            </th>
            <th scope="col" className="change-gain">
              Points
            </th>
            <th scope="col" className="change-detail">
              95% interval
            </th>
          </tr>
        </thead>
        <tbody>
          {shown.map(({ label, change }) => (
            <Row key={label} {...{ change, scale }} isChosen={label === chosen}>
              <button
                type="button"
                aria-pressed={label === chosen}
                onClick={() => selectCell({ row: label, column: label })}
              >
                <ClassName label={label} names={namesOf(population).classes} />
              </button>
            </Row>
          ))}
        </tbody>
        <tfoot>
          {groups.map(({ name, title, change }) => (
            <Row key={name} {...{ change, scale }}>
              {name === 'overall' ? title : `${title} classes`}
            </Row>
          ))}
        </tfoot>
      </table>
    </Panel>
  );
}

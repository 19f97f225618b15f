import { formatCount, signed } from '../../../text/format';
import { ClassName } from '../../kit/ClassMark';
import { classColour } from '../../kit/class-style';
import { BlockKey, Legend } from '../../kit/Legend';
import { Panel } from '../../panels/Panel';
import type { Outcome } from './changes';

const BEFORE_OPACITY = 0.35;

export function CountsPanel({
  classes,
  outcome: { before, after },
}: {
  classes: string[];
  outcome: Outcome;
}) {
  const most = Math.max(...before, ...after);
  const bar = (rows: number, label: number, opacity: number) => (
    <i style={{ width: `${(100 * rows) / most}%`, background: classColour(label), opacity }} />
  );
  return (
    <Panel
      name="own-counts"
      title="Class counts"
      aside={
        <Legend>
          <BlockKey opacity={BEFORE_OPACITY}>before</BlockKey>
          <BlockKey>after</BlockKey>
        </Legend>
      }
      note="Labels move to classes that are rarer on their client."
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <section className="own-scroll" tabIndex={0} aria-label="Counts of all classes">
        <table className="plain-table" aria-label="Class counts">
          <thead>
            <tr>
              <th scope="col">Class</th>
              <td />
              {['Before', 'After', 'Change'].map((title) => (
                <th key={title} scope="col" className="amount">
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {classes.map((name, label) => (
              <tr key={name}>
                <th scope="row">
                  <ClassName label={label} names={classes} most={40} />
                </th>
                <td className="count-bar">
                  {bar(before[label], label, BEFORE_OPACITY)}
                  {bar(after[label], label, 1)}
                </td>
                <td className="amount">{formatCount(before[label])}</td>
                <td className="amount">{formatCount(after[label])}</td>
                <td className="amount">{signed(after[label] - before[label])}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </section>
    </Panel>
  );
}

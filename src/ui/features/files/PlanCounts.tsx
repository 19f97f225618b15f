/** The counts that follow from a plan, and what each class is used as. */
import { sum } from 'd3-array';
import type { ClientPlan, LabelPlan, Plan } from '../../../data/plan';
import { type ClassUse, classCorrection } from '../../../data/planning/corrections';
import { formatCount, shortened } from '../../../text/format';
import { ClassName } from '../../kit/ClassMark';
import { distinctNames } from '../../kit/distinct-names';
import { usePaging } from '../../kit/paging';
import { correct } from './open-files';

const PAGE = 12;
/** With more, each client has only its totals. */
const MOST_CLASSES_ACROSS = 20;

function ClassSelect({ plan, label: { name, into } }: { plan: Plan; label: LabelPlan }) {
  const isRare = plan.classes.some((one) => one.name === name && one.isRare);
  const value: ClassUse =
    into === undefined ? 'drop' : into !== name ? `into ${into}` : isRare ? 'rare' : 'keep';
  return (
    <select
      aria-label={`Use of class ${name}`}
      value={value}
      onChange={(event) => correct(classCorrection(plan, name, event.target.value as ClassUse))}
    >
      <option value="keep">Keep</option>
      <option value="rare">Keep, as rare</option>
      <option value="drop">Drop</option>
      {plan.classes.map(
        (other) =>
          other.name !== name && (
            <option key={other.name} value={`into ${other.name}`}>
              Merge into {shortened(other.name, 30)}
            </option>
          ),
      )}
    </select>
  );
}

export function ClassCounts({ plan }: { plan: Plan }) {
  const { classes, labels, hasOwnTest } = plan;
  const names = classes.map(({ name }) => name);
  const made = classes.flatMap(({ name, count }) =>
    labels.some((one) => one.name === name) ? [] : { name, rows: count, into: name },
  );
  const { shown, more } = usePaging<LabelPlan>([...labels, ...made], PAGE);
  return (
    <div className="plan-table">
      <table className="plain-table" aria-label="Class counts">
        <thead>
          <tr>
            <th scope="col">Class</th>
            <th scope="col" className="amount">
              Training
            </th>
            <th scope="col" className="amount">
              Test
            </th>
            <th scope="col">Use</th>
          </tr>
        </thead>
        <tbody>
          {shown.map((label) => {
            const at = names.indexOf(label.name);
            return (
              <tr key={label.name} data-role={at < 0 ? 'left out' : undefined}>
                <th scope="row" title={label.name}>
                  {at < 0 ? <bdi>{label.name}</bdi> : <ClassName label={at} names={names} most={40} />}
                </th>
                <td className="amount">{at < 0 ? '' : formatCount(classes[at].trainCount)}</td>
                <td className="amount">
                  {at < 0
                    ? ''
                    : classes[at].testCount > 0
                      ? formatCount(classes[at].testCount)
                      : hasOwnTest
                        ? 'none'
                        : 'too few'}
                </td>
                <td>{labels.includes(label) && <ClassSelect plan={plan} label={label} />}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {more}
    </div>
  );
}

export function ClientCounts({ plan: { classes }, clients }: { plan: Plan; clients: ClientPlan[] }) {
  const { shown, more } = usePaging(clients, PAGE);
  const across = classes.length > MOST_CLASSES_ACROSS ? [] : classes;
  const heads = distinctNames(
    across.map(({ name }) => name),
    12,
  );
  const areTested = clients.some(({ test }) => sum(test) > 0);
  const cell = (train: number, test: number) => (
    <>
      {formatCount(train)}
      {areTested && <span className="tested"> + {formatCount(test)}</span>}
    </>
  );
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it may scroll, and holds nothing else to take the focus
    <section className="plan-table" aria-label="Rows by client" tabIndex={0}>
      <table className="plain-table" aria-label="Client counts">
        <caption>
          {areTested
            ? 'Each client has these rows for training + for testing.'
            : 'Each client has these rows.'}
        </caption>
        <thead>
          <tr>
            <th scope="col">Client</th>
            {across.map(({ name }, label) => (
              <th key={name} scope="col" className="amount" title={name}>
                <bdi>{heads[label]}</bdi>
              </th>
            ))}
            <th scope="col" className="amount">
              All
            </th>
          </tr>
        </thead>
        <tbody>
          {shown.map(({ name, train, test }) => (
            <tr key={name}>
              <th scope="row" title={name}>
                <bdi>{name}</bdi>
              </th>
              {across.map((one, label) => (
                <td key={one.name} className="amount">
                  {cell(train[label], test[label])}
                </td>
              ))}
              <td className="amount">{cell(sum(train), sum(test))}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </section>
  );
}

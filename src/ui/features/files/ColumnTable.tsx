import { useState } from 'react';
import { type ColumnPlan, type ColumnUse, columnsAs, type Plan } from '../../../data/plan';
import { capitalised, formatCount, plural } from '../../../text/format';
import { usePaging } from '../../kit/paging';
import type { Preview } from '../../state/files/preview';
import { correct } from './open-files';

const PAGE = 40;
const SHORT = 8;
/** Adds a column of 0 and 1 to those that together are the label. */
const ONE_HOT = 'one-hot';

function usesOf(
  { holdsNumbers, distinct }: ColumnPlan,
  plan: Plan,
): [ColumnUse | typeof ONE_HOT, string, boolean][] {
  const isTrained = plan.use !== 'posteriors';
  const hasFeatures = plan.use === 'table' || columnsAs(plan, 'feature').length > 0 || !isTrained;
  const labelIsFlags = columnsAs(plan, 'label').every((label) => label.distinct <= 2);
  return [
    [
      'numeric',
      { table: 'Feature: numbers', images: 'A pixel', posteriors: 'A class' }[plan.use],
      hasFeatures && holdsNumbers,
    ],
    ['category', 'Feature: categories', plan.use === 'table'],
    ['label', 'Label', true],
    [ONE_HOT, 'Label: one class of it', isTrained && holdsNumbers && distinct <= 2 && labelIsFlags],
    ['client', 'Client', true],
    ['group', 'Group', isTrained],
    ['client and group', 'Client and group', isTrained],
    ['split', 'Split', isTrained],
    ['left out', 'Left out', true],
  ];
}

function UseSelect({ column, plan }: { column: ColumnPlan; plan: Plan }) {
  const { role, type, name, key, distinct, isGroup } = column;
  const labels = columnsAs(plan, 'label').map((label) => label.key);
  const special = isGroup ? 'client and group' : role === 'label' && labels.length > 1 ? ONE_HOT : role;
  const value = role === 'feature' ? type : special;
  const onChange = (use: ColumnUse | typeof ONE_HOT) =>
    correct(
      use === ONE_HOT ? { columns: [...new Set([...labels, key])], use: 'label' } : { columns: [key], use },
    );
  return (
    <select
      aria-label={`Use of ${name}`}
      value={value}
      disabled={distinct === 0}
      onChange={(event) => onChange(event.target.value as ColumnUse)}
    >
      {usesOf(column, plan).map(
        ([use, title, isOffered]) =>
          (isOffered || use === value) && (
            <option key={use} value={use}>
              {title}
            </option>
          ),
      )}
    </select>
  );
}

function noteOn({ role, reason, type, distinct, missing }: ColumnPlan): string {
  const counts = [
    role !== 'left out' && type === 'category' && plural(distinct, 'value'),
    role !== 'left out' && missing > 0 && `${formatCount(missing)} missing`,
  ].filter(Boolean);
  return (
    capitalised(role === 'label' || role === 'feature' ? reason.replace(/^of /, 'by ') : reason) +
    (counts.length > 0 ? ` (${counts.join(', ')})` : '')
  );
}

/** The table on its side, one line for each column, since files are more often wide than a dialog is. */
export function ColumnTable({ preview: { plan, firstCells } }: { preview: Preview }) {
  // The label of a wide table is often its last column. The order is set once, so that no line moves under a correction.
  const [leading] = useState(() =>
    plan.columns.flatMap(({ role, number }) => (role === 'feature' || role === 'left out' ? [] : number)),
  );
  const isLate = ({ number }: ColumnPlan) => Number(!leading.includes(number));
  const ordered =
    plan.columns.length > SHORT ? plan.columns.toSorted((a, b) => isLate(a) - isLate(b)) : plan.columns;
  const { shown, more } = usePaging(ordered, plan.use === 'images' ? SHORT : PAGE);
  return (
    <div className="plan-table">
      <table className="plain-table" aria-label="Columns">
        <thead>
          <tr>
            <th scope="col">Column</th>
            <th scope="col">Use</th>
            <th scope="col">Why</th>
            <th scope="col" colSpan={firstCells[0].length}>
              First rows
            </th>
          </tr>
        </thead>
        <tbody>
          {shown.map((column) => (
            <tr key={column.number} data-role={column.role}>
              <th scope="row" title={column.name}>
                <bdi>{column.name}</bdi>
              </th>
              <td>
                <UseSelect column={column} plan={plan} />
              </td>
              <td className="note">{noteOn(column)}</td>
              {[...firstCells[plan.columns.indexOf(column)].entries()].map(([row, cell]) => (
                <td key={row} className="cell" title={cell}>
                  <bdi>{cell}</bdi>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </div>
  );
}

import type { TablePlan } from '../../../data/tables/table-plan';
import { formatCount } from '../../../text/format';
import { ClassName } from '../../kit/ClassMark';
import { classColour } from '../../kit/class-style';

export function ClassCounts({ classes, hasOwnTest }: Pick<TablePlan, 'classes' | 'hasOwnTest'>) {
  const names = classes.map(({ name }) => name);
  const most = Math.max(...classes.map((one) => one.count));
  return (
    <table className="plain-table" aria-label="Class counts">
      <thead>
        <tr>
          <th scope="col">Class</th>
          <th scope="col" colSpan={2}>
            {hasOwnTest ? 'Training rows' : 'Rows'}
          </th>
          <th scope="col" className="amount">
            {hasOwnTest ? 'Test rows' : 'Held out to test'}
          </th>
        </tr>
      </thead>
      <tbody>
        {classes.map((one, label) => (
          <tr key={one.name}>
            <th scope="row">
              <ClassName label={label} names={names} />
            </th>
            <td className="amount">{formatCount(one.count)}</td>
            <td className="count-bar">
              <i style={{ width: `${(100 * one.count) / most}%`, background: classColour(label) }} />
            </td>
            <td className="amount">
              {one.testCount > 0 ? formatCount(one.testCount) : hasOwnTest ? 'none' : 'too few'}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

import type { Choices } from '../../../experiment/settings/experiment';
import { capitalised, formatCount, plural } from '../../../text/format';
import { usePaging } from '../../kit/paging';
import type { PreviewColumn } from '../../state/files/preview';
import { correct } from './open-files';

const PAGE = 100;
const LISTS = ['include', 'exclude', 'categorical'];

type Use = 'numeric' | 'category' | 'left out';

/** Takes the column off every list of the choices, and puts it on the one that gives it this use. */
export function withUse(choices: Choices, column: PreviewColumn, use: Use): Choices {
  const asFeature = use === 'category' && column.holdsNumbers ? 'categorical' : 'include';
  const target = use === 'left out' ? 'exclude' : asFeature;
  const lists = LISTS.map((list) => {
    const others = ((choices[`data.${list}`] ?? []) as string[]).filter(
      (entry) => entry !== column.key && !column.mentions.includes(entry),
    );
    return [`data.${list}`, list === target ? [...others, column.key] : others];
  });
  return { ...choices, ...Object.fromEntries(lists) };
}

function noteOn({ role, reason, type, distinct, missing }: PreviewColumn): string {
  if (role === 'left out') return capitalised(reason ?? '');
  const notes = [
    type === 'category' && plural(distinct, 'value'),
    missing > 0 && `${formatCount(missing)} missing`,
  ];
  return notes.filter(Boolean).join(', ');
}

interface ColumnsProps {
  columns: PreviewColumn[];
  choices: Choices;
  areOutputs: boolean;
}

function UseSelect({
  column,
  choices,
  areOutputs,
}: Omit<ColumnsProps, 'columns'> & { column: PreviewColumn }) {
  const { role, type, name, holdsNumbers, distinct } = column;
  if (role === 'label' || role === 'client') return <b>{capitalised(role)}</b>;
  return (
    <select
      aria-label={`Use of ${name}`}
      value={role === 'feature' ? type : role}
      disabled={distinct === 0}
      onChange={(event) => correct(withUse(choices, column, event.target.value as Use))}
    >
      {holdsNumbers && <option value="numeric">{areOutputs ? 'A class' : 'Numbers'}</option>}
      {!areOutputs && <option value="category">Categories</option>}
      <option value="left out">Left out</option>
    </select>
  );
}

/** The table on its side, one line for each column, since files are more often wide than a dialog is. */
export function ColumnTable({ columns, ...shared }: ColumnsProps) {
  const { shown, more } = usePaging(columns, PAGE);
  return (
    <div className="column-table">
      <table className="plain-table" aria-label="Columns">
        <thead>
          <tr>
            <th scope="col">Column</th>
            <th scope="col">Use</th>
            <th scope="col" colSpan={columns[0].firstCells.length}>
              First rows
            </th>
            <th scope="col">Note</th>
          </tr>
        </thead>
        <tbody>
          {shown.map((column) => (
            <tr key={column.number} data-role={column.role}>
              <th scope="row" title={column.name}>
                <bdi>{column.name}</bdi>
              </th>
              <td>
                <UseSelect column={column} {...shared} />
              </td>
              {[...column.firstCells.entries()].map(([row, cell]) => (
                <td key={row} className="cell" title={cell}>
                  <bdi>{cell}</bdi>
                </td>
              ))}
              <td className="note">{noteOn(column)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </div>
  );
}

import { fixed } from '../../../text/format';
import { ClassName } from '../../kit/ClassMark';
import { download } from '../../kit/download';
import { usePaging } from '../../kit/paging';
import { Panel } from '../../panels/Panel';
import { setView } from '../../state/actions';
import { changesCsv, type Outcome, rowName } from './changes';
import type { Outputs } from './use-outputs';

const PAGE = 40;

interface ChangeListProps {
  outputs: Outputs;
  outcome: Outcome;
  selectedRow: number;
}

function saveCsv(outputs: Outputs, { changes, tau }: Outcome): void {
  download(`${outputs.file.name.replace(/\.\w+$/, '')}-changed-tau-${tau}.csv`, changesCsv(changes, outputs));
}

export function ChangeList({ outputs, outcome, selectedRow }: ChangeListProps) {
  const { clients, classes } = outputs;
  const { changes } = outcome;
  const { shown, more } = usePaging(changes, PAGE);
  return (
    <Panel
      name="own-changes"
      title="Changed labels"
      note={changes.length > 0 ? 'The highest chance ρ first.' : 'None at this τ.'}
      aside={
        <button type="button" onClick={() => saveCsv(outputs, outcome)}>
          Save as CSV
        </button>
      }
    >
      <div className="own-scroll" hidden={changes.length === 0}>
        <table className="plain-table" aria-label="Changed labels">
          <thead>
            <tr>
              <th scope="col">Row</th>
              {clients.length > 1 && <th scope="col">Client</th>}
              <th scope="col">From</th>
              <th scope="col">To</th>
              <th scope="col" className="amount">
                ρ
              </th>
            </tr>
          </thead>
          <tbody>
            {shown.map(({ row, client, from, to, rate }) => (
              <tr key={row} aria-current={row === selectedRow || undefined}>
                <th scope="row">
                  <button
                    type="button"
                    aria-label={`Explain row ${rowName(outputs, row)}`}
                    onClick={() => setView({ ownClient: client, ownRow: row })}
                  >
                    {rowName(outputs, row)}
                  </button>
                </th>
                {clients.length > 1 && (
                  <td className="own-client" title={clients[client].name}>
                    <bdi>{clients[client].name}</bdi>
                  </td>
                )}
                <td>
                  <ClassName label={from} names={classes} />
                </td>
                <td>
                  <ClassName label={to} names={classes} />
                </td>
                <td className="amount">{fixed(rate, 2)}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {more}
      </div>
    </Panel>
  );
}

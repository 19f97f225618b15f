import { NO_TEST_FILE } from '../../../data/roles';
import type { TablePart } from '../../../data/tables/table';
import type { Choices } from '../../../experiment/settings/experiment';
import { formatCount } from '../../../text/format';
import { usePaging } from '../../kit/paging';
import { correct } from './open-files';

const PAGE = 10;

interface FileRolesProps {
  parts: TablePart[];
  choices: Choices;
  areClients: boolean;
}

/** What each of several files is used for. */
export function FileRoles({ parts, choices, areClients }: FileRolesProps) {
  const { shown, more } = usePaging(
    parts.toSorted((a, b) => a.name.localeCompare(b.name)),
    PAGE,
  );
  const training = parts.filter(({ isTest }) => !isTest);
  const toggle = (changed: TablePart) => {
    const tests = parts.filter((part) => part.isTest !== (part === changed)).map(({ name }) => name);
    correct({ ...choices, 'data.test': tests.length > 0 ? tests : [NO_TEST_FILE] });
  };
  return (
    <div className="file-roles">
      <table className="plain-table" aria-label="Files">
        <thead>
          <tr>
            <th scope="col">File</th>
            <th scope="col" className="amount">
              Rows
            </th>
            <th scope="col">Use</th>
          </tr>
        </thead>
        <tbody>
          {shown.map((part) => (
            <tr key={part.name}>
              <th scope="row" title={part.name}>
                <bdi>{part.name}</bdi>
              </th>
              <td className="amount">{formatCount(part.end - part.start)}</td>
              <td>
                <select
                  aria-label={`Use of ${part.name}`}
                  value={part.isTest ? 'test' : 'train'}
                  onChange={() => toggle(part)}
                >
                  <option value="train">{areClients ? 'A client' : 'Training'}</option>
                  <option value="test" disabled={training.length === 1 && !part.isTest}>
                    Testing
                  </option>
                </select>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </div>
  );
}

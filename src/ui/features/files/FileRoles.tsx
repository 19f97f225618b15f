import type { FilePlan, FileRole, Plan } from '../../../data/plan';
import { capitalised, formatCount } from '../../../text/format';
import { usePaging } from '../../kit/paging';
import { correct } from './open-files';

const PAGE = 10;

function noteOn({ role, client, reason, isSetAside }: FilePlan): string {
  if (isSetAside) return `Set aside: ${reason}`;
  return client && role === 'train' ? `Client “${client}”: ${reason}` : capitalised(reason);
}

/** What each of several files, or folders of pictures, is used for. */
export function FileRoles({ plan: { files, use } }: { plan: Plan }) {
  const { shown, more } = usePaging(files, PAGE);
  const areClients = files.some(({ client }) => client);
  return (
    <div className="plan-table">
      <table className="plain-table" aria-label="Files">
        <thead>
          <tr>
            <th scope="col">{use === 'images' ? 'File or folder' : 'File'}</th>
            <th scope="col">Use</th>
            <th scope="col">Why</th>
            <th scope="col" className="amount">
              {use === 'images' ? 'Samples' : 'Rows'}
            </th>
          </tr>
        </thead>
        <tbody>
          {shown.map((file) => (
            <tr key={file.name} data-role={file.isSetAside ? 'left out' : file.role}>
              <th scope="row" title={file.name}>
                <bdi>{file.name}</bdi>
              </th>
              <td>
                <select
                  aria-label={`Use of ${file.name}`}
                  value={file.role}
                  onChange={(event) => correct({ files: [file.name], role: event.target.value as FileRole })}
                >
                  <option value="train">
                    {areClients ? 'A client' : use === 'posteriors' ? 'Outputs' : 'Training'}
                  </option>
                  {use !== 'posteriors' && <option value="test">Testing</option>}
                  <option value="labels">Labels or names</option>
                  <option value="left out">Left out</option>
                </select>
              </td>
              <td className="note">{noteOn(file)}</td>
              <td className="amount">{file.rows === undefined ? '' : formatCount(file.rows)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </div>
  );
}

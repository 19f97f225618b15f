import './preview.css';
import { indices } from '../../../math/arrays';
import { formatCount, plural, shortened } from '../../../text/format';
import { Thumbnail } from '../../kit/Thumbnail';
import type { PreviewColumn } from '../../state/files/preview';
import { ClassCounts } from './ClassCounts';
import { ColumnTable } from './ColumnTable';
import { FileRoles } from './FileRoles';
import { acceptDraft, close, correct } from './open-files';
import type { Draft } from './opening';
import { Questions } from './Questions';
import { ReadingOptions } from './ReadingOptions';

const ACCEPT = {
  table: 'Train on this table',
  images: 'Train on these images',
  posteriors: 'Re-label these outputs',
};

function RoleSelect({ draft, part, title }: { draft: Draft; part: 'label' | 'client'; title: string }) {
  const { choices } = draft.file;
  const columns = draft.preview.plan?.columns ?? [];
  const holder = (role: PreviewColumn['role']) => columns.find((column) => column.role === role)?.key;
  const [path, otherPath] = part === 'label' ? ['data.label', 'data.client'] : ['data.client', 'data.label'];
  const onChange = (key: string) =>
    // A column has one part to play, so the other is guessed anew.
    correct({ ...choices, [path]: key, ...(choices[otherPath] === key && { [otherPath]: '' }) });
  const { layout, use } = draft.preview;
  const hasSites = new Set(layout?.parts?.flatMap(({ site }) => site || [])).size > 1;
  const value = (draft.isCurrent ? undefined : (choices[path] as string)) || holder(part);
  return (
    <label className="preview-field">
      {title}
      <select
        value={value ?? (part === 'client' && hasSites && choices[path] !== 'none' ? '' : 'none')}
        onChange={(event) => onChange(event.target.value)}
      >
        {part === 'client' && hasSites && <option value="">None: a client for each file</option>}
        {part === 'client' && (
          <option value="none">None: {use === 'posteriors' ? 'one client' : 'deal rows at random'}</option>
        )}
        {part === 'label' && !value && <option value="none">Choose…</option>}
        {columns.map(({ key, name }) => (
          <option key={key} value={key}>
            {shortened(name, 60)}
          </option>
        ))}
      </select>
    </label>
  );
}

function describe({ preview: { layout, summary, plan, use } }: Draft): string {
  const features = plan?.columns.filter(({ role }) => role === 'feature').length ?? 0;
  return [
    summary,
    plan &&
      use === 'table' &&
      `${formatCount(features)} of ${plural(plan.columns.length, 'column')} used as features`,
    plan?.clients && plural(plan.clients.length, 'client'),
    layout &&
      (layout.isTyped
        ? layout.format
        : `${layout.format}, ${layout.hasHeader ? 'with' : 'without'} a header`),
  ]
    .filter(Boolean)
    .join(' · ');
}

export function TablePreview({ draft }: { draft: Draft }) {
  const { file, preview, isCurrent } = draft;
  const { plan, layout, problems, notices, use, image, firstImages } = preview;
  const areOutputs = use === 'posteriors';
  const isTable = use === 'table';
  return (
    <>
      <div className="open-body preview">
        <p className="preview-summary" role="status">
          {describe(draft)}
        </p>
        {problems.length > 0 && (
          <p className="open-problem" role="alert">
            {problems.slice(0, 3).join('\n')}
          </p>
        )}
        <Questions draft={draft} />
        <div className="preview-fields">
          {plan && <RoleSelect draft={draft} part="label" title="Label column" />}
          {plan && <RoleSelect draft={draft} part="client" title="Client column" />}
          <ReadingOptions choices={file.choices} preview={preview} />
        </div>
        <div className="preview-panes">
          {image && firstImages ? (
            <div className="preview-images" role="img" aria-label="The first rows, as images">
              {indices(firstImages.count).map((row) => (
                <Thumbnail key={row} samples={firstImages} shape={image} row={row} />
              ))}
            </div>
          ) : (
            plan && <ColumnTable columns={plan.columns} choices={file.choices} areOutputs={areOutputs} />
          )}
          <div className="preview-aside">
            {layout?.parts && !areOutputs && (
              <FileRoles
                parts={layout.parts}
                choices={file.choices}
                areClients={!!plan?.clients && !plan.columns.some(({ role }) => role === 'client')}
              />
            )}
            {plan && plan.classes.length > 0 && !areOutputs && <ClassCounts {...plan} />}
            {notices.length > 0 && (
              <section>
                <h3>What the reader did</h3>
                <ul aria-label="What the reader did">
                  {[...new Set(notices)].map((notice) => (
                    <li key={notice}>{notice}</li>
                  ))}
                </ul>
              </section>
            )}
          </div>
        </div>
      </div>
      <div className="open-foot button-row">
        <button type="button" onClick={() => correct(file.choices, isTable ? 'posteriors' : 'table')}>
          {isTable ? 'Read as model outputs' : 'Read as a table to train on'}
        </button>
        {Object.keys(file.choices).length > 0 && (
          <button type="button" onClick={() => correct({})}>
            Undo corrections
          </button>
        )}
        <span />
        <button type="button" onClick={close}>
          Cancel
        </button>
        <button
          type="button"
          className="primary"
          disabled={!isCurrent || problems.length > 0}
          onClick={acceptDraft}
        >
          {ACCEPT[use]}
        </button>
      </div>
    </>
  );
}

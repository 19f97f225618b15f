import './preview.css';
import { resolve } from '../../../experiment/settings/schema';
import { formatCount, plural, shortened } from '../../../text/format';
import type { PreviewColumn } from '../../state/files/preview';
import { ClassCounts } from './ClassCounts';
import { ColumnTable } from './ColumnTable';
import { acceptDraft, close, correct } from './open-files';
import type { Draft } from './opening';
import { ReadingOptions } from './ReadingOptions';

function RoleSelect({ draft, part, title }: { draft: Draft; part: 'label' | 'client'; title: string }) {
  const { choices } = draft.file;
  const columns = draft.preview.plan?.columns ?? [];
  const holder = (role: PreviewColumn['role']) => columns.find((column) => column.role === role)?.key;
  const [path, otherPath] = part === 'label' ? ['data.label', 'data.client'] : ['data.client', 'data.label'];
  const onChange = (key: string) =>
    // A column has one part to play, so the other is guessed anew.
    correct({ ...choices, [path]: key, ...(choices[otherPath] === key && { [otherPath]: '' }) });
  const value = (draft.isCurrent ? undefined : (choices[path] as string)) || holder(part);
  return (
    <label className="preview-field">
      {title}
      <select value={value ?? 'none'} onChange={(event) => onChange(event.target.value)}>
        {part === 'client' && <option value="none">None: deal rows at random</option>}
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

function describe({ preview: { layout, summary, plan } }: Draft): string {
  const features = plan?.columns.filter(({ role }) => role === 'feature').length ?? 0;
  return [
    summary,
    plan && `${formatCount(features)} of ${plural(plan.columns.length, 'column')} used as features`,
    plan?.clients && plural(plan.clients.length, 'client'),
    layout && `${layout.format}, ${layout.hasHeader ? 'with' : 'without'} a header`,
  ]
    .filter(Boolean)
    .join(' · ');
}

export function TablePreview({ draft }: { draft: Draft }) {
  const { file, preview, isCurrent } = draft;
  const { plan, problems, notices, use } = preview;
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
        <div className="preview-fields">
          {plan && <RoleSelect draft={draft} part="label" title="Label column" />}
          {plan && <RoleSelect draft={draft} part="client" title="Client column" />}
          <ReadingOptions choices={file.choices} preview={preview} />
        </div>
        <div className="preview-panes">
          {plan && <ColumnTable columns={plan.columns} choices={file.choices} />}
          <div className="preview-aside">
            {plan && plan.classes.length > 0 && (
              <ClassCounts classes={plan.classes} testShare={resolve(file.choices).data.testShare} />
            )}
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
          {isTable ? 'Train on this table' : 'Re-label these outputs'}
        </button>
      </div>
    </>
  );
}

import './preview.css';
import { sum } from 'd3-array';
import { columnsAs, type Plan, type Question } from '../../../data/plan';
import { summaryOf } from '../../../data/planning/words';
import { PLAN_PATHS, planChoices } from '../../../experiment/settings/data-table';
import { indices } from '../../../math/arrays';
import { formatCount, plural, shortened } from '../../../text/format';
import { Thumbnail } from '../../kit/Thumbnail';
import type { Preview } from '../../state/files/preview';
import { ColumnTable } from './ColumnTable';
import { FileRoles } from './FileRoles';
import { acceptDraft, close, correct, guessAgain } from './open-files';
import type { Draft } from './opening';
import { ClassCounts, ClientCounts } from './PlanCounts';
import { ReadingOptions } from './ReadingOptions';

const ACCEPT = {
  table: 'Train on this table',
  images: 'Train on these images',
  posteriors: 'Re-label these outputs',
};

function describe({ plan, layout }: Preview): string {
  if (plan.rows === 0) return '';
  const [train, test] = (['trainCount', 'testCount'] as const).map((side) =>
    formatCount(sum(plan.classes, (one) => one[side])),
  );
  return [
    summaryOf(plan),
    plan.use !== 'posteriors' && plan.classes.length > 0 && `${train} to train on and ${test} to test on`,
    plan.use === 'table' && plural(columnsAs(plan, 'feature').length, 'feature'),
    plan.clients && plural(plan.clients.length, 'client'),
    plan.groups && plural(plan.groups, 'group'),
    layout &&
      (layout.isTyped
        ? layout.format
        : `${layout.format}, ${layout.hasHeader ? 'with' : 'without'} a header`),
  ]
    .filter(Boolean)
    .join(' · ');
}

/** What the reader cannot settle by itself, each with the click that settles it. */
function Questions({ questions }: { questions: Question[] }) {
  if (questions.length === 0) return null;
  return (
    <ul className="preview-questions" aria-label="Questions">
      {questions.map(({ text, answers }) => (
        <li key={text} className="open-problem">
          <p>{text}</p>
          {answers.map(({ title, correction }) => (
            <button key={title} type="button" onClick={() => correct(correction)}>
              {shortened(title, 40)}
            </button>
          ))}
        </li>
      ))}
    </ul>
  );
}

function Notices({ notices }: Pick<Plan, 'notices'>) {
  if (notices.length === 0) return null;
  return (
    <section>
      <h3>What the reader did</h3>
      <ul aria-label="What the reader did">
        {[...new Set(notices)].map((notice) => (
          <li key={notice}>{notice}</li>
        ))}
      </ul>
    </section>
  );
}

export function PlanView({ draft: { preview, pending } }: { draft: Draft }) {
  const { plan, images, layout } = preview;
  const { problems, use } = plan;
  const settings = pending ?? preview.settings;
  const isCorrected = Object.keys(planChoices({ ...settings, reading: undefined })).some((path) =>
    PLAN_PATHS.includes(path),
  );
  const arePixelRows = use === 'images' && plan.columns.some(({ role }) => role === 'feature');
  return (
    <>
      <div className="open-body preview">
        <p className="preview-summary" role="status">
          {describe(preview)}
        </p>
        {problems.length > 0 && (
          <p className="open-problem" role="alert">
            {problems.slice(0, 3).join('\n')}
          </p>
        )}
        <Questions questions={plan.questions} />
        <div className="preview-panes">
          <div className="preview-roles">
            {images && (
              <div
                className="preview-images"
                role="img"
                aria-label="Some of the images, as the model gets them"
              >
                {indices(images.samples.count).map((row) => (
                  <Thumbnail key={row} samples={images.samples} shape={images.image} row={row} />
                ))}
              </div>
            )}
            {plan.files.length > 1 && <FileRoles plan={plan} />}
            {plan.columns.length > 0 && <ColumnTable preview={preview} />}
            <ReadingOptions settings={settings} preview={preview} />
          </div>
          <div className="preview-aside">
            {plan.labels.length > 0 && <ClassCounts plan={plan} />}
            {plan.clients && <ClientCounts plan={plan} clients={plan.clients} />}
            <Notices notices={plan.notices} />
          </div>
        </div>
      </div>
      <div className="open-foot button-row">
        {(use !== 'images' || arePixelRows) && (layout || use === 'posteriors') && (
          <button type="button" onClick={() => correct({ readAs: use === 'table' ? 'posteriors' : 'table' })}>
            {use === 'table' ? 'Read as model outputs' : 'Read as a table to train on'}
          </button>
        )}
        {isCorrected && (
          <button type="button" onClick={guessAgain}>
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
          disabled={!!pending || problems.length > 0}
          onClick={acceptDraft}
        >
          {ACCEPT[use]}
        </button>
      </div>
    </>
  );
}

/** What the reader cannot settle by itself, each with the click that settles it. */
import { listed, shortened } from '../../../text/format';
import type { PreviewColumn } from '../../state/files/preview';
import { withUse } from './ColumnTable';
import { correct } from './open-files';
import type { Draft } from './opening';

const VALUES_SHOWN = 3;

function LabelChoice({ column, draft }: { column: PreviewColumn; draft: Draft }) {
  const values = column.examples.slice(0, VALUES_SHOWN).map((value) => shortened(value, 12));
  return (
    <button type="button" onClick={() => correct({ ...draft.file.choices, 'data.label': column.key })}>
      <bdi>{shortened(column.name, 30)}</bdi>{' '}
      <small>
        {values.join(', ')}
        {column.distinct > values.length && ', …'}
      </small>
    </button>
  );
}

export function Questions({ draft }: { draft: Draft }) {
  const { plan, image, use } = draft.preview;
  if (!plan) return null;
  const { choices } = draft.file;
  const label = plan.columns.find(({ role }) => role === 'label');
  const rival = plan.columns[plan.rivalLabel ?? -1];
  const leaks = plan.leaks.map((at) => plan.columns[at]);
  const leaveOut = () => correct(leaks.reduce((all, column) => withUse(all, column, 'left out'), choices));
  return (
    <>
      {label && rival && (
        <section className="open-problem preview-question" aria-label="Which column is the label?">
          <p>
            <b>Which column is the label?</b> Two could be. Unless you choose, it is the first.
          </p>
          <LabelChoice column={label} draft={draft} />
          <LabelChoice column={rival} draft={draft} />
        </section>
      )}
      {leaks.length > 0 && (
        <section className="open-problem preview-question" aria-label="Features that give the label away">
          <p>
            <b>
              The label can be read from{' '}
              {listed(
                leaks.map(({ name }) => shortened(name, 30)),
                5,
              )}
              .
            </b>{' '}
            A model would copy it, and have nothing to learn.
          </p>
          <button type="button" onClick={leaveOut}>
            Leave {leaks.length > 1 ? 'them' : 'it'} out
          </button>
        </section>
      )}
      {image && use === 'table' && (
        <section className="open-problem preview-question" aria-label="Rows of pixels">
          <p>
            <b>Each row looks like an image</b> of {image.width} × {image.height} pixels.
          </p>
          <button type="button" onClick={() => correct(choices, 'images')}>
            Read as images
          </button>
        </section>
      )}
    </>
  );
}

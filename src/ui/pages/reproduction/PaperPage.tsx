import '../../kit/results.css';
import './paper.css';
import { shownGain } from '../../../experiment/grid/summary';
import { judgeClaims, tallyOf } from '../../../experiment/reproduction/claims';
import {
  publishedComparison,
  recordedExhibits,
  recordedHardware,
} from '../../../experiment/reproduction/recorded';
import { type GainRow, GainsPanel } from '../../panels/gains/GainsPanel';
import { ExhibitTable } from './ExhibitTable';

const EXHIBITS = recordedExhibits();
const CLAIMS = judgeClaims(EXHIBITS);

/** The runs whose setting the paper has too. */
const PLOTTED: GainRow[] = EXHIBITS.filter(
  ({ id }) => !['level', 'tau', 'ablations', 'rivals'].includes(id),
).flatMap(({ title, measure, entries }) =>
  entries
    .filter(({ paper }) => paper)
    .map((entry) => ({
      label: entry.title,
      section: title,
      cells: ([measure, 'overall'] as const).map((name) => {
        const published = publishedComparison(entry, name);
        return { ours: entry.ours.measures[name], published: published && shownGain(published).mean };
      }),
    })),
);

export default function PaperPage() {
  const [first] = CLAIMS;
  return (
    <div className="article reproduction">
      <h2>Do the paper's claims hold?</h2>
      <p className="reproduction-verdict">
        {tallyOf(CLAIMS)} The paper's headline is that {first.claim}. {first.why}
      </p>
      <GainsPanel
        name="reproduction"
        title="Our gains beside the paper's"
        note={
          <>
            <span className="recorded">Recorded</span> These are saved results of the commands under the
            tables below ({recordedHardware()}), on far smaller networks than the paper's.
          </>
        }
        columns={['Rare classes', 'Overall, the mean over classes']}
        rows={PLOTTED}
      />
      <h3>Claim by claim</h3>
      <dl className="claims">
        {CLAIMS.map(({ claim, finding, why }) => (
          <div key={claim}>
            <dt>{claim}</dt>
            <dd>
              <b>{finding}.</b> {why}
            </dd>
          </div>
        ))}
      </dl>
      <p>
        Each pair below reads baseline → treated, after the last round, as the mean of three seeds unless its
        table says one. A gain has a colour only if its 95% interval leaves out zero: over seeds, or over test
        rows for one seed. To run a row here, open its settings and drop the full data set on the page.
      </p>
      {EXHIBITS.map((exhibit) => (
        <ExhibitTable key={exhibit.id} {...exhibit} />
      ))}
    </div>
  );
}

import '../../kit/results.css';
import './paper.css';
import { type Comparison, formatSpread } from '../../../experiment/grid/summary';
import {
  commandOf,
  dataOf,
  publishedComparison,
  type RecordedEntry,
  type RecordedExhibit,
  recordedExhibits,
  recordedHardware,
} from '../../../experiment/reproduction/recorded';
import { readLink, writeLink } from '../../../experiment/settings/link';
import { formatCount } from '../../../text/format';
import { ResultsHead } from '../../kit/ResultsHead';
import { ScrollArea } from '../../kit/ScrollArea';

function Change({ comparison }: { comparison?: Comparison }) {
  const mean = (part: 'baseline' | 'branch') =>
    comparison && formatSpread({ ...comparison[part], deviation: null });
  return (
    <>
      <td>{comparison && `${mean('baseline')} → ${mean('branch')}`}</td>
      <td>{comparison && formatSpread(comparison.gain, { signed: true })}</td>
    </>
  );
}

/** The oracle is no setting of the Lab, so it opens in Compare. */
function rerunLink({ grid, ours }: RecordedEntry): string | undefined {
  if (!ours) return undefined;
  const { choices } = readLink(ours.settings);
  const isOracle = ours.rule === 'oracle';
  const branch = isOracle
    ? {}
    : { 'relabel.rule': ours.rule, ...(ours.tau !== null && { 'relabel.tau': ours.tau }) };
  const view = { page: 'compare', algorithms: 'fedavg', branches: 'oracle' };
  return `#${writeLink({ choices: { ...choices, ...branch, 'data.file': dataOf(grid).name } as typeof choices, view: isOracle ? view : {} })}`;
}

function ExhibitTable({ title, note, measure, entries, grids }: RecordedExhibit) {
  const measures = [measure, 'overall'] as const;
  return (
    <section className="exhibit">
      <h3>{title}</h3>
      <p>{note}</p>
      <ScrollArea label={title}>
        <table className="results">
          <ResultsHead
            first="Run"
            measures={measures}
            each={['Paper', 'its gain', 'Ours, recorded', 'our gain']}
            last={['Labels changed', 'Seeds', 'Settings']}
          />
          <tbody>
            {entries.map((entry) => (
              <tr key={entry.title}>
                <th scope="row">{entry.title}</th>
                {measures.flatMap((name) => [
                  <Change key={`paper ${name}`} comparison={publishedComparison(entry, name)} />,
                  <Change key={`ours ${name}`} comparison={entry.ours?.measures[name]} />,
                ])}
                <td>{entry.ours && formatCount(Math.round(entry.ours.relabelled.mean))}</td>
                <td>{entry.ours?.seeds.length ?? 'not run'}</td>
                <td>
                  {entry.ours && (
                    <a href={rerunLink(entry)} aria-label={`Run again: ${entry.title}`}>
                      Run again
                    </a>
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </ScrollArea>
      <ul className="footnotes">
        {grids.map((grid) => (
          <li key={grid}>
            <code>{commandOf(grid)}</code>
          </li>
        ))}
      </ul>
    </section>
  );
}

export default function PaperPage() {
  return (
    <div className="article">
      <h2>Do the paper's claims hold?</h2>
      <p>
        <span className="recorded">Recorded</span> Unlike the rest of this app, these figures were not
        computed just now. They are saved results of the command under each table ({recordedHardware()}),
        beside the figures that the paper prints. Each pair reads baseline → FedReLa after the last round,
        with τ = 5 unless it says otherwise; ± is the standard deviation over seeds. To run a row again you
        need the full data set on your machine.
      </p>
      {recordedExhibits().map((exhibit) => (
        <ExhibitTable key={exhibit.id} {...exhibit} />
      ))}
    </div>
  );
}

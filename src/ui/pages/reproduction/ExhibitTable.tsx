import { Fragment } from 'react';
import { formatEnds } from '../../../experiment/grid/summary';
import {
  commandOf,
  dataOf,
  publishedComparison,
  type RecordedEntry,
  type RecordedExhibit,
} from '../../../experiment/reproduction/recorded';
import { readLink, writeLink } from '../../../experiment/settings/link';
import { formatCount } from '../../../text/format';
import { ScrollArea } from '../../kit/ScrollArea';
import { GainFigure } from '../../panels/gains/GainFigure';

const COLUMNS = ['Paper', 'Ours', 'Our gain', 'Last ten rounds'];

/** The oracle is no setting of the Lab, so it opens in Compare. */
function settingsLink({ grid, ours: { settings, rule, tau, remedy } }: RecordedEntry): string {
  const choices = { ...readLink(settings).choices, 'data.file': dataOf(grid).name };
  if (rule === 'oracle')
    return `#${writeLink({ choices, view: { page: 'compare', algorithms: 'fedavg', branches: 'oracle' } })}`;
  const arm = {
    'relabel.rule': rule,
    ...(tau !== null && { 'relabel.tau': tau }),
    'remedy.name': remedy ?? 'none',
  };
  return `#${writeLink({ choices: { ...choices, ...arm }, view: {} })}`;
}

export function ExhibitTable({ title, note, measure, entries, grids }: RecordedExhibit) {
  const measures = [measure, 'overall'] as const;
  const tall = (text: string) => (
    <th key={text} rowSpan={2} scope="col">
      {text}
    </th>
  );
  return (
    <section className="exhibit">
      <h3>{title}</h3>
      <p>{note}</p>
      <ScrollArea label={title}>
        <table className="results">
          <thead>
            <tr>
              {tall('Run')}
              {[measure === 'tail' ? 'Tail classes, %' : 'Rare classes, %', 'Overall, %'].map((text) => (
                <th key={text} colSpan={COLUMNS.length} scope="colgroup" className="group">
                  {text}
                </th>
              ))}
              {['Labels changed', 'Settings'].map(tall)}
            </tr>
            <tr>
              {measures.flatMap((name) =>
                COLUMNS.map((text) => (
                  <th key={name + text} scope="col">
                    {text}
                  </th>
                )),
              )}
            </tr>
          </thead>
          <tbody>
            {entries.map((entry) => (
              <tr key={entry.title}>
                <th scope="row">{entry.title}</th>
                {measures.map((name) => (
                  <Fragment key={name}>
                    <td>{formatEnds(publishedComparison(entry, name))}</td>
                    <td>{formatEnds(entry.ours.measures[name])}</td>
                    <td>
                      <GainFigure compared={entry.ours.measures[name]} />
                    </td>
                    <td>{formatEnds(entry.lastTen.measures[name])}</td>
                  </Fragment>
                ))}
                <td>{formatCount(Math.round(entry.ours.relabelled.mean))}</td>
                <td>
                  <a href={settingsLink(entry)} aria-label={`Open the settings: ${entry.title}`}>
                    Open
                  </a>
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

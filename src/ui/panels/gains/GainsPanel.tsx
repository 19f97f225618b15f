/** Gains with their spread: a row for each thing compared, and a column for each measure. */
import './gains.css';
import { Fragment, type ReactNode } from 'react';
import { type PairedComparison, shownGain } from '../../../experiment/grid/summary';
import { VERDICT_NAMES } from '../../../experiment/results/outcome';
import { points, span } from '../../../text/format';
import { Key, Legend } from '../../kit/Legend';
import { Panel } from '../Panel';
import { Axis, Diamond, GainStrip, scaleFor } from './GainStrip';

export interface GainCell {
  /** Missing until it has been run. */
  ours?: PairedComparison;
  /** The paper's gain. */
  published?: number;
}

export interface GainRow {
  label: string;
  /** A heading, shown where it differs from that of the row before. */
  section?: string;
  /** Indented, as a variant of the row above. */
  isMinor?: boolean;
  /** By column. */
  cells: GainCell[];
}

interface GainsPanelProps {
  name: string;
  title: string;
  note?: ReactNode;
  /** What each column measures, such as "Rare classes". */
  columns: string[];
  rows: GainRow[];
}

function Keys({ cells }: { cells: GainCell[] }) {
  const seeds = new Set(cells.flatMap(({ ours }) => (ours ? [ours.gains.length > 1] : [])));
  const over = !seeds.has(false) ? ' over seeds' : seeds.has(true) ? '' : ' over test rows';
  const areRowsFew = cells.some(({ ours }) => ours?.verdict === 'too-few');
  const mean = (tone: string) => (
    <g className={`mean ${tone}`}>
      <path d="M0 6H20" />
      <circle cx={10} cy={6} r={4} />
    </g>
  );
  return (
    <Legend>
      <Key narrow swatch={<circle className="seed" cx={10} cy={6} r={2.5} />}>
        One seed
      </Key>
      <Key swatch={mean('gain')}>Mean, 95% interval{over}</Key>
      <Key swatch={mean('unclear')}>Cannot tell{areRowsFew && ', or too few test rows'}</Key>
      {cells.some(({ published }) => published !== undefined) && (
        <Key narrow swatch={<Diamond x={10} y={6} />}>
          The paper
        </Key>
      )}
    </Legend>
  );
}

function Value({ ours, published }: GainCell) {
  const details = [
    ours?.interval && `95% interval ${span(ours.interval)}`,
    ours ? VERDICT_NAMES[ours.verdict] : 'not run yet',
    published !== undefined && `the paper has ${points(published)}`,
  ];
  const told = details.filter(Boolean).join('; ');
  return (
    <span className={`value ${ours?.verdict ?? 'unclear'}`} title={told}>
      {ours && points(shownGain(ours).mean)}
      <span className="visually-hidden"> ({told})</span>
    </span>
  );
}

export function GainsPanel({ name, title, note, columns, rows }: GainsPanelProps) {
  const scales = columns.map((_, column) => scaleFor(rows.map(({ cells }) => cells[column] ?? {})));
  return (
    <Panel name={name} title={title} note={note} isOld={false}>
      <div className="gains-plot">
        <table aria-label={`${title}: gains in points`}>
          <thead>
            <tr>
              <td />
              {columns.map((column) => (
                <th key={column} scope="col">
                  {column}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(({ label, section, isMinor, cells }, at) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: labels repeat, and rows hold no state
              <Fragment key={at}>
                {section && section !== rows[at - 1]?.section && (
                  <tr className="section">
                    <th colSpan={columns.length + 1} scope="rowgroup">
                      {section}
                    </th>
                  </tr>
                )}
                <tr className={isMinor ? 'minor' : undefined}>
                  <th scope="row">{label}</th>
                  {columns.map((column, index) => (
                    <td key={column}>
                      <GainStrip {...cells[index]} scale={scales[index]} />
                      <Value {...cells[index]} />
                    </td>
                  ))}
                </tr>
              </Fragment>
            ))}
          </tbody>
          <tfoot aria-hidden="true">
            <tr>
              <td />
              {columns.map((column, index) => (
                <td key={column}>
                  <Axis scale={scales[index]} title="Gain in accuracy, points" />
                </td>
              ))}
            </tr>
          </tfoot>
        </table>
        <Keys cells={rows.flatMap(({ cells }) => cells)} />
      </div>
    </Panel>
  );
}

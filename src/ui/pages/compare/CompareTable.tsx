import { Fragment } from 'react';
import type { Cell } from '../../../experiment/grid/cells';
import { type ArmSummary, COSTS, formatEnds, measureTitle } from '../../../experiment/grid/summary';
import { methodName } from '../../../experiment/results/arm-name';
import type { Measure, Titles } from '../../../experiment/setup/groups';
import { mean } from '../../../math/arrays';
import { bytes, formatCount, plural } from '../../../text/format';
import { GainFigure } from '../../panels/gains/GainFigure';
import { isSameLine, type Line } from './request';

interface CompareTableProps {
  lines: Line[];
  summaries: ArmSummary[];
  cells: Cell[];
  titles: Titles;
  /** The rounds that the cells' bytes are summed over. */
  remedyRounds: number;
}

const LAST_COLUMNS = ['New labels', 'Sent a round', 'Seeds'];
const COST_TITLES = { precision: 'Precision, %', f1: 'F1, %', falseAlarms: 'False alarms' };

export function CompareTable({ lines, summaries, cells, titles, remedyRounds }: CompareTableProps) {
  const measures = Object.keys(titles) as Measure[];
  const costs = summaries[0].costs.f1 ? COSTS : [];
  const arms = lines.flatMap((line) => summaries.filter((arm) => isSameLine(arm, line)));
  const sentBy = (arm: Line) =>
    mean(cells.filter((cell) => isSameLine(cell, arm)).map((cell) => cell.bytes.down + cell.bytes.up));
  const tall = (title: string) => (
    <th key={title} rowSpan={2} scope="col">
      {title}
    </th>
  );
  return (
    <table className="results" aria-label="Comparison">
      <thead>
        <tr>
          {tall('Method')}
          {measures.map((measure) => (
            <th key={measure} colSpan={2} scope="colgroup" className="group">
              {measureTitle(measure, titles)}{' '}
              <small>{plural(summaries[0].measures[measure]?.testRows ?? 0, 'test sample')}</small>
            </th>
          ))}
          {costs.length > 0 && (
            <th colSpan={costs.length} scope="colgroup" className="group">
              Cost in the {titles[measures[0]] === 'Rare' ? 'rare' : 'smallest'} classes
            </th>
          )}
          {LAST_COLUMNS.map(tall)}
        </tr>
        <tr>
          {measures.map((measure) => (
            <Fragment key={measure}>
              <th scope="col">Accuracy, %</th>
              <th scope="col">Gain</th>
            </Fragment>
          ))}
          {costs.map((cost) => (
            <th key={cost} scope="col">
              {COST_TITLES[cost]}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {arms.map((arm) => {
          const isPlain = arm.rule === 'fedrela' && !arm.remedy;
          return (
            <tr key={arm.row + methodName(arm)} className={isPlain ? undefined : 'minor'}>
              <th scope="row">
                <span className={isPlain ? undefined : 'visually-hidden'}>{arm.row} + </span>
                {methodName(arm)}
              </th>
              {measures.map((measure) => (
                <Fragment key={measure}>
                  <td>{formatEnds(arm.measures[measure])}</td>
                  <td>
                    <GainFigure compared={arm.measures[measure]} />
                  </td>
                </Fragment>
              ))}
              {costs.map((cost) => (
                <td key={cost}>{formatEnds(arm.costs[cost], cost === 'falseAlarms' ? 0 : 1)}</td>
              ))}
              <td>{formatCount(Math.round(arm.relabelled.mean))}</td>
              <td>{bytes(sentBy(arm) / remedyRounds)}</td>
              <td>{arm.seeds.length}</td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

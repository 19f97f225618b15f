import { armName } from '../../../experiment/arm-name';
import type { Cell } from '../../../experiment/grid/cells';
import { type ArmSummary, formatSpread, type Measure, type Spread } from '../../../experiment/grid/summary';
import { mean } from '../../../math/arrays';
import { bytes, formatCount } from '../../../text/format';
import { ResultsHead } from '../../kit/ResultsHead';

/** One line of the table, which is there before its results are. */
export interface Line {
  arm: Pick<Cell, 'row' | 'rule' | 'tau'>;
  summary?: ArmSummary;
  cells: Cell[];
}

export function Figure({ spread, isGain }: { spread?: Spread; isGain?: boolean }) {
  if (!spread) return <td className="pending">·</td>;
  const [value, deviation] = formatSpread(spread, { signed: isGain }).split(' ± ');
  return (
    <td>
      <span className={isGain ? `strong ${spread.mean < 0 ? 'loss' : 'gain'}` : undefined}>{value}</span>
      <small>{deviation && ` ±${deviation}`}</small>
    </td>
  );
}

export function CompareTable({
  lines,
  measures,
  branchRounds,
}: {
  lines: Line[];
  measures: Measure[];
  branchRounds: number;
}) {
  const hasExtras = lines.some(({ arm }) => arm.rule !== 'fedrela');
  return (
    <table className="results" aria-label="Comparison">
      <ResultsHead
        first="Algorithm"
        measures={measures}
        each={['Baseline', hasExtras ? '+ Branch' : '+ FedReLa', 'Gain']}
        last={['Labels changed', 'Sent per round', 'Seeds']}
      />
      <tbody>
        {lines.map(({ arm, summary, cells }) => (
          <tr key={arm.row + arm.rule} className={arm.rule === 'fedrela' ? undefined : 'minor'}>
            <th scope="row">
              <span className={arm.rule === 'fedrela' ? undefined : 'visually-hidden'}>{arm.row} </span>
              {arm.rule === 'fedrela' ? hasExtras && '+ FedReLa' : armName({ ...arm, tau: null })}
            </th>
            {measures.flatMap((measure) =>
              (['baseline', 'branch', 'gain'] as const).map((part) => (
                <Figure
                  key={measure + part}
                  spread={summary?.measures[measure]?.[part]}
                  isGain={part === 'gain'}
                />
              )),
            )}
            <td>{summary && formatCount(Math.round(summary.relabelled.mean))}</td>
            <td>
              {summary && bytes(mean(cells.map((cell) => cell.bytes.down + cell.bytes.up)) / branchRounds)}
            </td>
            <td>{cells.length}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

import { type ArmSummary, measureTitle } from '../../../experiment/grid/summary';
import { isRemedyAlone, methodName } from '../../../experiment/results/arm-name';
import type { Measure, Titles } from '../../../experiment/setup/groups';
import { type GainRow, GainsPanel } from '../../panels/gains/GainsPanel';
import type { Answers } from './answers';
import { isSameLine, type Line, type Request } from './request';

interface PlotsProps {
  request: Request;
  answers: Answers;
  titles: Titles;
}

export function Plots({ request: { lines, home }, answers, titles }: PlotsProps) {
  // The rarest group, if there is one.
  const measures = [...new Set([Object.keys(titles)[0], 'overall'])] as Measure[];
  const columns = measures.map((measure) => measureTitle(measure, titles));
  const cellsOf = (line: Line, summaries: ArmSummary[]) => {
    const found = summaries.find((arm) => isSameLine(arm, line));
    return measures.map((measure) => ({ ours: found?.measures[measure] }));
  };

  const atHome = lines.filter(({ row, rule }) => row === home && rule === 'fedrela');
  const isCombined = (line: Line) => line.remedy !== undefined && !isRemedyAlone(line);
  const rivalRows: GainRow[] = [
    ...atHome.map((line) => ({
      label: methodName(line),
      isMinor: isCombined(line),
      cells: cellsOf(line, answers.overBaseline),
    })),
    ...atHome.filter(isCombined).map((line) => ({
      label: methodName({ ...line, tau: 0 }),
      section: 'What FedReLa adds on top of',
      cells: cellsOf(line, answers.overRemedy),
    })),
  ];
  const algorithmRows = lines
    .filter(({ remedy }) => !remedy)
    .map((line) => ({
      label: line.rule === 'fedrela' ? line.row : methodName(line),
      isMinor: line.rule !== 'fedrela',
      cells: cellsOf(line, answers.overBaseline),
    }));

  return (
    <div className="compare-plots">
      <GainsPanel
        name="rival-gains"
        title={`Against its rivals, under ${home}`}
        note={
          answers.onRivals ||
          'Each remedy is tried alone, and with FedReLa. To rank them takes two seeds or more.'
        }
        columns={columns}
        rows={rivalRows}
      />
      {algorithmRows.length > 1 && (
        <GainsPanel
          name="algorithm-gains"
          title="Under each algorithm"
          note={answers.onAlgorithms || "FedReLa's gain over that algorithm's own baseline."}
          columns={columns}
          rows={algorithmRows}
        />
      )}
    </div>
  );
}

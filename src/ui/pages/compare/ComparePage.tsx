import '../../kit/results.css';
import './compare.css';
import { useMemo } from 'react';
import { cellKey } from '../../../experiment/grid/cells';
import { type Titles, titlesOf } from '../../../experiment/setup/groups';
import { REMEDIES } from '../../../federation/remedies';
import { formatCount, plural } from '../../../text/format';
import { download } from '../../kit/download';
import { ScrollArea } from '../../kit/ScrollArea';
import { hasClientColumn } from '../../state/selectors';
import { useStore } from '../../state/store';
import { answersOf } from './answers';
import { CompareTable } from './CompareTable';
import { useComparison } from './comparison';
import { comparisonCsv } from './comparison-csv';
import { Plots } from './Plots';
import { RunControls } from './RunControls';
import { type Request, requestOf } from './request';
import { EXTRA_OPTIONS, Ticks } from './Ticks';
import { useAutoStart } from './use-auto-start';

function useRequest(): Request {
  const choices = useStore((state) => state.choices);
  const { algorithms, branches, seeds } = useStore((state) => state.view);
  return useMemo(
    () => requestOf(choices, { algorithms, branches, seeds }),
    [choices, algorithms, branches, seeds],
  );
}

function Setting({ tau }: { tau: number }) {
  const { training, relabel, clients } = useStore((state) => state.experiment);
  const who = useStore(hasClientColumn)
    ? "your data's clients"
    : `${plural(clients.count, 'client')} at α\u00a0=\u00a0${clients.alpha}`;
  return (
    <p>
      Judged on overall accuracy, the mean over classes. Trained in this browser: {who},{' '}
      {plural(training.rounds, 'round')}, each remedy from round {relabel.round}, τ&nbsp;=&nbsp;{tau}%.
    </p>
  );
}

export default function ComparePage() {
  const request = useRequest();
  const isWaiting = useAutoStart(request);
  const known = useComparison((state) => state.cells);
  const failures = useComparison((state) => state.failures);
  const isRunning = useComparison((state) => state.progress !== undefined);
  const population = useStore(({ frame }) => frame?.population);
  const remedyRounds = useStore(({ experiment }) => experiment.training.rounds - experiment.relabel.round);

  const cells = useMemo(() => known.filter((cell) => request.keys.has(cellKey(cell))), [known, request]);
  const answers = useMemo(() => answersOf(cells, request), [cells, request]);
  const titles: Titles = cells[0]?.titles ?? (population ? titlesOf(population) : { overall: 'Overall' });
  const soFar = cells.length < request.keys.size ? 'So far: ' : '';
  const idle = isWaiting
    ? `This takes ${formatCount(request.rounds)} rounds, so it waits for Run. Fewer seeds or algorithms are quicker.`
    : 'Nothing has been trained yet.';
  const pending = isRunning ? 'The answer is being trained…' : idle;

  return (
    <div className="article compare" aria-busy={isRunning}>
      <header>
        <div>
          <h2>Is FedReLa the remedy to use here?</h2>
          <p className="compare-verdict" role="status" aria-label="Verdict">
            {answers.verdict
              ? soFar + answers.verdict
              : failures.length > 0
                ? 'Nothing could be trained.'
                : pending}
          </p>
          <Setting tau={request.tau} />
        </div>
        <RunControls request={request} done={cells.length} />
      </header>
      {failures.map((text) => (
        <p key={text} className="panel-fault" role="alert">
          {text}
        </p>
      ))}
      <Plots request={request} answers={answers} titles={titles} />
      <Ticks request={request} />
      {answers.overBaseline.length > 0 && (
        <>
          <div className="compare-table-head">
            <h3>The numbers, and what they cost</h3>
            <button
              type="button"
              onClick={() => download('comparison.csv', comparisonCsv(answers.overBaseline, cells[0]))}
            >
              Export CSV
            </button>
          </div>
          <ScrollArea label="Comparison table">
            <CompareTable
              lines={request.lines}
              summaries={answers.overBaseline}
              {...{ cells, titles, remedyRounds }}
            />
          </ScrollArea>
        </>
      )}
      <ul className="footnotes">
        <li>
          Figures are of the last round, as means over seeds. Each gain is taken against the baseline of the
          same seed, and has a colour only if its 95% interval leaves out zero.
        </li>
        {[
          ...Object.values(REMEDIES).map(({ title, summary }) => ({ title, help: summary })),
          ...EXTRA_OPTIONS.filter(({ name }) => request.extras.includes(name)),
        ].map(({ title, help }) => (
          <li key={title}>
            <b>{title}.</b> {help}
          </li>
        ))}
      </ul>
    </div>
  );
}

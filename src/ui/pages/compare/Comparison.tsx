/** Compare: the slider's τ against its rivals over several seeds, and under other algorithms. */
import './compare.css';
import { useEffect, useMemo, useRef, useState } from 'react';
import { cellKey } from '../../../experiment/grid/cells';
import { type Titles, titlesOf } from '../../../experiment/setup/groups';
import { branchCost } from '../../../experiment/training/stops';
import { REMEDIES } from '../../../federation/remedies';
import { indices } from '../../../math/arrays';
import { formatCount, plural } from '../../../text/format';
import { download } from '../../kit/download';
import { ScrollArea } from '../../kit/ScrollArea';
import { ProgressBar } from '../../panels/ProgressBar';
import { resume, setView, stop } from '../../state/actions';
import { isCurrent } from '../../state/freshness';
import { getState, type State, useStore } from '../../state/store';
import { useJob } from '../../state/use-job';
import { answersOf } from './answers';
import { CompareTable } from './CompareTable';
import { comparisonCsv } from './comparison-csv';
import { comparisonJob } from './comparison-job';
import { Plots } from './Plots';
import { MOST_SEEDS, type Request, requestOf } from './request';
import { EXTRA_OPTIONS, Ticks } from './Ticks';

/** In multiply-adds of the forward pass: under a minute of a laptop. */
const QUICK_COMPARISON = 2e10;

function useRequest(): Request {
  const choices = useStore((state) => state.choices);
  const { algorithms, branches, seeds } = useStore((state) => state.view);
  return useMemo(
    () => requestOf(choices, { algorithms, branches, seeds }),
    [choices, algorithms, branches, seeds],
  );
}

/** Undefined until the Lab has set up these settings, and so knows the data's size. */
function roundCost(state: State): number | undefined {
  const { frame, experiment } = state;
  if (!frame || !isCurrent(state, 'data')) return undefined;
  if (frame.federation.deployment.engine !== 'simd') return Infinity;
  return branchCost(frame.federation, experiment) / (experiment.training.rounds - experiment.relabel.round);
}

/** A quick comparison starts by itself. A slow one shows what is kept of it, and waits for `run`. */
function useComparison(request: Request, mayStart: boolean) {
  const cost = useStore(roundCost);
  const engine = useStore((state) => state.engine.name);
  const [asked, ask] = useState<Request>();
  const isSlow = cost !== undefined && cost * request.rounds >= QUICK_COMPARISON;
  const isStarted = asked === request || (mayStart && cost !== undefined && !isSlow);
  const job = useJob(comparisonJob(request, isStarted ? engine : undefined));
  // Whatever request they were found for, cells with these keys are this one's.
  const cells = useMemo(
    () => (job.result?.cells ?? []).filter((cell) => request.keys.has(cellKey(cell))),
    [job.result, request],
  );
  return {
    cells,
    failures: [...((job.isCurrent && job.result?.failures) || []), ...(job.failure ? [job.failure] : [])],
    progress: job.progress,
    isRunning: isStarted && job.isPending,
    isWaiting: isSlow && !isStarted,
    run: () => (isStarted ? resume() : ask(request)),
    isSettled: isStarted && !job.isPending && !job.isStopped && !job.failure,
  };
}

function Controls({ request, work }: { request: Request; work: ReturnType<typeof useComparison> }) {
  const { cells, progress, isRunning, isSettled, run } = work;
  const isDone = isSettled || cells.length === request.keys.size;
  const canRun = !isRunning && !isDone;
  // It is never `disabled`, and takes over from Stop, so that the keyboard keeps its place.
  const runButton = useRef<HTMLButtonElement>(null);
  const onStop = () => {
    stop();
    runButton.current?.focus();
  };
  return (
    <div className="compare-actions">
      <select
        aria-label="Seeds"
        value={request.seedCount}
        onChange={(event) => setView({ seeds: Number(event.target.value) })}
      >
        {indices(MOST_SEEDS).map((less) => (
          <option key={less} value={less + 1}>
            {plural(less + 1, 'seed')}
          </option>
        ))}
      </select>
      <button type="button" ref={runButton} aria-disabled={!canRun} onClick={() => canRun && run()}>
        {isDone ? 'Done' : isRunning ? 'Running' : cells.length > 0 ? 'Run the rest' : 'Run'}
      </button>
      {progress && <ProgressBar {...{ progress, onStop }} />}
    </div>
  );
}

/** @param mayStart Whether the answer above it has been trained, which goes first. */
export function Comparison({ mayStart }: { mayStart: boolean }) {
  const request = useRequest();
  const work = useComparison(request, mayStart);
  const { cells, failures } = work;
  const population = useStore(({ frame }) => frame?.population);
  const remedyRounds = useStore(({ experiment }) => experiment.training.rounds - experiment.relabel.round);
  const isSlidersTau = useStore(({ experiment }) => experiment.relabel.tau === request.tau);
  const answers = useMemo(() => answersOf(cells, request), [cells, request]);
  const titles: Titles = cells[0]?.titles ?? (population ? titlesOf(population) : { overall: 'Overall' });

  // A link that ticks something here was made to show this part.
  const section = useRef<HTMLElement>(null);
  useEffect(() => {
    const { algorithms, branches } = getState().view;
    if (algorithms || branches) section.current?.scrollIntoView();
  }, []);

  const soFar = cells.length < request.keys.size && !work.isSettled ? 'So far: ' : '';
  let pending = work.isRunning ? 'The answer is being trained…' : 'Nothing has been trained yet.';
  if (work.isWaiting) pending = `This takes ${formatCount(request.rounds)} rounds, so it waits for Run.`;
  else if (failures.length > 0 && !work.isRunning) pending = 'Nothing could be trained.';
  return (
    <section ref={section} className="compare" aria-labelledby="compare-question">
      <header>
        <div>
          <h2 id="compare-question">
            Compare: {isSlidersTau ? "the slider's" : 'the usual'} τ on other seeds and algorithms
          </h2>
          <div role="status" aria-label="Answer over seeds">
            <p className="compare-verdict">{answers.headline ? soFar + answers.headline : pending}</p>
            <p>{answers.evidence}</p>
          </div>
        </div>
        <Controls {...{ request, work }} />
      </header>
      {failures.map((text) => (
        <p key={text} className="panel-fault" role="alert">
          {text}
        </p>
      ))}
      <Plots {...{ request, answers, titles }} />
      <Ticks request={request} />
      {answers.overBaseline.length > 0 && (
        <div className="compare-numbers">
          <button
            type="button"
            onClick={() => download('comparison.csv', comparisonCsv(answers.overBaseline, cells[0]))}
          >
            Export CSV
          </button>
          <details>
            <summary>All the numbers, and what they cost</summary>
            <ScrollArea label="Comparison table">
              <CompareTable
                lines={request.lines}
                summaries={answers.overBaseline}
                {...{ cells, titles, remedyRounds }}
              />
            </ScrollArea>
          </details>
        </div>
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
    </section>
  );
}

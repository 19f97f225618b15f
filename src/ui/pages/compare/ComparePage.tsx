import '../../kit/results.css';
import './compare.css';
import { useRef } from 'react';
import { ALGORITHM_NAMES, ALGORITHMS } from '../../../algorithms/registry';
import { armName } from '../../../experiment/arm-name';
import { cellKey, planRuns } from '../../../experiment/grid/cells';
import { type Measure, summarise } from '../../../experiment/grid/summary';
import { indices } from '../../../math/arrays';
import { plural } from '../../../text/format';
import Presets from '../../features/presets/Presets';
import { ChoiceSelect } from '../../features/settings/ChoiceSelect';
import { download } from '../../kit/download';
import { ScrollArea } from '../../kit/ScrollArea';
import { ProgressBar } from '../../panels/ProgressBar';
import { setView } from '../../state/actions';
import { hasClientColumn } from '../../state/selectors';
import { setState, useStore } from '../../state/store';
import { CompareTable, type Line } from './CompareTable';
import {
  EXTRA_BRANCHES,
  type ExtraBranch,
  MOST_SEEDS,
  requestOf,
  rowsOf,
  runComparison,
  stopComparison,
  useComparison,
} from './comparison';
import { comparisonCsv } from './comparison-csv';

interface TicksProps {
  legend: string;
  /** The `view` key that holds the ticked names. */
  viewKey: string;
  options: { name: string; title: string; help: string }[];
  ticked: string[];
}

function Ticks({ legend, viewKey, options, ticked }: TicksProps) {
  const toggle = (name: string) =>
    ticked.includes(name) ? ticked.filter((other) => other !== name) : [...ticked, name];
  return (
    <fieldset>
      <legend>{legend}</legend>
      {options.map(({ name, title, help }) => (
        <label key={name} title={help}>
          <input
            type="checkbox"
            checked={ticked.includes(name)}
            onChange={() => setView({ [viewKey]: toggle(name).join() })}
          />
          {title}
        </label>
      ))}
    </fieldset>
  );
}

const ALGORITHM_OPTIONS = ALGORITHM_NAMES.map((name) => ({
  name,
  title: ALGORITHMS[name].title,
  help: ALGORITHMS[name].summary,
}));
const EXTRA_OPTIONS = (Object.keys(EXTRA_BRANCHES) as ExtraBranch[]).map((rule) => ({
  name: rule,
  title: armName({ rule, tau: null }),
  help: EXTRA_BRANCHES[rule],
}));

export default function ComparePage() {
  const choices = useStore((state) => state.choices);
  const experiment = useStore((state) => state.experiment);
  const request = requestOf({ view: useStore((state) => state.view) });
  const { cells: known, failures, progress } = useComparison();

  const rows = rowsOf({ choices, experiment }, request);
  const wanted = planRuns(rows).flatMap(({ arms }) => arms);
  const wantedKeys = new Set(wanted.map(cellKey));
  const cells = known.filter((cell) => wantedKeys.has(cellKey(cell)));
  const summaries = summarise(cells);
  const lines = wanted
    .filter(({ seed, rule }) => seed === experiment.seed && rule !== 'none')
    .map((arm): Line => {
      const isSame = (other: Line['arm']) => other.row === arm.row && other.rule === arm.rule;
      return { arm, summary: summaries.find(isSame), cells: cells.filter(isSame) };
    });
  const { training, relabel, imbalance, clients } = experiment;
  const who = useStore(hasClientColumn)
    ? "your table's clients"
    : `${plural(clients.count, 'client')} at α\u00a0=\u00a0${clients.alpha}`;
  const isPainted = experiment.data.source === 'drawing' && imbalance.kind === 'none';
  const measures: Measure[] =
    imbalance.kind === 'step' || imbalance.kind === 'auto' || isPainted
      ? ['majority', 'minority', 'overall']
      : ['head', 'medium', 'tail', 'overall'];
  const canRun = progress === undefined && cells.length < wanted.length;
  // It is never `disabled`, and takes over from Stop, so that the keyboard keeps its place.
  const runButton = useRef<HTMLButtonElement>(null);
  const stop = () => {
    stopComparison();
    runButton.current?.focus();
  };

  return (
    <div className="article compare">
      <h2>Does it help every algorithm?</h2>
      <p>
        Each algorithm is trained here, now, with the Lab's settings: {who},{' '}
        {plural(training.rounds, 'round')}, re-labelling at round {relabel.round} with τ&nbsp;=&nbsp;
        {relabel.tau}%. Every branch forks from the same trunk as its baseline.
      </p>
      <div className="compare-controls">
        <fieldset>
          <legend>Data</legend>
          <ChoiceSelect path="data.source" />
          <button type="button" onClick={() => setState({ settingsOpen: true })}>
            Settings
          </button>
        </fieldset>
        <Presets />
        <Ticks
          legend="Algorithms"
          viewKey="algorithms"
          options={ALGORITHM_OPTIONS}
          ticked={request.algorithms}
        />
        <Ticks
          legend="Extra branches: two ablations, two controls"
          viewKey="branches"
          options={EXTRA_OPTIONS}
          ticked={request.extras}
        />
      </div>
      <div className="compare-actions">
        <select
          aria-label="Seeds"
          value={request.seedCount}
          onChange={(event) => setView({ seeds: event.target.value })}
        >
          {indices(MOST_SEEDS).map((less) => (
            <option key={less} value={less + 1}>
              {plural(less + 1, 'seed')}
            </option>
          ))}
        </select>
        <button
          type="button"
          ref={runButton}
          className="primary"
          aria-disabled={!canRun}
          onClick={() => canRun && runComparison(rows)}
        >
          {cells.length > 0 && cells.length < wanted.length ? 'Run the rest' : 'Run'}
        </button>
        <button
          type="button"
          disabled={summaries.length === 0}
          onClick={() => download('comparison.csv', comparisonCsv(summaries, measures))}
        >
          Export CSV
        </button>
        {progress && <ProgressBar progress={progress} onStop={stop} />}
      </div>
      {failures.map((text) => (
        <p key={text} className="panel-fault" role="alert">
          {text}
        </p>
      ))}
      <ScrollArea label="Comparison table">
        <CompareTable lines={lines} measures={measures} branchRounds={training.rounds - relabel.round} />
      </ScrollArea>
      <ul className="footnotes">
        <li>
          The last round's test accuracy: the mean over seeds ± the standard deviation. A gain is taken seed
          by seed.
        </li>
        {EXTRA_OPTIONS.filter(({ name }) => request.extras.includes(name)).map(({ name, title, help }) => (
          <li key={name}>
            <b>{title}.</b> {help}
          </li>
        ))}
      </ul>
    </div>
  );
}

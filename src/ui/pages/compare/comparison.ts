/** What the Compare view asks for, and the work of it. It goes on while another view is open. */
import { create } from 'zustand';
import { ALGORITHM_NAMES, ALGORITHMS, type AlgorithmName } from '../../../algorithms/registry';
import { messageOf } from '../../../data/input-error';
import { type Cell, planRuns, roundsInRuns, runCells } from '../../../experiment/grid/cells';
import type { GridRow } from '../../../experiment/grid/grid';
import { ProgressMeter } from '../../../experiment/progress';
import { isDivergence } from '../../../federation/divergence';
import { clamp, indices } from '../../../math/arrays';
import { getState, type Progress, type State, viewIndex } from '../../state/store';
import { reportEngineFault } from '../../state/training/engine-choice';
import { createBrowserLab } from '../../state/workers/browser-lab';

export const EXTRA_BRANCHES = {
  'no-z': "The paper's ablation: the raw posterior is the chance, so rare classes draw few labels.",
  'no-weight': 'Labels may move to any class, not only to a rarer one.',
  random: 'As many moves between the same classes, but on samples picked by chance.',
  oracle: 'No re-labelling: the loss is adjusted by the true global class counts, which no real client has.',
};
export type ExtraBranch = keyof typeof EXTRA_BRANCHES;
export const MOST_SEEDS = 10;

export interface Request {
  algorithms: AlgorithmName[];
  extras: ExtraBranch[];
  seedCount: number;
}

export function requestOf({ view }: Pick<State, 'view'>): Request {
  const among = <Name extends string>(all: Name[], text: string) =>
    all.filter((name) => text.split(',').includes(name));
  return {
    algorithms: view.algorithms === undefined ? ALGORITHM_NAMES : among(ALGORITHM_NAMES, view.algorithms),
    extras: among(Object.keys(EXTRA_BRANCHES) as ExtraBranch[], view.branches ?? ''),
    seedCount: clamp(viewIndex(view.seeds) ?? 3, 1, MOST_SEEDS),
  };
}

/** The Lab's settings under each algorithm. The one chosen there keeps its own; the others have their defaults. */
export function rowsOf(
  { choices, experiment }: Pick<State, 'choices' | 'experiment'>,
  request: Request,
): GridRow[] {
  const shared = Object.fromEntries(
    Object.entries(choices).filter(([path]) => !path.startsWith('algorithm.')),
  );
  const seeds = indices(request.seedCount).map((offset) => (experiment.seed + offset) % 2 ** 32);
  const branches = (['fedrela', ...request.extras] as const).map((rule) => ({ rule }));
  return request.algorithms.map((name) => ({
    name: ALGORITHMS[name].title,
    choices: name === experiment.algorithm.name ? choices : { ...shared, 'algorithm.name': name },
    seeds,
    branches,
  }));
}

interface Comparison {
  /** Of any settings: the table picks those that are asked for, so nothing is trained twice. */
  cells: Cell[];
  failures: string[];
  progress?: Progress;
}

export const useComparison = create<Comparison>(() => ({ cells: [], failures: [] }));

let controller = new AbortController();

export function stopComparison(): void {
  controller.abort();
}

export async function runComparison(rows: GridRow[]): Promise<void> {
  controller = new AbortController();
  const { signal } = controller;
  const runs = planRuns(rows, useComparison.getState().cells);
  const meter = new ProgressMeter(roundsInRuns(runs));
  const fail = (text: string) =>
    useComparison.setState(({ failures }) => ({ failures: [...failures, text] }));
  const engine = getState().engine.name;
  // Workers of its own, so that it and the Lab do not keep replacing each other's data.
  const lab = createBrowserLab({ onEngineFault: reportEngineFault, cacheBudgetBytes: 64 * 2 ** 20 });
  signal.addEventListener('abort', () => lab.pool.close());
  useComparison.setState({ failures: [] });

  for (const run of runs) {
    const name = `${run.arms[0].row}, seed ${run.arms[0].seed}`;
    const report = () =>
      useComparison.setState({
        progress: { doing: name, share: meter.done / meter.total, secondsLeft: meter.secondsLeft },
      });
    report();
    const ticker = setInterval(report, 300);
    try {
      for await (const cell of runCells(lab, [run], engine, { signal, onTrained: () => meter.advance() })) {
        useComparison.setState(({ cells }) => ({ cells: [...cells, cell] }));
      }
    } catch (error) {
      if (!signal.aborted) fail(`${name}: ${messageOf(error)}`);
      // One algorithm's divergence is a result. Anything else would only happen again.
      if (!isDivergence(error)) break;
    } finally {
      clearInterval(ticker);
    }
  }
  lab.pool.close();
  useComparison.setState({ progress: undefined });
}

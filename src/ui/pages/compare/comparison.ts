/** The work of Compare, and its results, which this browser keeps. */
import { create } from 'zustand';
import { messageOf } from '../../../data/input-error';
import { type Cell, cellKey, planRuns, roundsInRuns, runCells } from '../../../experiment/grid/cells';
import type { GridRow } from '../../../experiment/grid/grid';
import { FORMAT_VERSION } from '../../../experiment/settings/experiment';
import { ProgressMeter } from '../../../experiment/training/progress';
import { isDivergence } from '../../../federation/divergence';
import { readStored, writeStored } from '../../state/storage/storage';
import { getState, type Progress } from '../../state/store';
import { reportEngineFault } from '../../state/training/engine-choice';
import { aheadOfIdleWork } from '../../state/training/idle';
import { createBrowserLab } from '../../state/workers/browser-lab';

const STORE_KEY = 'comparison';
/** More than the largest request has. The oldest go first. */
const MOST_CELLS = 1000;

interface Saved {
  /** The format version of the cells' links. */
  version: number;
  cells: Cell[];
}

interface Comparison {
  /** Of any settings: the page picks those that are asked for, so nothing is trained twice. */
  cells: Cell[];
  /** Whether what the browser kept has been read. */
  isLoaded: boolean;
  failures: string[];
  progress?: Progress;
}

export const useComparison = create<Comparison>(() => ({ cells: [], isLoaded: false, failures: [] }));

function addCells(added: Cell[]): void {
  useComparison.setState(({ cells }) => ({
    cells: [...new Map([...cells, ...added].map((cell) => [cellKey(cell), cell])).values()].slice(
      -MOST_CELLS,
    ),
  }));
}

/** What a newer release saved is neither read nor replaced. */
const maySave = readStored<Saved>('checkpoints', STORE_KEY).then((saved) => {
  const isOurs = !saved || saved.version <= FORMAT_VERSION;
  if (saved && isOurs) addCells(saved.cells);
  useComparison.setState({ isLoaded: true });
  return isOurs;
});

async function save(): Promise<void> {
  if (!(await maySave)) return;
  const saved: Saved = { version: FORMAT_VERSION, cells: useComparison.getState().cells };
  await writeStored('checkpoints', STORE_KEY, saved);
}

let controller = new AbortController();

export function stopComparison(): void {
  controller.abort();
  useComparison.setState({ progress: undefined });
}

/** Trains what the rows still lack, in place of any work under way. */
export function runComparison(rows: GridRow[]): Promise<void> {
  return aheadOfIdleWork(trainRows(rows));
}

async function trainRows(rows: GridRow[]): Promise<void> {
  stopComparison();
  const runs = planRuns(rows, useComparison.getState().cells);
  if (runs.length === 0) return;
  controller = new AbortController();
  const { signal } = controller;
  const meter = new ProgressMeter(roundsInRuns(runs));
  const engine = getState().engine.name;
  // Workers of its own, so that it and the Lab do not keep replacing each other's data.
  const lab = createBrowserLab({ onEngineFault: reportEngineFault, cacheBudgetBytes: 64 * 2 ** 20 });
  signal.addEventListener('abort', () => lab.pool.close());
  useComparison.setState({ failures: [] });

  for (const run of runs) {
    const doing = `${run.arms[0].row}, seed ${run.arms[0].seed}`;
    const report = () =>
      signal.aborted ||
      useComparison.setState({
        progress: { doing, share: meter.done / meter.total, secondsLeft: meter.secondsLeft },
      });
    report();
    const ticker = setInterval(report, 300);
    try {
      for await (const cell of runCells(lab, [run], engine, { signal, onTrained: () => meter.advance() })) {
        // It grows with the square of the classes, and nothing here shows it.
        addCells([{ ...cell, confusion: undefined }]);
        void save();
      }
    } catch (error) {
      if (signal.aborted) return;
      useComparison.setState(({ failures }) => ({
        failures: [...failures, `${doing}: ${messageOf(error)}`],
      }));
      // One algorithm's divergence is a result. Anything else would only happen again.
      if (!isDivergence(error)) break;
    } finally {
      clearInterval(ticker);
    }
  }
  if (!signal.aborted) stopComparison();
}

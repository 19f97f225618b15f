/** The job of Compare, and its results, which this browser keeps. */
import { messageOf } from '../../../data/input-error';
import type { EngineName } from '../../../engines/engine';
import { type Cell, cellKey, planRuns, roundsInRuns, runCells } from '../../../experiment/grid/cells';
import { FORMAT_VERSION } from '../../../experiment/settings/experiment';
import { isDivergence } from '../../../federation/divergence';
import { trackRounds } from '../../state/jobs/progress';
import type { Job } from '../../state/jobs/runner';
import { readStored, updateStored } from '../../state/storage/storage';
import { asideLab } from '../../state/workers/page-lab';
import type { Request } from './request';

const STORE_KEY = 'comparison';
/** More than the largest request has. The oldest go first. */
const MOST_CELLS = 1000;

interface Saved {
  /** The format version of the cells' links. */
  version: number;
  cells: Cell[];
}

export interface Compared {
  cells: Cell[];
  /** The runs that diverged, in words. */
  failures: string[];
}

/** Of any settings, so that nothing is trained twice, even where the browser keeps nothing. */
let known: Cell[] = [];

function merged(older: readonly Cell[], newer: readonly Cell[]): Cell[] {
  const keys = new Set(newer.map(cellKey));
  return [...older.filter((cell) => !keys.has(cellKey(cell))), ...newer].slice(-MOST_CELLS);
}

/** What a newer release saved is neither read nor replaced. */
const isOurs = (saved: Saved | undefined) => !saved || saved.version <= FORMAT_VERSION;

/** Adds to what is stored at that moment, which another tab may have added to. */
function save(cells: Cell[]): Promise<void> {
  return updateStored<Saved>('checkpoints', STORE_KEY, (saved) =>
    isOurs(saved) ? { version: FORMAT_VERSION, cells: merged(saved?.cells ?? [], cells) } : undefined,
  );
}

/** Finds what is kept of the request. Given an engine, it then trains the rest. */
export function comparisonJob({ rows, keys }: Request, engine?: EngineName): Job<Compared> {
  return {
    key: `compare ${engine} ${[...keys]}`,
    series: 'compare',
    async run({ signal, report }, publish) {
      const saved = await readStored<Saved>('checkpoints', STORE_KEY);
      if (saved && isOurs(saved)) known = merged(saved.cells, known);
      let compared: Compared = { cells: known.filter((cell) => keys.has(cellKey(cell))), failures: [] };
      if (!engine) return compared;
      publish(compared);

      const runs = planRuns(rows, compared.cells);
      const advance = trackRounds(report, roundsInRuns(runs));
      const saving: Promise<void>[] = [];
      for (const run of runs) {
        const doing = `${run.arms[0].row}, seed ${run.arms[0].seed}`;
        try {
          for await (const whole of runCells(asideLab(), [run], engine, {
            signal,
            onTrained: () => advance(doing),
          })) {
            // It grows with the square of the classes, and nothing here shows it.
            const cell = { ...whole, confusion: undefined };
            known = merged(known, [cell]);
            saving.push(save([cell]));
            compared = { ...compared, cells: [...compared.cells, cell] };
            publish(compared);
          }
        } catch (error) {
          // One algorithm's divergence is a result. Anything else would only happen again.
          if (!isDivergence(error)) throw error;
          compared = { ...compared, failures: [...compared.failures, `${doing}: ${messageOf(error)}`] };
        }
      }
      await Promise.all(saving);
      return compared;
    },
  };
}

/** Runs a grid, one trunk after another, and hands over each arm's result as soon as it ends. */

import { LRUCache } from 'lru-cache';
import type { EngineName } from '../../engines/engine';
import { treatmentOf } from '../../federation/treatment';
import { sum } from '../../math/arrays';
import { ruleOf } from '../../relabel/rules';
import type { ArmId } from '../results/arm-name';
import { type BranchResult, type Gains, gainsOf } from '../results/result';
import type { Experiment } from '../settings/experiment';
import { readLink, settingsKey, writeLink } from '../settings/link';
import { resolve } from '../settings/schema';
import { type Titles, titlesOf } from '../setup/groups';
import type { Population } from '../setup/population';
import type { Federation } from '../training/federation';
import type { Lab } from '../training/lab';
import type { TrainingOptions } from '../training/lineage';
import { roundsToTrain, runBaseline } from '../training/run';
import type { BranchChoice, GridRow } from './grid';

/** Names one arm of one run. */
export interface CellId extends ArmId {
  row: string;
  seed: number;
  /** The run's settings, as a link's fragment. A saved result is reused only while they stay the same. */
  settings: string;
}

type FirstKeys = 'overall' | 'perClass' | 'groups' | 'bytes' | 'relabelled';

/** Saved results are never run again, so the keys that the first release lacked are optional. */
export interface Cell extends CellId, Pick<BranchResult, FirstKeys>, Partial<Omit<BranchResult, FirstKeys>> {
  /** Over its own baseline, with intervals over test rows. */
  gain?: Gains;
  titles?: Titles;
}

export const BASELINE: ArmId = { rule: 'none', tau: null };

const meanings = new LRUCache<string, string>({
  max: 100_000,
  memoMethod: (link) => settingsKey(readLink(link).choices),
});

/** Names the run that a cell is of, whichever version its link was written in. */
function runKey({ row, settings }: CellId): string {
  return JSON.stringify([row, meanings.memo(settings)]);
}

export function cellKey(cell: CellId): string {
  return JSON.stringify([runKey(cell), cell.rule, cell.tau, cell.remedy]);
}

function armOf(choice: BranchChoice, experiment: Experiment): ArmId {
  const { rule = experiment.relabel.rule, tau = experiment.relabel.tau } = choice;
  if (rule === 'oracle') return { rule, tau: null };
  const { remedy = experiment.remedy.name } = choice;
  const { usesTau } = ruleOf({ ...experiment.relabel, rule });
  return { rule, tau: usesTau ? tau : null, ...(remedy !== 'none' && { remedy }) };
}

/** One trunk for each row and seed, with the arms that `done` lacks. All first seeds come first. */
export function planRuns(rows: GridRow[], done: readonly CellId[] = []) {
  const doneKeys = new Set(done.map(cellKey));
  const runs = rows.flatMap(({ name, choices, seeds, branches }) =>
    seeds.map((seed, turn) => {
      const experiment = resolve({ ...choices, seed });
      const run = { row: name, seed, settings: writeLink({ choices: { ...choices, seed }, view: {} }) };
      const arms = [BASELINE, ...branches.map((choice) => armOf(choice, experiment))].map(
        (arm): CellId => ({ ...run, ...arm }),
      );
      const distinct = [...new Map(arms.map((arm) => [cellKey(arm), arm])).values()];
      return { turn, experiment, arms: distinct.filter((arm) => !doneKeys.has(cellKey(arm))) };
    }),
  );
  return runs.filter(({ arms }) => arms.length > 0).sort((a, b) => a.turn - b.turn);
}

export type PlannedRun = ReturnType<typeof planRuns>[number];

export function roundsInRuns(runs: PlannedRun[]): number {
  return sum(
    runs.map(({ experiment, arms }) =>
      roundsToTrain(experiment, arms.filter(({ rule }) => rule !== 'none').length),
    ),
  );
}

export interface GridOptions extends TrainingOptions {
  /** Called before each trunk is trained. */
  onPrepared?(run: PlannedRun, federation: Federation): void | Promise<void>;
  /** Called as each branch ends that the Lab could run too, with the settings for that. */
  onBranch?(cell: Cell, experiment: Experiment, population: Population): void;
}

export async function* runCells(
  lab: Lab,
  runs: PlannedRun[],
  engine: EngineName,
  { onPrepared, onBranch, ...options }: GridOptions = {},
): AsyncGenerator<Cell> {
  for (const run of runs) {
    const federation = await lab.prepare(run.experiment, engine, options.signal);
    const { population } = federation;
    await onPrepared?.(run, federation);
    const titles = titlesOf(population);
    const { baseline, runBranch } = await runBaseline(federation, run.experiment, {
      ...options,
      withLastTen: true,
    });
    for (const arm of run.arms) {
      const { rule, tau, remedy } = arm;
      if (rule === 'none') {
        yield { ...arm, titles, ...baseline, relabelled: 0 };
        continue;
      }
      // The row's formula and vetoes hold in each of its branches.
      const experiment: Experiment | undefined =
        rule === 'oracle'
          ? undefined
          : {
              ...run.experiment,
              relabel: { ...run.experiment.relabel, rule, tau: tau ?? 0 },
              remedy: { ...run.experiment.remedy, name: remedy ?? 'none' },
            };
      const { pairs, ...branch } = await runBranch(
        experiment ? treatmentOf(experiment) : { rule: 'oracle', globalCounts: population.trainCounts },
      );
      const cell = { ...arm, titles, ...branch, gain: gainsOf(pairs, population) };
      if (experiment) onBranch?.(cell, experiment, population);
      yield cell;
    }
  }
}

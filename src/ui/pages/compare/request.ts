/** What Compare asks for: the link's `view` keys and the Lab's settings, as the rows of a grid. */

import { ALGORITHM_NAMES, ALGORITHMS, type AlgorithmName } from '../../../algorithms/registry';
import { cellKey, planRuns, roundsInRuns } from '../../../experiment/grid/cells';
import type { GridRow } from '../../../experiment/grid/grid';
import type { ArmId } from '../../../experiment/results/arm-name';
import type { Choices } from '../../../experiment/settings/experiment';
import { resolve } from '../../../experiment/settings/schema';
import { REMEDY_NAMES } from '../../../federation/remedies';
import { clamp, indices } from '../../../math/arrays';
import { RULES, type Rule, ruleOf } from '../../../relabel/rules';
import type { State } from '../../state/store';

/** The arms that can be added: every ablation and control among the rules, and the oracle. */
export type Extra = Rule | 'oracle';
export const EXTRAS: Extra[] = [
  ...RULES.filter((rule) => ['ablation', 'control'].includes(ruleOf(rule).kind)),
  'oracle',
];
export const MOST_SEEDS = 10;
/** With three, Student's interval is nearly twice as wide. */
const DEFAULT_SEEDS = 5;

/** An arm under the algorithm that `row` names. */
export interface Line extends ArmId {
  row: string;
}

export interface Request {
  /** Those that are ticked. The Lab's own is run whether it is among them or not. */
  algorithms: AlgorithmName[];
  extras: Extra[];
  seedCount: number;
  tau: number;
  /** The rivals run under the Lab's algorithm only. This is its title. */
  home: string;
  rows: GridRow[];
  /** To train in all. */
  rounds: number;
  /** Of every cell that is wanted. */
  keys: Set<string>;
  /** All but the baselines. */
  lines: Line[];
}

function without(choices: Choices, paths: RegExp): Choices {
  return Object.fromEntries(Object.entries(choices).filter(([path]) => !paths.test(path)));
}

function among<Name extends string>(all: readonly Name[], text: string): Name[] {
  return all.filter((name) => text.split(',').includes(name));
}

export function requestOf(choices: Choices, view: Partial<State['view']>): Request {
  const algorithms = among(ALGORITHM_NAMES, view.algorithms ?? '');
  const extras = among(EXTRAS, view.branches ?? '');
  const seedCount = clamp(view.seeds ?? DEFAULT_SEEDS, 1, MOST_SEEDS);

  // Each line names its own rule and remedy, and has no veto. At τ = 0 there would be nothing to compare.
  const ruleFree = without(choices, /^(remedy\.|relabel\.(rule|formula|veto))/);
  const own = choices['relabel.tau'] === 0 ? without(ruleFree, /^relabel\.tau/) : ruleFree;
  const { seed, algorithm, relabel } = resolve(own);
  const seeds = indices(seedCount).map((offset) => (seed + offset) % 2 ** 32);
  const rivals = REMEDY_NAMES.flatMap((remedy) => [{ remedy, tau: 0 }, { remedy }]);
  const rows = [...new Set([algorithm.name, ...algorithms])].map((name): GridRow => {
    const isHome = name === algorithm.name;
    return {
      name: ALGORITHMS[name].title,
      // The algorithm chosen in the Lab keeps its own settings; the others have their defaults.
      choices: isHome ? own : { ...without(own, /^algorithm\./), 'algorithm.name': name },
      seeds,
      branches: [{}, ...extras.map((rule) => ({ rule })), ...(isHome ? rivals : [])],
    };
  });

  const runs = planRuns(rows);
  const cells = runs.flatMap(({ arms }) => arms);
  return {
    ...{ algorithms, extras, seedCount, rows },
    tau: relabel.tau,
    home: rows[0].name,
    rounds: roundsInRuns(runs),
    keys: new Set(cells.map(cellKey)),
    lines: cells.filter((cell) => cell.seed === seed && cell.rule !== 'none'),
  };
}

export function isSameLine(a: Line, b: Line): boolean {
  return a.row === b.row && a.rule === b.rule && a.tau === b.tau && a.remedy === b.remedy;
}

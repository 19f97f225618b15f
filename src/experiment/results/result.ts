/** Results as `run --json` prints them and grids keep them. */
import type { ClassGroup } from '../../data/imbalance';
import type { Deployment } from '../../federation/deployment';
import type { Traffic } from '../../federation/protocol';
import { indices, sum } from '../../math/arrays';
import type { Estimate } from '../../math/intervals';
import { measuresOf, rareClasses } from '../setup/groups';
import type { Population } from '../setup/population';
import { type Accuracy, accuracyOfHits } from './metrics';
import type { MoveCounts } from './moves';
import {
  type ClassPair,
  f1Of,
  outcomeOf,
  type Performance,
  performanceOf,
  precisionOf,
  type Verdict,
} from './outcome';
import { bySite } from './sites';

/** Lists are by class. */
export interface ArmScores extends Accuracy {
  precision: (number | null)[];
  f1: (number | null)[];
  falseAlarms: number[];
  /** Of the rare classes together; null if there are none, or none with a test row. */
  rare: Performance | null;
  /** As [true][predicted]. */
  confusion: number[][];
}

export interface ArmResult extends ArmScores {
  /** Summed over the rounds after the fork. */
  bytes: Traffic;
  /** The mean of the last ten rounds, or of all since the fork if those are fewer. Only grids ask for it. */
  lastTen?: Accuracy;
  /** Of a remedy whose strength is chosen. */
  strength?: number;
}

export interface BranchResult extends ArmResult {
  relabelled: number;
  /** The moves that were forbidden, which `relabelled` and `moves` leave out. */
  vetoed: number;
  moves: MoveCounts;
}

/** A baseline and one branch, finished. */
export interface Arms {
  federation: { population: Population; deployment: Deployment };
  baseline: ArmResult;
  fedrela: BranchResult;
  pairs: ClassPair[];
  /** Under cross-validation. Scores are then of all folds together, and all else is of the first. */
  folds?: number;
}

export interface Gain extends Estimate {
  testRows: number;
  verdict: Verdict;
}

/** Null where there is no test row. */
export interface Gains {
  overall: Gain | null;
  groups: Partial<Record<ClassGroup['name'], Gain | null>>;
}

export function armScores(confusion: number[][], population: Population): ArmScores {
  const classes = confusion.map((row, label) => ({
    rows: sum(row),
    hits: row[label],
    falseAlarms: sum(confusion.map((other) => other[label])) - row[label],
  }));
  const rare = rareClasses(population).map((label) => classes[label]);
  return {
    ...accuracyOfHits(classes, population.groups),
    precision: classes.map(precisionOf),
    f1: classes.map(f1Of),
    falseAlarms: classes.map(({ falseAlarms }) => falseAlarms),
    rare: rare.some(({ rows }) => rows > 0) ? performanceOf(rare) : null,
    confusion,
  };
}

function gainOver(pairs: ClassPair[], classes: number[]): Gain | null {
  const outcome = outcomeOf(pairs, classes);
  return outcome ? { ...outcome.gain, testRows: outcome.testRows, verdict: outcome.verdict } : null;
}

export function gainsOf(pairs: ClassPair[], { groups }: Population): Gains {
  return {
    overall: gainOver(pairs, indices(pairs.length)),
    groups: Object.fromEntries(groups.map(({ name, classes }) => [name, gainOver(pairs, classes)])),
  };
}

export function resultOf({ federation, baseline, fedrela, pairs, folds }: Arms) {
  const { population, deployment } = federation;
  const { dataset, trainCounts, clientCounts, clientNames } = population;
  const sites = bySite(population, pairs);
  const group = dataset.rowGroups?.column;
  return {
    classes: dataset.classes,
    ...(dataset.table && { features: dataset.table.features, label: dataset.table.label }),
    dataCounts: dataset.dataCounts,
    trainCounts,
    testCounts: pairs.map(({ rows }) => rows),
    clientCounts,
    clientNames,
    clientTests: sites.map((site) => site?.basis ?? null),
    ...(group !== undefined && { group }),
    parameters: deployment.plan.model.trainable,
    ...(folds && { folds }),
    rareClasses: rareClasses(population),
    measures: measuresOf(population),
    baseline: { ...baseline, perClient: sites.map((site) => site?.before ?? null) },
    fedrela: { ...fedrela, perClient: sites.map((site) => site?.after ?? null) },
    gain: {
      ...gainsOf(pairs, population),
      perClass: pairs.map((_, label) => gainOver(pairs, [label])),
      perClient: sites.map((site): Gain | null =>
        site ? { ...site.gain, testRows: site.testRows, verdict: site.verdict } : null,
      ),
    },
  };
}

export type Result = ReturnType<typeof resultOf>;

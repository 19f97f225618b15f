/** Who holds which training samples, after the imbalance and the partition. */
import type { Dataset } from '../../data/dataset';
import {
  type ClassGroup,
  classGroups,
  type Imbalance,
  keepRows,
  settleImbalance,
} from '../../data/imbalance';
import { InputError } from '../../data/input-error';
import { partition, partitionGroups } from '../../data/partition';
import type { Placement } from '../../federation/deployment';
import { countLabels, indices, sum } from '../../math/arrays';
import type { Experiment } from '../settings/experiment';

export interface Population extends Placement {
  /** What was applied, where the settings leave it to the data. */
  imbalance: Imbalance;
  clientNames: string[];
  /** What the partition gave each client, also one that is switched off and so has no `clientRows`. */
  dealtRows: Uint32Array[];
  /** As [client][class]. */
  clientCounts: number[][];
  trainCounts: number[];
  groups: ClassGroup[];
}

function dealRows(
  { clients: own, rowGroups }: Dataset,
  kept: number[][],
  { clients, seed }: Experiment,
): Uint32Array[] {
  if (!own)
    return rowGroups
      ? partitionGroups(kept, rowGroups.ofTrainSample, clients, seed)
      : partition(kept, clients, seed);
  const dealt = own.names.map((): number[] => []);
  for (const row of kept.flat()) dealt[own.ofTrainSample[row]].push(row);
  return dealt.map((rows) => Uint32Array.from(rows).sort());
}

/** A drawing's imbalance is painted, not set: a class is rare with at most half the samples of the largest. */
function paintedGroups({ dataCounts }: Dataset): ClassGroup[] {
  const painted = indices(dataCounts.length).filter((label) => dataCounts[label] > 0);
  const isRare = (label: number) => 2 * dataCounts[label] <= Math.max(...dataCounts);
  return [
    { name: 'majority', classes: painted.filter((label) => !isRare(label)) },
    { name: 'minority', classes: painted.filter(isRare) },
  ];
}

function groupsOf(
  dataset: Dataset,
  { data }: Experiment,
  imbalance: Imbalance,
  trainCounts: number[],
): ClassGroup[] {
  if (dataset.rare) return classGroups(trainCounts, { ...imbalance, kind: 'step', minority: dataset.rare });
  return data.source === 'drawing' && imbalance.kind === 'none'
    ? paintedGroups(dataset)
    : classGroups(trainCounts, imbalance);
}

export function labelsOf(dataset: Dataset, rows: Uint32Array): Uint16Array {
  return new Uint16Array(rows.length).map((_, at) => dataset.train.labels[rows[at]]);
}

export function populate(dataset: Dataset, experiment: Experiment): Population {
  const { clients, seed } = experiment;
  // A step that nobody asked for must not thin out other classes than those marked as rare.
  const marked = experiment.imbalance.kind === 'auto' && dataset.rare && { minority: dataset.rare };
  const imbalance = settleImbalance(dataset.dataCounts, { ...experiment.imbalance, ...marked });
  const classes = dataset.classes.length;
  const dealtRows = dealRows(dataset, keepRows(dataset.train.labels, classes, imbalance, seed), experiment);
  const clientRows = dealtRows.map((rows, client) =>
    clients.off.includes(client) ? new Uint32Array() : rows,
  );
  const clientCounts = clientRows.map((rows) => countLabels(labelsOf(dataset, rows), classes));
  const trainCounts = indices(classes).map((label) => sum(clientCounts.map((counts) => counts[label])));
  const isDrawing = experiment.data.source === 'drawing';
  // An empty drawing goes through, as the page needs its picture to paint on.
  if (sum(trainCounts) === 0 && !(isDrawing && dataset.train.count === 0)) {
    throw new InputError('No client has anything to train on. Check clients.off and imbalance.ratio.');
  }
  return {
    dataset,
    imbalance,
    clientNames: dataset.clients?.names ?? indices(clients.count).map(String),
    dealtRows,
    clientRows,
    clientCounts,
    trainCounts,
    groups: groupsOf(dataset, experiment, imbalance, trainCounts),
  };
}

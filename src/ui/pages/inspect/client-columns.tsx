/** The columns of the client table: what each sorts by, and shows. */
import { memo, type ReactNode } from 'react';
import type { ClientSummary } from '../../../experiment/results/client-summary';
import { sum } from '../../../math/arrays';
import { fixed, formatCount, listed, percent } from '../../../text/format';
import { ClassMark, ClassName } from '../../kit/ClassMark';
import { classColour } from '../../kit/class-style';
import { FLAG } from './MovesPanels';

/** A client, or the federation as a whole. */
export interface Line extends Omit<ClientSummary, 'client'> {
  counts: number[];
  changed: number;
  flagged: number;
  /** Why it can change nothing. */
  excuse?: string;
}

export interface Classes {
  names: readonly string[];
  /** From the globally most common to the rarest. */
  order: number[];
}

export interface Column {
  key: string;
  title: string;
  help: string;
  sortBy(line: Line, classes: Classes): number | null;
  show(line: Line, classes: Classes): ReactNode;
}

const MOST_ABSENT_MARKS = 4;

/** One path for each colour, so that a hundred classes cost no more than ten. */
const MixBar = memo(function MixBar({ counts, order }: { counts: number[]; order: number[] }) {
  const paths = new Map<string, string>();
  let left = 0;
  for (const label of order.filter((at) => counts[at] > 0)) {
    const colour = classColour(label);
    paths.set(colour, `${paths.get(colour) ?? ''}M${left} 0h${counts[label]}v1H${left}z`);
    left += counts[label];
  }
  return (
    <svg
      className="mix-bar"
      viewBox={`0 0 ${sum(counts) || 1} 1`}
      preserveAspectRatio="none"
      aria-hidden="true"
    >
      {[...paths].map(([colour, path]) => (
        <path key={colour} d={path} fill={colour} />
      ))}
    </svg>
  );
});

function Absent({ absent, names }: { absent: number[]; names: readonly string[] }) {
  const words = listed(
    absent.map((label) => names[label]),
    12,
  );
  return (
    <span title={words}>
      {absent.length <= MOST_ABSENT_MARKS && absent.map((label) => <ClassMark key={label} label={label} />)}{' '}
      {absent.length}
      {absent.length > 0 && <span className="visually-hidden">: {words}</span>}
    </span>
  );
}

export const COLUMNS: Column[] = [
  {
    key: 'samples',
    title: 'Samples',
    help: 'Its training samples',
    sortBy: (line) => line.samples,
    show: (line) => formatCount(line.samples),
  },
  {
    key: 'weight',
    title: 'Weight',
    help: 'Its share of all samples, by which FedAvg averages',
    sortBy: (line) => line.weight,
    show: (line) => percent(line.weight, 1),
  },
  {
    key: 'mix',
    title: 'Class mix, largest class',
    help: 'Sorts by how rare its largest class is in the federation',
    sortBy: (line, { order }) => (line.samples > 0 ? order.indexOf(line.largest) : null),
    show: (line, { names, order }) =>
      line.samples > 0 && (
        <span className="mix">
          <MixBar counts={line.counts} order={order} />
          <ClassName label={line.largest} names={names} />
        </span>
      ),
  },
  {
    key: 'absent',
    title: 'Absent',
    help: 'The classes that it has no sample of',
    sortBy: (line) => line.absent.length,
    show: (line, { names }) => <Absent absent={line.absent} names={names} />,
  },
  {
    key: 'ratio',
    title: 'Imbalance',
    help: 'Its largest class over its smallest, of those that it has',
    sortBy: (line) => line.ratio,
    show: ({ ratio, samples }) =>
      ratio === null ? (samples > 0 ? 'one class' : '–') : `${fixed(ratio, ratio < 10 ? 1 : 0)} : 1`,
  },
  {
    key: 'distance',
    title: 'Off global',
    help: "The share of its labels that would have to change for its mix to be the federation's",
    sortBy: (line) => line.distance,
    show: (line) => percent(line.distance, 0),
  },
  {
    key: 'changed',
    title: 'Changed',
    help: 'Labels changed at this τ',
    sortBy: (line) => line.changed,
    show: (line) => (line.excuse ? <span className="excuse">{line.excuse}</span> : formatCount(line.changed)),
  },
  {
    key: 'flagged',
    title: `${FLAG} Common`,
    help: 'Labels changed toward a globally more common class',
    sortBy: (line) => line.flagged,
    show: ({ flagged }) => <span className={flagged > 0 ? 'loss' : undefined}>{formatCount(flagged)}</span>,
  },
];

import './clients.css';
import { memo, type ReactNode, useMemo } from 'react';
import { byCommonness, isTooSmall, isTowardCommon } from '../../../experiment/results/client-summary';
import type { Population } from '../../../experiment/setup/population';
import { argmax, sum } from '../../../math/arrays';
import { ruleOf } from '../../../relabel/rules';
import { formatCount, listed } from '../../../text/format';
import { ClassName } from '../../kit/ClassMark';
import { classColour } from '../../kit/class-style';
import { usePaging } from '../../kit/paging';
import { ScrollArea } from '../../kit/ScrollArea';
import { Panel } from '../../panels/Panel';
import { selectClient, setView } from '../../state/actions';
import { pickedClient, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { ForbidButton } from './ForbidButton';
import type { Cell } from './matrix';
import { useCell, useMoves } from './selection';
import { classInWords, namesOf } from './words';

const FIRST_CLIENTS = 20;

/** A client, or the federation as a whole. All but `counts` count the moves that it makes. */
interface Line {
  counts: number[];
  changed: number;
  towardCommon: number;
  inCell: number;
  /** Why it makes none, if so. */
  excuse?: string;
}

interface Column {
  /** Its `view.sort` in links, after a minus for the largest first. */
  key: string;
  title: string;
  valueOf(line: Line): number;
  /** If not as its value. */
  show?(line: Line): ReactNode;
}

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
    <svg className="mix-bar" viewBox={`0 0 ${left} 1`} preserveAspectRatio="none" aria-hidden="true">
      {[...paths].map(([colour, path]) => (
        <path key={colour} d={path} fill={colour} />
      ))}
    </svg>
  );
});

function columnsOf(population: Population, cell?: Cell): Column[] {
  const order = byCommonness(population.trainCounts);
  const names = namesOf(population).classes;
  const absent = ({ counts }: Line) => names.filter((_, label) => counts[label] === 0);
  const [from, to] = cell ? [cell.row, cell.column].map((label) => classInWords(population, label)) : [];
  const columns: Column[] = [
    { key: 'samples', title: 'Samples', valueOf: ({ counts }) => sum(counts) },
    {
      key: 'mix',
      title: 'Class mix, largest class',
      valueOf: ({ counts }) => (sum(counts) > 0 ? order.indexOf(argmax(counts)) : -1),
      show: ({ counts }) =>
        sum(counts) > 0 && (
          <span className="mix">
            <MixBar counts={counts} order={order} />
            <ClassName label={argmax(counts)} names={names} />
          </span>
        ),
    },
    {
      key: 'absent',
      title: 'Classes absent',
      valueOf: (line) => absent(line).length,
      show: (line) => <span title={listed(absent(line), 12)}>{absent(line).length}</span>,
    },
    {
      key: 'changed',
      title: 'Moves',
      valueOf: ({ changed }) => changed,
      show: ({ changed, excuse }) => (excuse && changed === 0 ? <i>{excuse}</i> : formatCount(changed)),
    },
    { key: 'flagged', title: 'To a commoner class', valueOf: ({ towardCommon }) => towardCommon },
  ];
  const title = from === to ? `From or to ${from}` : `From ${from} to ${to}`;
  return cell ? [...columns, { key: 'cell', title, valueOf: ({ inCell }) => inCell }] : columns;
}

function useLines(cell?: Cell): Line[] {
  const { clientCounts, dealtRows, trainCounts } = usePopulation();
  const relabel = useStore(({ experiment }) => experiment.relabel);
  const moves = useMoves();
  const lines = clientCounts.map((counts): Line => ({ counts, changed: 0, towardCommon: 0, inCell: 0 }));
  for (const move of moves) {
    const { client, from, to, isForbidden } = move;
    if (isForbidden) {
      lines[client].excuse = 'all forbidden';
      continue;
    }
    const ends = Number(from === cell?.row) + Number(to === cell?.column);
    lines[client].changed++;
    if (isTowardCommon(trainCounts, move)) lines[client].towardCommon++;
    if (ends >= (cell?.row === cell?.column ? 1 : 2)) lines[client].inCell++;
  }
  for (const [client, line] of lines.entries()) {
    const samples = sum(line.counts);
    if (samples === 0) line.excuse = dealtRows[client].length > 0 ? 'switched off' : 'no data';
    else if (ruleOf(relabel).hasThreshold && isTooSmall(samples, relabel.tau)) line.excuse = 'too small';
  }
  return lines;
}

export function ClientTable() {
  const population = usePopulation();
  const cell = useCell();
  const columns = useMemo(() => columnsOf(population, cell), [population, cell]);
  const lines = useLines(cell);
  const picked = useStore(pickedClient);
  const sort = useStore(({ view }) => view.sort);
  const [sortKey, sign] = sort.startsWith('-') ? [sort.slice(1), -1] : [sort, 1];
  const sortedBy = columns.find(({ key }) => key === sortKey);
  const values = lines.map((line, client) => sortedBy?.valueOf(line) ?? client);
  const sorted = [...lines.keys()].sort((a, b) => sign * (values[a] - values[b]));
  const { shown, more } = usePaging(sorted, FIRST_CLIENTS);
  const total = (key: 'changed' | 'towardCommon' | 'inCell') => sum(lines.map((line) => line[key]));
  const federation: Line = {
    counts: population.trainCounts,
    changed: total('changed'),
    towardCommon: total('towardCommon'),
    inCell: total('inCell'),
  };
  const cellsOf = (line: Line) =>
    columns.map(({ key, show, valueOf: value }) => (
      <td key={key} data-column={key}>
        {show ? show(line) : formatCount(value(line))}
      </td>
    ));

  return (
    <Panel
      name="client-table"
      title="Which clients make the moves"
      note="A client goes by its own counts. So a label can move to a class that is rare there, but commoner in the federation."
      shows="labels"
    >
      <ScrollArea label="Table of clients">
        <table className="clients" aria-label="Clients">
          <thead>
            <tr>
              {[{ key: 'client', title: 'Client' }, ...columns].map(({ key, title }) => (
                <th
                  key={key}
                  scope="col"
                  data-column={key}
                  aria-sort={key === sortKey ? (sign > 0 ? 'ascending' : 'descending') : undefined}
                >
                  <button
                    type="button"
                    onClick={() => setView({ sort: sort === `-${key}` ? key : `-${key}` })}
                  >
                    {title}
                    <span aria-hidden="true">{key === sortKey && (sign > 0 ? '\u00a0▴' : '\u00a0▾')}</span>
                  </button>
                </th>
              ))}
              <td />
            </tr>
            <tr className="all-clients">
              <th scope="row">Federation</th>
              {cellsOf(federation)}
              <td />
            </tr>
          </thead>
          <tbody>
            {shown.map((client) => (
              <tr key={client} data-chosen={client === picked || undefined}>
                <th scope="row">
                  <button
                    type="button"
                    title={population.clientNames[client]}
                    aria-label={`Client ${population.clientNames[client]}`}
                    aria-pressed={client === picked}
                    onClick={() => selectClient(client === picked ? undefined : client)}
                  >
                    <bdi>{namesOf(population).clients[client]}</bdi>
                  </button>
                </th>
                {cellsOf(lines[client])}
                <td data-column="veto">
                  <ForbidButton veto={{ by: 'client', client }} hasMoves={lines[client].changed > 0} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </ScrollArea>
      {more}
    </Panel>
  );
}

import { useMemo } from 'react';
import { averaging } from '../../../algorithms/fedavg';
import { ALGORITHMS, createMethod } from '../../../algorithms/registry';
import { smallClients } from '../../../experiment/findings/labels';
import {
  byCommonness,
  isTooSmall,
  isTowardCommon,
  mixOf,
  summariseClients,
} from '../../../experiment/results/client-summary';
import { sum } from '../../../math/arrays';
import { sentences } from '../../../text/claim';
import { shortened } from '../../../text/format';
import { Panel } from '../../panels/Panel';
import { selectClient, setView } from '../../state/actions';
import { liveMoves, useLiveExperiment } from '../../state/moves';
import { pickedClient, useFrame, usePopulation, useTau } from '../../state/selectors';
import { useStore } from '../../state/store';
import { type Classes, COLUMNS, type Line } from './client-columns';

function useLines(): Line[] {
  const population = usePopulation();
  const summaries = useMemo(() => summariseClients(population), [population]);
  const moves = useStore(liveMoves);
  const tau = useTau();
  const hasThreshold = useFrame(({ experiment }) => experiment.relabel.rule !== 'no-z');
  const lines = summaries.map(({ client, ...summary }): Line => {
    const line = { ...summary, counts: population.clientCounts[client], changed: 0, flagged: 0 };
    if (summary.samples === 0)
      return { ...line, excuse: population.dealtRows[client].length > 0 ? 'off' : 'no data' };
    return hasThreshold && isTooSmall(summary.samples, tau) ? { ...line, excuse: 'too small' } : line;
  });
  for (const move of moves) {
    lines[move.client].changed++;
    if (isTowardCommon(population.trainCounts, move)) lines[move.client].flagged++;
  }
  return lines;
}

function useNote(): string {
  const population = usePopulation();
  const experiment = useLiveExperiment();
  const { algorithm } = experiment;
  return sentences(
    '“Off global” is the share of its labels that would have to change for a client to mirror the federation.',
    smallClients({ experiment, population }),
    createMethod(algorithm).share !== averaging.share &&
      `Weight is the share of samples; ${ALGORITHMS[algorithm.name].title} averages by a rule of its own.`,
  );
}

function Cells({ line, classes }: { line: Line; classes: Classes }) {
  return COLUMNS.map(({ key, show }) => (
    <td key={key} data-column={key}>
      {show(line, classes)}
    </td>
  ));
}

export function ClientTable() {
  const { dataset, trainCounts, clientNames } = usePopulation();
  const classes = useMemo(
    () => ({ names: dataset.classes, order: byCommonness(trainCounts) }),
    [dataset, trainCounts],
  );
  const lines = useLines();
  const picked = useStore(pickedClient);
  // The link's `view.sort` is a column's key, after a minus for the largest first.
  const sort = useStore(({ view }) => view.sort ?? 'client');
  const [sortKey, sign] = sort.startsWith('-') ? [sort.slice(1), -1] : [sort, 1];
  const column = COLUMNS.find(({ key }) => key === sortKey);
  const values = lines.map((line, client) => (column ? column.sortBy(line, classes) : client));
  const sorted = [...lines.keys()].sort(
    (a, b) =>
      Number(values[a] === null) - Number(values[b] === null) || sign * ((values[a] ?? 0) - (values[b] ?? 0)),
  );
  const federation: Line = {
    ...mixOf(trainCounts),
    counts: trainCounts,
    weight: 100,
    distance: 0,
    changed: sum(lines.map((line) => line.changed)),
    flagged: sum(lines.map((line) => line.flagged)),
  };

  return (
    <Panel name="client-table" title="Clients against the federation" note={useNote()}>
      <div className="table-scroll">
        <table className="listing" aria-label="Clients">
          <thead>
            <tr>
              {[{ key: 'client', title: 'Client', help: undefined }, ...COLUMNS].map(
                ({ key, title, help }) => (
                  <th
                    key={key}
                    scope="col"
                    data-column={key}
                    aria-sort={key === sortKey ? (sign > 0 ? 'ascending' : 'descending') : undefined}
                  >
                    <button
                      type="button"
                      title={help}
                      onClick={() => setView({ sort: sort === `-${key}` ? key : `-${key}` })}
                    >
                      {title}
                      <span aria-hidden="true">{key === sortKey ? (sign > 0 ? ' ▴' : ' ▾') : ''}</span>
                    </button>
                  </th>
                ),
              )}
            </tr>
            <tr className="federation">
              <th scope="row">Federation</th>
              <Cells line={federation} classes={classes} />
            </tr>
          </thead>
          <tbody>
            {sorted.map((client) => (
              <tr key={client} data-picked={client === picked || undefined}>
                <th scope="row">
                  <button
                    type="button"
                    aria-label={`Client ${clientNames[client]}`}
                    aria-pressed={client === picked}
                    onClick={() => selectClient(client === picked ? undefined : client)}
                  >
                    <bdi>{shortened(clientNames[client], 16)}</bdi>
                  </button>
                </th>
                <Cells line={lines[client]} classes={classes} />
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Panel>
  );
}

import { useMemo } from 'react';
import { focusOf } from '../../../experiment/findings/facts';
import { describeLabels, restOf } from '../../../experiment/findings/labels';
import { byCommonness, isTooSmall, isTowardCommon } from '../../../experiment/results/client-summary';
import { countMoves, kindOfMove } from '../../../experiment/results/moves';
import { rareClasses } from '../../../experiment/setup/groups';
import { formatCount, plural, shortened } from '../../../text/format';
import { BlockKey, Legend } from '../../kit/Legend';
import { Panel } from '../../panels/Panel';
import { selectClient, setView } from '../../state/actions';
import type { Move } from '../../state/labels';
import { liveMoves, readMove, type Scope, useLiveExperiment, writeMove } from '../../state/moves';
import { shownClient, useFrame, usePopulation, useTau } from '../../state/selectors';
import { useStore } from '../../state/store';
import { MatrixView } from './MatrixView';
import type { Matrix } from './matrix';

export const FLAG = '↑';

const KIND_COLOURS = { toRare: '--fedrela', betweenCommon: '--common', fromRare: '--middle' };

function MovesMatrix({ moves, scope, title }: { moves: Move[]; scope: Scope; title: string }) {
  const population = usePopulation();
  const { dataset, trainCounts } = population;
  const rare = useMemo(() => rareClasses(population), [population]);
  const chosen = useStore(({ view }) => view.move);
  const matrix = useMemo((): Matrix => {
    const classes = trainCounts.length;
    const counts = new Uint32Array(classes * classes);
    let full = 1;
    for (const { from, to } of moves) full = Math.max(full, ++counts[from * classes + to]);
    const isFlagged = (from: number, to: number) => isTowardCommon(trainCounts, { from, to });
    const isRare = new Set(rare);
    const picked = readMove(chosen, classes);
    return {
      title,
      order: byCommonness(trainCounts),
      names: dataset.classes,
      axes: ['from', 'to'],
      valueAt: (from, to) => (from === to ? null : counts[from * classes + to]),
      full,
      colourAt: (from, to) => KIND_COLOURS[kindOfMove({ from, to }, isRare)],
      format: (value, from, to) => `${value}${isFlagged(from, to) ? FLAG : ''}`,
      describe: (from, to) =>
        `${plural(counts[from * classes + to], 'label')}${isFlagged(from, to) ? ', toward a more common class' : ''}`,
      selected: picked?.scope === scope ? picked : undefined,
      onPick({ row, column }) {
        const move = writeMove(row, column, scope);
        setView({ move: move === chosen ? undefined : move });
      },
    };
  }, [moves, scope, title, chosen, dataset, trainCounts, rare]);
  const counts = countMoves(moves, rare);
  const { title: group } = focusOf(population);
  const few = group === 'Overall' ? 'smallest' : group.toLowerCase();
  const kinds = [
    ['toRare', `to ${few}`],
    ['betweenCommon', `between ${restOf(population)}`],
    ['fromRare', `from ${few}`],
  ] as const;
  return (
    <>
      <MatrixView matrix={matrix} />
      <Legend>
        {kinds.map(([kind, words]) => (
          <BlockKey key={kind} colour={`var(${KIND_COLOURS[kind]})`} opacity={0.5}>
            {formatCount(counts[kind])} {words}
          </BlockKey>
        ))}
        <li>{FLAG} to a class with more samples overall</li>
      </Legend>
    </>
  );
}

export function FederationMoves() {
  const population = usePopulation();
  const experiment = useLiveExperiment();
  const moves = useStore(liveMoves);
  const note = describeLabels({ experiment, population, moves: countMoves(moves, rareClasses(population)) });
  return (
    <Panel name="federation-moves" title="Labels changed in the federation" note={note}>
      <MovesMatrix moves={moves} scope="federation" title="Label changes in the federation" />
    </Panel>
  );
}

export function ClientMoves() {
  const { clientNames, clientRows } = usePopulation();
  const client = useStore(shownClient);
  const all = useStore(liveMoves);
  const tau = useTau();
  const hasThreshold = useFrame(({ experiment }) => experiment.relabel.rule !== 'no-z');
  const moves = useMemo(() => all.filter((move) => move.client === client), [all, client]);
  const samples = clientRows[client].length;

  let note = `It changes ${formatCount(moves.length)} of its ${plural(samples, 'label')}, going by its own class counts alone. Click a cell to list its samples.`;
  if (samples === 0) note = 'This client has no data, so it sits out.';
  else if (hasThreshold && isTooSmall(samples, tau))
    note = `It is too small for this τ: ${tau}% of ${plural(samples, 'sample')} is less than one, so none can change.`;

  const choice = (
    <select aria-label="Client" value={client} onChange={(event) => selectClient(Number(event.target.value))}>
      {[...clientNames.entries()].map(([at, name]) => (
        <option key={at} value={at}>
          client {shortened(name, 20)}
        </option>
      ))}
    </select>
  );
  return (
    <Panel name="client-moves" title="On one client" aside={choice} note={note}>
      <MovesMatrix moves={moves} scope="client" title="Label changes on the client" />
    </Panel>
  );
}

import { useMemo } from 'react';
import { byCommonness, isTooSmall, isTowardCommon } from '../../../experiment/client-summary';
import { formatCount, plural, shortened } from '../../../text/format';
import { BlockKey, Legend } from '../../kit/Legend';
import { Panel } from '../../panels/Panel';
import { selectClient, setView } from '../../state/actions';
import type { Move } from '../../state/labels';
import { liveMoves, readMove, type Scope, writeMove } from '../../state/moves';
import { shownClient, useFrame, usePopulation, useTau } from '../../state/selectors';
import { useStore } from '../../state/store';
import { MatrixView } from './MatrixView';
import type { Matrix } from './matrix';

export const FLAG = '↑';

function MovesMatrix({ moves, scope, title }: { moves: Move[]; scope: Scope; title: string }) {
  const { dataset, trainCounts } = usePopulation();
  const chosen = useStore(({ view }) => view.move);
  const matrix = useMemo((): Matrix => {
    const classes = trainCounts.length;
    const counts = new Uint32Array(classes * classes);
    let full = 1;
    for (const { from, to } of moves) full = Math.max(full, ++counts[from * classes + to]);
    const isFlagged = (from: number, to: number) => isTowardCommon(trainCounts, { from, to });
    const picked = readMove(chosen, classes);
    return {
      title,
      order: byCommonness(trainCounts),
      names: dataset.classes,
      axes: ['from', 'to'],
      valueAt: (from, to) => (from === to ? null : counts[from * classes + to]),
      full,
      colourAt: (from, to) => (isFlagged(from, to) ? '--loss' : '--common'),
      format: (value, from, to) => `${value}${isFlagged(from, to) ? FLAG : ''}`,
      describe: (from, to) =>
        `${plural(counts[from * classes + to], 'label')}${isFlagged(from, to) ? ', toward a more common class' : ''}`,
      selected: picked?.scope === scope ? picked : undefined,
      onPick({ row, column }) {
        const move = writeMove(row, column, scope);
        setView({ move: move === chosen ? undefined : move });
      },
    };
  }, [moves, scope, title, chosen, dataset, trainCounts]);
  return (
    <>
      <MatrixView matrix={matrix} />
      <Legend>
        <BlockKey colour="var(--common)" opacity={0.5}>
          labels moved
        </BlockKey>
        <BlockKey colour="var(--loss)" opacity={0.5}>
          {FLAG} toward a globally more common class
        </BlockKey>
      </Legend>
    </>
  );
}

export function FederationMoves() {
  const { trainCounts } = usePopulation();
  const moves = useStore(liveMoves);
  const flagged = moves.filter((move) => isTowardCommon(trainCounts, move)).length;
  const why = useFrame(({ experiment }) =>
    experiment.relabel.rule === 'no-weight' ? 'nothing stops that without ϖ' : 'it was rare on their client',
  );
  const note =
    moves.length === 0
      ? 'No label changes at this τ.'
      : `Of ${plural(moves.length, 'changed label')}, ${flagged > 0 ? formatCount(flagged) : 'none'} went to a class that is more common overall${flagged > 0 ? `: ${why}` : ''}. Click a cell for its samples.`;
  return (
    <Panel name="federation-moves" title="Labels changed in the federation" note={note}>
      <MovesMatrix moves={moves} scope="federation" title="Label changes in the federation" />
    </Panel>
  );
}

export function ClientMoves() {
  const { clientNames, clientRows, trainCounts } = usePopulation();
  const client = useStore(shownClient);
  const all = useStore(liveMoves);
  const tau = useTau();
  const hasThreshold = useFrame(({ experiment }) => experiment.relabel.rule !== 'no-z');
  const moves = useMemo(() => all.filter((move) => move.client === client), [all, client]);
  const samples = clientRows[client].length;
  const flagged = moves.filter((move) => isTowardCommon(trainCounts, move)).length;

  let note = `It changes ${formatCount(moves.length)} of its ${plural(samples, 'label')}, ${flagged > 0 ? formatCount(flagged) : 'none'} toward a globally more common class. It sees only its own class counts.`;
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

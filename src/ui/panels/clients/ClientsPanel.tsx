import './clients.css';
import { memo, useMemo } from 'react';
import { sum } from '../../../math/arrays';
import { plural } from '../../../text/format';
import { Layer, useBox } from '../../kit/canvas';
import { BlockKey, Key, Legend } from '../../kit/Legend';
import { selectClient } from '../../state/actions';
import { liveLabelling, pickedClient, shownClient, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { Panel } from '../Panel';
import { Slot } from '../Slot';
import { type ClientCounts, drawClients, hasRoomForBars, KEPT_OPACITY } from './draw-clients';

/** Radio buttons over the picture, so that a pointer, the arrow keys and a screen reader all can choose. */
const ClientChoice = memo(function ClientChoice() {
  const { clientNames, clientCounts } = usePopulation();
  const shown = useStore(shownClient);
  return (
    <div className="fill client-choice" role="radiogroup" aria-label="Client to inspect">
      {[...clientNames.entries()].map(([client, name]) => {
        const label = `Client ${name}, ${plural(sum(clientCounts[client]), 'sample')}`;
        return (
          <input
            key={client}
            type="radio"
            name="client"
            aria-label={label}
            title={label}
            checked={client === shown}
            readOnly
            onClick={() => selectClient(client)}
          />
        );
      })}
    </div>
  );
});

export function ClientsPanel() {
  const [box, size] = useBox();
  const population = usePopulation();
  const moves = useStore((state) => liveLabelling(state)?.moves);
  const isPicked = useStore((state) => pickedClient(state) !== undefined);

  const draw = useMemo(() => {
    const { clientNames, clientCounts, clientRows, dealtRows } = population;
    const clients = clientCounts.map(
      (before, client): ClientCounts => ({
        name: clientNames[client],
        before,
        after: [...before],
        changed: 0,
        isOff: clientRows[client].length < dealtRows[client].length,
      }),
    );
    for (const { client, from, to } of moves ?? []) {
      clients[client].after[from]--;
      clients[client].after[to]++;
      clients[client].changed++;
    }
    return drawClients(clients, size);
  }, [population, moves, size]);

  const asBars = hasRoomForBars(population.clientNames.length, population.trainCounts.length, size.width);
  const aside = (
    <>
      <Legend>
        {asBars ? (
          <>
            <li>Samples of each class (√ scale):</li>
            <BlockKey opacity={KEPT_OPACITY}>kept</BlockKey>
            <BlockKey>gained</BlockKey>
            <Key
              narrow
              swatch={<rect x={5.5} y={1.5} width={9} height={9} fill="none" stroke="var(--text)" />}
            >
              given up
            </Key>
          </>
        ) : (
          <li>Shares of the classes: above before, below after.</li>
        )}
        {!isPicked && <li>Click a client to inspect it.</li>}
      </Legend>
      {isPicked && (
        <button type="button" onClick={() => selectClient(undefined)}>
          Show all
        </button>
      )}
      <Slot name="clients" />
    </>
  );
  return (
    <Panel name="clients" title="Clients" aside={aside}>
      <div ref={box} className="picture">
        <Layer size={size} draw={draw} />
        <ClientChoice />
      </div>
    </Panel>
  );
}

import { useEffect, useMemo, useState } from 'react';
import { distinctNames } from '../../kit/distinct-names';
import { lazy } from '../../kit/lazy';
import { WhenLoaded } from '../../kit/WhenLoaded';
import { selectClient } from '../../state/actions';
import { selectedSample, shownClient, useFrame, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { Panel } from '../Panel';
import { Idle } from './Idle';
import { Reallocator } from './Reallocator';
import { useShownClient } from './use-shown-client';

const ZPlane = lazy(() => import('./ZPlane'));

const TITLE = 'Which labels change';
/** A pointer that only crosses the boundary's picture does not make the heatmaps flicker between clients. */
const REST_MS = 250;

/** The client that holds the sample on which the pointer rests, in any panel, or else the selected sample. */
function useMarkedClient(): number | undefined {
  const { clientRows } = usePopulation();
  const [hovered, selected] = [useStore((state) => state.hovered), useStore(selectedSample)];
  const [rested, setRested] = useState<number>();
  useEffect(() => {
    const timer = setTimeout(() => setRested(hovered), REST_MS);
    return () => clearTimeout(timer);
  }, [hovered]);
  const sample = rested ?? selected;
  return useMemo(() => {
    const client = sample === undefined ? -1 : clientRows.findIndex((rows) => rows.includes(sample));
    return client < 0 ? undefined : client;
  }, [sample, clientRows]);
}

function ClientChoice({ client }: { client: number }) {
  const names = distinctNames(usePopulation().clientNames, 24);
  return (
    <select
      aria-label="Client shown"
      data-no-picture
      value={client}
      onChange={(event) => selectClient(Number(event.target.value))}
    >
      {[...names.entries()].map(([at, name]) => (
        <option key={at} value={at}>
          Client {name}
        </option>
      ))}
    </select>
  );
}

export function ReallocatorPanel() {
  const usual = useStore(shownClient);
  const client = useMarkedClient() ?? usual;
  const { shown, ...context } = useShownClient(client);
  const isPlane = useFrame(({ picture }) => picture.kind === 'plane');
  if (!shown)
    return (
      <Panel name="reallocator" title={TITLE} shows="labels" caption=" ">
        <Idle client={client} />
      </Panel>
    );
  const planeOf = (target: number) => (
    <div className="z-plane">
      <WhenLoaded>
        <ZPlane {...{ shown, target, client }} />
      </WhenLoaded>
    </div>
  );
  return (
    <Reallocator
      {...{ ...shown, ...context }}
      title={TITLE}
      shows="labels"
      choices={<ClientChoice client={client} />}
      planeOf={isPlane ? planeOf : undefined}
    />
  );
}

import { shortened } from '../../../text/format';
import { shownClient, useFrame, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { Panel } from '../Panel';
import { Idle } from './Idle';
import { PlaneOfScores } from './PlaneOfScores';
import { Reallocator } from './Reallocator';
import { useShownClient } from './use-shown-client';

export function ReallocatorPanel() {
  const client = useStore(shownClient);
  const { shown, ...context } = useShownClient(client);
  const isPlane = useFrame(({ picture }) => picture.kind === 'plane');
  const title = `Re-allocator of client ${shortened(usePopulation().clientNames[client], 12)}`;
  if (!shown)
    return (
      <Panel name="reallocator" title={title}>
        <Idle client={client} />
      </Panel>
    );
  return (
    <Reallocator
      {...{ ...shown, ...context, title }}
      planeOf={isPlane ? (column) => <PlaneOfScores {...column} client={client} /> : undefined}
    />
  );
}

import { memo, useId, useMemo } from 'react';
import { plural } from '../../../text/format';
import { placedAt } from '../../kit/canvas';
import { distinctNames } from '../../kit/distinct-names';
import { selectClient } from '../../state/actions';
import { pickedClient, shownClient, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import type { ClientSlot, FloorPlan } from './floor-plan';
import type { Standing } from './round';

interface CardProps {
  client: number;
  shortName: string;
  slot: ClientSlot;
  names: FloorPlan['names'];
  standing: Standing;
  changed: number;
  group: string;
}

const Card = memo(function Card({
  client,
  shortName,
  slot: { card, picture },
  names,
  standing,
  changed,
  group,
}: CardProps) {
  const { clientNames, dealtRows } = usePopulation();
  const isShown = useStore((state) => shownClient(state) === client);
  const [name, samples] = [clientNames[client], plural(dealtRows[client].length, 'sample')];
  const label = `Client ${name}, ${samples}${standing === 'sampled' ? '' : `, ${standing}`}`;
  const isNumbered = /^\d+$/.test(name);
  return (
    <label
      className="slot"
      style={placedAt(card)}
      title={label}
      data-name-on-top={picture.y > card.y + 1 || undefined}
    >
      <input
        type="radio"
        name={group}
        aria-label={label}
        checked={isShown}
        readOnly
        onClick={() => selectClient(client)}
      />
      {names !== 'none' && <b>{isNumbered && card.width > 66 ? `Client ${name}` : <bdi>{shortName}</bdi>}</b>}
      {names === 'beside' && (
        <>
          <span>{standing === 'sampled' ? samples : standing}</span>
          <span>{changed > 0 && plural(changed, 'new label')}</span>
        </>
      )}
    </label>
  );
});

/** The clients' names, on radio buttons, so that a pointer, the arrow keys and a screen reader all can choose. */
export function ClientCards({
  plan,
  standings,
  changed,
}: {
  plan: FloorPlan;
  standings: Standing[];
  changed: number[];
}) {
  const group = useId();
  const isPicked = useStore((state) => pickedClient(state) !== undefined);
  const { names, slots } = plan;
  const { clientNames } = usePopulation();
  const letters = Math.floor((names === 'beside' ? 92 : slots[0].card.width) / 7.5);
  const shortNames = useMemo(() => distinctNames(clientNames, Math.max(letters, 4)), [clientNames, letters]);
  return (
    <div
      className="fill slots"
      role="radiogroup"
      aria-label="Client to inspect"
      data-names={names}
      data-picked={isPicked}
    >
      {[...slots.entries()].map(([client, slot]) => (
        <Card
          key={client}
          {...{ client, slot, names, group }}
          shortName={shortNames[client]}
          standing={standings[client]}
          changed={names === 'beside' ? changed[client] : 0}
        />
      ))}
    </div>
  );
}

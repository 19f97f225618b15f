import { shortened } from '../../../../text/format';
import { usePopulation } from '../../../state/selectors';

/** Steps through the given clients, round and round. */
export function ClientChoice({
  among,
  client,
  onChoose,
}: {
  among: number[];
  client: number;
  onChoose(client: number): void;
}) {
  const { clientNames } = usePopulation();
  return (
    <>
      <select aria-label="Client" value={client} onChange={({ target }) => onChoose(Number(target.value))}>
        {among.map((one) => (
          <option key={one} value={one}>
            Client {shortened(clientNames[one], 16)}
          </option>
        ))}
      </select>
      <button type="button" onClick={() => onChoose(among[(among.indexOf(client) + 1) % among.length])}>
        Another client
      </button>
    </>
  );
}

import { distinctName } from '../../kit/distinct-names';
import { choose, selectClient } from '../../state/actions';
import { shownClient, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';

/** Takes the shown client out of the whole experiment, or brings it back. */
export function ClientSwitch() {
  const { clientNames, dealtRows } = usePopulation();
  const client = useStore(shownClient);
  const off = useStore((state) => state.experiment.clients.off);
  const isOff = off.includes(client);
  const isLast = !dealtRows.some(
    (rows, other) => other !== client && rows.length > 0 && !off.includes(other),
  );
  const toggle = () => {
    // Picked first, or the page would move on to another client and this one could not be switched back.
    selectClient(client);
    choose('clients.off', isOff ? off.filter((other) => other !== client) : [...off, client]);
  };
  return (
    <button
      type="button"
      className="changes-setup"
      disabled={isLast && !isOff}
      title={isLast && !isOff ? 'No other client has data' : 'Retrain with or without this client'}
      onClick={toggle}
    >
      Switch client {distinctName(clientNames, client, 14)} {isOff ? 'on' : 'off'}
    </button>
  );
}

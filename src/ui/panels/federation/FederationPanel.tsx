import { selectClient } from '../../state/actions';
import { playSlowRound } from '../../state/playback';
import { pickedClient } from '../../state/selectors';
import { useStore } from '../../state/store';
import { useForm } from '../form';
import { Panel } from '../Panel';
import { Slot } from '../Slot';
import { FederationFigure } from './FederationFigure';
import { usePhase } from './use-round';
import { Wiring } from './Wiring';
import { PhaseCaption, Summary } from './words';

export function FederationPanel() {
  const isSmall = useForm('federation') === 'small';
  const isPicked = useStore((state) => pickedClient(state) !== undefined);
  const phase = usePhase();
  const aside = (
    <>
      {isSmall && (
        <p className="federation-line" aria-live={phase ? 'polite' : 'off'} data-phase={phase}>
          {phase ? <PhaseCaption phase={phase} /> : <Summary />}
        </p>
      )}
      {isPicked && (
        <>
          <Slot name="clients" />
          <button type="button" onClick={() => selectClient(undefined)}>
            Show all
          </button>
        </>
      )}
      <button type="button" onClick={() => playSlowRound()}>
        Watch a round
      </button>
    </>
  );
  return (
    <Panel name="federation" title="Federation" aside={aside}>
      {isSmall ? <Wiring /> : <FederationFigure />}
    </Panel>
  );
}

import type { MouseEvent, ReactNode } from 'react';
import { selectClient } from '../../state/actions';
import { playSlowRound } from '../../state/playback';
import { pickedClient } from '../../state/selectors';
import { useStore } from '../../state/store';
import { useForm } from '../form';
import { Panel } from '../Panel';
import { Slot } from '../Slot';
import { FederationFigure } from './FederationFigure';

/** The button goes with the pick, so the focus moves to the client first. */
function showAll({ currentTarget }: MouseEvent<HTMLElement>): void {
  currentTarget.closest('.panel')?.querySelector<HTMLElement>('input:checked')?.focus();
  selectClient(undefined);
}

/** `transport` stands right above the picture that it moves. The large form has the page's own beneath it. */
export function FederationPanel({ transport }: { transport?: ReactNode }) {
  const isSmall = useForm('federation') === 'small';
  const isPicked = useStore((state) => pickedClient(state) !== undefined);
  return (
    <Panel name="federation" title="Federation" aside={isSmall && <span aria-hidden="true">↓</span>}>
      {isSmall && transport}
      <FederationFigure>
        <span className="federation-actions" data-no-picture>
          {isPicked && (
            <>
              <Slot name="clients" />
              <button type="button" onClick={showAll}>
                Show all
              </button>
            </>
          )}
          <button type="button" onClick={() => playSlowRound()}>
            Watch a round
          </button>
        </span>
      </FederationFigure>
    </Panel>
  );
}

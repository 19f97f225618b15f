import { useLayoutEffect } from 'react';
import { Magnified } from '../../../kit/Magnified';
import { FederationFigure } from '../../../panels/federation/FederationFigure';
import { setView } from '../../../state/actions';
import type { Frame } from '../../../state/frame';
import { playSlowRound, showRound } from '../../../state/playback';
import { getState, useStore } from '../../../state/store';
import { remember, useDoings } from '../../../state/story';
import { Slide } from '../parts/Slide';
import { tellRound } from '../words/problem';

/** Early, while each client's boundary still bends a long way. */
const FIRST_SHOWN = 2;

export function Round({ frame }: { frame: Frame }) {
  useLayoutEffect(() => {
    if (getState().view.round === undefined) showRound(FIRST_SHOWN);
    return () => {
      // A tab keeps the step in the link, and must not open the Lab at this early round.
      const { view } = getState();
      if (view.page !== 'story' && view.step !== undefined) setView({ round: undefined });
    };
  }, []);
  const { hasPlayed } = useDoings();
  const isPlaying = useStore(({ slowRound }) => slowRound !== undefined);
  const play = () => {
    remember({ hasPlayed: true });
    playSlowRound();
  };
  const task = {
    ask: 'Play one real round slowly, and watch what moves.',
    noticed:
      hasPlayed &&
      !isPlaying &&
      `That was round ${frame.round} of ${frame.experiment.training.rounds}, and no sample moved. It takes many to train a model.`,
    controls: (
      <button type="button" onClick={play}>
        Play a round
      </button>
    ),
  };
  return (
    <Slide told={tellRound(frame)} task={task}>
      <div className="story-federation" data-at-rest={!isPlaying || undefined}>
        <Magnified>
          <FederationFigure />
        </Magnified>
      </div>
    </Slide>
  );
}

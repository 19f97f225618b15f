import './tour.css';
import './spotlight.css';
import { type MouseEvent, useEffect, useRef } from 'react';
import { IconButton } from '../../kit/IconButton';
import { setTau, setView } from '../../state/actions';
import { currentLink } from '../../state/address';
import { REFERENCE_TAU } from '../../state/labels';
import { scrubTo, togglePlay } from '../../state/playback';
import { getState, useStore } from '../../state/store';
import { showTourStep, TOUR_LENGTH } from './control';
import { useSpotlight, useStepRound, useStepSample } from './direct';
import { Narration } from './Narration';
import { STEPS, type Step } from './steps';

const opener = () => document.getElementById('tour-button');

function leave(): void {
  showTourStep(undefined);
  opener()?.focus({ preventScroll: true });
}

function StepLinks({ current }: { current: number }) {
  const choices = useStore((state) => state.choices);
  const follow = (event: MouseEvent, step: number) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (step !== current) showTourStep(step);
  };
  return (
    <nav aria-label="Tour steps">
      {STEPS.map((_, at) => at + 1).map((step) => (
        <a
          key={step}
          href={currentLink({ choices, view: { tour: String(step) } })}
          aria-label={`Step ${step}`}
          aria-current={step === current ? 'step' : undefined}
          onClick={(event) => follow(event, step)}
        >
          {step}
        </a>
      ))}
    </nav>
  );
}

/** Something to try, on the steps that have it. */
function Federation({ step: { tryTau, replayFrom } }: { step: Step }) {
  const { tau, rule } = useStore(({ experiment }) => experiment.relabel);
  if (replayFrom) {
    const replay = () => {
      scrubTo(replayFrom(getState().experiment));
      togglePlay();
    };
    return (
      <button type="button" className="tour-try" onClick={replay}>
        Replay it
      </button>
    );
  }
  if (tryTau === undefined || rule === 'no-z') return null;
  const other = tau === REFERENCE_TAU ? tryTau : REFERENCE_TAU;
  const tryOther = () => {
    // A new τ would jump to the last round, but this step speaks of the one on view.
    const { round } = getState().view;
    setTau(other);
    setView({ round });
  };
  return (
    <button type="button" className="tour-try" onClick={tryOther}>
      Try τ = {other}%
    </button>
  );
}

export default function Tour({ step: number }: { step: number }) {
  const step = STEPS[number - 1];
  useStepRound(step);
  useStepSample(step);
  useSpotlight(step);
  const next = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (document.activeElement === opener()) next.current?.focus({ preventScroll: true });
  }, []);

  const isLast = number === TOUR_LENGTH;
  return (
    <section className="tour" aria-label="Tour" onKeyDown={({ key }) => key === 'Escape' && leave()}>
      <p className="tour-count">
        Step {number} of {TOUR_LENGTH}
      </p>
      <Narration step={step} />
      <div className="tour-buttons">
        <Federation step={step} />
        <button
          type="button"
          aria-disabled={number === 1}
          onClick={() => number > 1 && showTourStep(number - 1)}
        >
          Back
        </button>
        <button
          ref={next}
          type="button"
          className="primary"
          onClick={isLast ? leave : () => showTourStep(number + 1)}
        >
          {isLast ? 'Finish' : 'Next'}
        </button>
      </div>
      <StepLinks current={number} />
      <IconButton icon="close" label="Close the tour" onClick={leave} />
    </section>
  );
}

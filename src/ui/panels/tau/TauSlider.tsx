import './tau.css';
import type { CSSProperties, KeyboardEvent } from 'react';
import { clamp } from '../../../math/arrays';
import { setTau } from '../../state/actions';
import { useTau } from '../../state/selectors';
import { useStore } from '../../state/store';
import { SLIDER_MAX_TAU } from '../../state/training/pictures';

const KEY_STEPS: Record<string, number> = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

export function nudgeTau(tau: number, by: number): void {
  setTau(clamp(Number((tau + by).toFixed(6)), 0, Math.max(tau, SLIDER_MAX_TAU)));
}

export function TauSlider() {
  const tau = useTau();
  const hasNoThreshold = useStore((state) => state.experiment.relabel.rule === 'no-z');
  // The input takes any step, so that a link's τ is kept as it is; keys and drags make round ones.
  const onKeyDown = (event: KeyboardEvent) => {
    if (!(event.key in KEY_STEPS) || event.altKey) return;
    event.preventDefault();
    nudgeTau(tau, KEY_STEPS[event.key] * (event.shiftKey ? 0.1 : 1));
  };
  return (
    <div className="tau">
      <span className="tau-symbol" aria-hidden="true">
        τ
      </span>
      <input
        type="range"
        className="slider"
        aria-label="Threshold τ"
        aria-describedby="tau-help"
        aria-valuetext={`${tau}%`}
        min={0}
        max={SLIDER_MAX_TAU}
        step="any"
        value={tau}
        style={{ '--filled': Math.min(tau / SLIDER_MAX_TAU, 1) } as CSSProperties}
        onChange={(event) => setTau(Math.round(10 * event.target.valueAsNumber) / 10)}
        onKeyDown={onKeyDown}
      />
      <span className="tau-value">{Number(tau.toFixed(2))}%</span>
      <p id="tau-help">
        {hasNoThreshold
          ? 'Without z-scores there is no threshold: τ does nothing.'
          : 'Drag: a higher τ lets more labels change. It really retrains.'}
      </p>
    </div>
  );
}

import './tau.css';
import { type KeyboardEvent, useId } from 'react';
import { SLIDER_MAX_TAU } from '../../../experiment/training/stops';
import { clamp } from '../../../math/arrays';
import { Term } from '../../kit/Term';
import { setTau, setView } from '../../state/actions';
import { pinnedTau, useTau } from '../../state/selectors';
import { getState, useStore } from '../../state/store';
import { SizeButton } from '../Panel';
import { useTauSeries } from '../tracks/series';
import { Track, TrackLegend, TrackLines, TrackMark } from '../tracks/Track';

const KEY_STEPS: Record<string, number> = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

export function nudgeTau(tau: number, by: number): void {
  setTau(clamp(Number((tau + by).toFixed(6)), 0, Math.max(tau, SLIDER_MAX_TAU)));
}

function Chart() {
  const pinned = useStore(pinnedTau);
  return (
    <>
      <TrackLines series={useTauSeries()} end={SLIDER_MAX_TAU} />
      {pinned !== undefined && <TrackMark at={pinned / SLIDER_MAX_TAU} kind="pin" />}
    </>
  );
}

function PinButton() {
  const pinned = useStore(pinnedTau);
  const isPinned = pinned !== undefined;
  return (
    <button
      type="button"
      className="link tau-pin"
      data-pinned={isPinned || undefined}
      title={isPinned ? undefined : 'Keep this result, to compare another τ against it'}
      onClick={() => setView({ pin: isPinned ? undefined : String(getState().experiment.relabel.tau) })}
    >
      {isPinned ? `Unpin ${Number(pinned.toFixed(2))}%` : 'Pin'}
    </button>
  );
}

/** Its track is the chart of accuracy against τ, unless it is `plain`. */
export function TauSlider({ plain }: { plain?: boolean }) {
  const tau = useTau();
  const helpId = useId();
  const hasThreshold = useStore((state) => state.experiment.relabel.rule !== 'no-z');
  const hasChart = useStore(({ frame }) => !plain && frame !== undefined);
  const isChartLarge = useStore(({ view }) => view.panel === 'by-tau');
  // The input takes any step, so that a link's τ is kept as it is; keys and drags make round ones.
  const onKeyDown = (event: KeyboardEvent) => {
    if (!(event.key in KEY_STEPS) || event.altKey) return;
    event.preventDefault();
    nudgeTau(tau, KEY_STEPS[event.key] * (event.shiftKey ? 0.1 : 1));
  };
  const help = (
    <>
      Drag<span className="tau-why"> to change more labels</span>.
      {hasChart && (
        <>
          {' '}
          Accuracy: <TrackLegend />
        </>
      )}
    </>
  );
  return (
    <div className="tau">
      <p className="tau-reading">
        <Term of="tau" /> <span className="tau-value numbers">{Number(tau.toFixed(2))}%</span>
      </p>
      <Track
        aria-label="Threshold τ"
        aria-describedby={helpId}
        aria-valuetext={`${tau}%`}
        max={SLIDER_MAX_TAU}
        step="any"
        value={tau}
        onChange={(event) => setTau(Math.round(10 * event.target.valueAsNumber) / 10)}
        onKeyDown={onKeyDown}
      >
        {hasChart && <Chart />}
      </Track>
      <div className="tau-foot">
        <p id={helpId}>{hasThreshold ? help : 'Without z-scores, τ does nothing.'}</p>
        {hasChart && hasThreshold && <PinButton />}
        {hasChart && !isChartLarge && <SizeButton name="by-tau" label="Enlarge the slider's chart" />}
      </div>
    </div>
  );
}

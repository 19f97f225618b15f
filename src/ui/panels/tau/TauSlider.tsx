import '../../kit/drawn-slider.css';
import './tau.css';
import { type CSSProperties, type KeyboardEvent, type ReactNode, useId, useMemo, useRef } from 'react';
import { SLIDER_MAX_TAU, stopsToPrepare } from '../../../experiment/training/stops';
import { argmax, clamp } from '../../../math/arrays';
import { ruleOf } from '../../../relabel/rules';
import { formatCount } from '../../../text/format';
import { pin, setTau, unpin } from '../../state/actions';
import { liveLabelling, pinnedTau, useTau } from '../../state/selectors';
import { getState, useStore } from '../../state/store';
import { SizeButton } from '../Panel';

const NAME = 'Re-labelling strength τ';
const KEY_STEPS: Record<string, number> = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };
/** With more stops than this, a branch is quick enough to be trained under the thumb. */
const MOST_SNAPPED = 110;
/** More dots than this would hide the rail. */
const MOST_DRAWN = 32;

const placed = (tau: number) => ({ '--at': clamp(tau / SLIDER_MAX_TAU, 0, 1) }) as CSSProperties;

const nudged = (tau: number, by: number) =>
  clamp(Number((tau + by).toFixed(6)), 0, Math.max(tau, SLIDER_MAX_TAU));

export function nudgeTau(tau: number, by: number): void {
  setTau(nudged(tau, by));
}

/** Where retraining is slow: the values of τ that idle work prepares, and that a drag therefore snaps to. */
function useSlowStops(): number[] | undefined {
  const fork = useStore(({ frame }) => frame?.fork);
  const rounds = useStore(({ frame }) => frame?.experiment.training.rounds);
  return useMemo(() => {
    const { frame } = getState();
    if (!frame || !fork || !rounds) return undefined;
    const { federation, experiment } = frame;
    const stops = stopsToPrepare(federation, fork, {
      ...experiment,
      relabel: { ...experiment.relabel, tau: 0 },
    });
    return stops.length <= MOST_SNAPPED ? stops : undefined;
  }, [fork, rounds]);
}

function Marks({ stops = [] }: { stops?: number[] }) {
  const sweep = useStore((state) => state.sweep);
  const diverged = useStore((state) => state.divergedTaus);
  const pinned = useStore(pinnedTau);
  return (
    <>
      {(stops.length > MOST_DRAWN ? [] : stops).map((stop) => (
        <i
          key={stop}
          className="tau-stop"
          data-ready={sweep.some(({ tau }) => tau === stop)}
          style={placed(stop)}
        />
      ))}
      {diverged.map((tau) => (
        <i key={tau} className="tau-diverged" style={placed(tau)} />
      ))}
      {pinned !== undefined && <i className="tau-pinned" style={placed(pinned)} />}
    </>
  );
}

function PinButton({ isPinned }: { isPinned: boolean }) {
  return (
    <button
      type="button"
      className="link tau-pin"
      data-pinned={isPinned || undefined}
      title={isPinned ? undefined : 'Keep this result, to compare another against it'}
      onClick={() => (isPinned ? unpin() : pin())}
    >
      {isPinned ? 'Unpin' : 'Pin'}
    </button>
  );
}

/** It follows the thumb at once, ahead of the retraining. */
function LiveCount({ id }: { id: string }) {
  const changed = useStore((state) => liveLabelling(state)?.moves.length ?? 0);
  return (
    <p id={id} className="visually-hidden" data-figure="changed">
      Samples with a new label: <b>{formatCount(changed)}</b>
    </p>
  );
}

interface TauControlProps {
  tau: number;
  onChange(tau: number): void;
  /** False where the rule ignores τ. */
  isUsed?: boolean;
  /** A drag snaps to these; the keys do not. */
  stops?: readonly number[];
  describedBy?: string;
  /** On the rail, and after it. */
  marks?: ReactNode;
  children?: ReactNode;
}

/** The slider with its name and value. It knows no store. */
export function TauControl({
  tau,
  onChange,
  isUsed = true,
  stops,
  describedBy,
  marks,
  children,
}: TauControlProps) {
  const id = useId();
  const isDragged = useRef(false);
  const move = (to: number) => {
    const snapped = isDragged.current && stops?.[argmax(stops.map((stop) => -Math.abs(stop - to)))];
    const next = typeof snapped === 'number' ? snapped : Math.round(10 * to) / 10;
    if (next !== tau) onChange(next);
  };
  // The input takes any step, so that a link's τ is kept as it is; keys and drags make round ones.
  const onKeyDown = (event: KeyboardEvent) => {
    isDragged.current = false;
    if (!(event.key in KEY_STEPS) || event.altKey) return;
    event.preventDefault();
    onChange(nudged(tau, KEY_STEPS[event.key] * (event.shiftKey ? 0.1 : 1)));
  };
  return (
    <div className="tau">
      <p className="tau-reading">
        <label htmlFor={id}>{NAME}</label>{' '}
        <span className="tau-value numbers">{isUsed ? `${Number(tau.toFixed(2))}%` : 'unused'}</span>
      </p>
      <div className="tau-rail" style={placed(tau)}>
        {marks}
        <span className="tau-thumb" />
        <input
          id={id}
          type="range"
          aria-label={NAME}
          aria-describedby={describedBy}
          aria-valuetext={`${tau}%`}
          min={0}
          max={SLIDER_MAX_TAU}
          step="any"
          value={tau}
          onChange={(event) => move(event.target.valueAsNumber)}
          onKeyDown={onKeyDown}
          onPointerDown={() => {
            isDragged.current = true;
          }}
          onPointerUp={() => {
            isDragged.current = false;
          }}
        />
      </div>
      {children}
    </div>
  );
}

interface TauSliderProps {
  /** The slider alone, for a page that says in its own way what τ does. */
  plain?: boolean;
  /** Leaves out Pin and the way to the chart, unless something is pinned already. */
  calm?: boolean;
}

/** The page's own τ. */
export function TauSlider({ plain, calm }: TauSliderProps) {
  const tau = useTau();
  const countId = useId();
  const isUsed = useStore(({ experiment }) => ruleOf(experiment.relabel).usesTau);
  const hasRun = useStore(({ frame }) => !plain && frame !== undefined);
  const isChartLarge = useStore(({ view }) => view.panel === 'by-tau');
  const isPinned = useStore(({ view }) => view.pin !== undefined);
  const slowStops = useSlowStops();
  if (!hasRun) return <TauControl {...{ tau, isUsed }} onChange={setTau} />;
  const stops = isUsed ? slowStops : undefined;
  return (
    <TauControl
      {...{ tau, isUsed, stops }}
      onChange={setTau}
      describedBy={countId}
      marks={<Marks stops={stops} />}
    >
      <LiveCount id={countId} />
      {(!calm || isPinned) && <PinButton isPinned={isPinned} />}
      {!calm && !isChartLarge && <SizeButton name="by-tau" label="Open the chart of accuracy against τ" />}
    </TauControl>
  );
}

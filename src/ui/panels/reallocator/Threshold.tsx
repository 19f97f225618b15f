import type { KeyboardEvent, PointerEvent } from 'react';
import { SLIDER_MAX_TAU } from '../../../experiment/training/stops';
import { clamp } from '../../../math/arrays';
import { fixed } from '../../../text/format';
import { placedAt, pointerAt, rem } from '../../kit/canvas';
import { setTau } from '../../state/actions';
import { type Column, xOfZ, zAtX } from './column';
import { tauFor } from './pose';

const GRIP = 28;
/** A higher threshold is a lower τ. */
const KEY_STEPS: Record<string, number> = {
  ArrowLeft: 1,
  ArrowDown: 1,
  ArrowRight: -1,
  ArrowUp: -1,
  Home: Infinity,
  End: -Infinity,
};

/** The threshold's grip. Dragging it sets τ, for every class and client. */
export function Threshold({ column, cut, tau }: { column: Column; cut: number; tau: number }) {
  const x = xOfZ(column, cut);
  // The caption stays between the plot's edges, clear of the headings beside them.
  const toEdge = (edge: number) => rem(edge - x);
  const change = (wanted: number) => {
    const allowed = clamp(wanted, 0, SLIDER_MAX_TAU);
    if (allowed !== tau) setTau(allowed);
  };
  const onPointerMove = ({ clientX, clientY, currentTarget, pointerId }: PointerEvent) => {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const inPicture = pointerAt({ clientX, clientY, currentTarget: currentTarget.parentElement as Element });
    change(tauFor(column, zAtX(column, inPicture.x)));
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (!(event.key in KEY_STEPS)) return;
    event.preventDefault();
    change(Math.round(tau) + KEY_STEPS[event.key]);
  };
  return (
    <div
      className="threshold"
      style={{
        ...placedAt({ x: -GRIP / 2, y: 0, width: GRIP, height: column.bottom }),
        translate: rem(x),
      }}
      role="slider"
      tabIndex={0}
      aria-label="Threshold on z"
      aria-valuemin={100 - Math.max(SLIDER_MAX_TAU, tau)}
      aria-valuemax={100}
      aria-valuenow={100 - tau}
      aria-valuetext={`z = ${fixed(cut, 2)}, which the top ${tau}% pass`}
      onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
      {...{ onPointerMove, onKeyDown }}
    >
      <span
        style={{ translate: `min(${toEdge(column.right)} - 50%, max(${toEdge(column.left)} + 50%, 0px))` }}
      >
        <span data-no-picture>◂ </span>threshold: top {tau}%<span data-no-picture> ▸</span>
      </span>
    </div>
  );
}

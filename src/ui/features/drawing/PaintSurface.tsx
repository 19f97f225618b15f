import { type KeyboardEvent, type PointerEvent, useCallback, useEffect, useId, useState } from 'react';
import { DRAWING_HALF } from '../../../data/drawing';
import type { Drawing } from '../../../data/drawing-format';
import { letterNames } from '../../../data/scenes';
import { clamp } from '../../../math/arrays';
import { type Draw, Layer, type Point, pointerAt, type Size, traceCircle } from '../../kit/canvas';
import { classColour } from '../../kit/class-style';
import type { PlaneSpace } from '../../panels/boundary/plane-space';
import { BRUSHES } from './brush';
import { beginStroke, endStroke, extendStroke, takeTool, undo, useEditor } from './editor';

const KEY_STEP = 0.2;
const DIRECTIONS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const CENTRE = { x: 0, y: 0 };

function undoOnKey(event: globalThis.KeyboardEvent): void {
  const isUndo = (event.ctrlKey || event.metaKey) && !event.shiftKey && event.key.toLowerCase() === 'z';
  if (!isUndo || (event.target as Element).matches('input[type="text"], textarea')) return;
  event.preventDefault();
  if (!event.repeat) undo();
}

/** Even with `touch-action: none`, Chromium takes a quick stroke for a fling, and spends the next tap on stopping it. */
function preventFlings(surface: HTMLDivElement): () => void {
  const prevent = (event: TouchEvent) => event.preventDefault();
  surface.addEventListener('touchmove', prevent, { passive: false });
  return () => surface.removeEventListener('touchmove', prevent);
}

export function PaintSurface({ drawing, space, size }: { drawing: Drawing; space: PlaneSpace; size: Size }) {
  const helpId = useId();
  const tool = useEditor((editor) => editor.tool);
  const { radius } = BRUSHES[useEditor((editor) => editor.brush)];
  const [cursor, setCursor] = useState<Point>();

  useEffect(() => {
    addEventListener('keydown', undoOnKey);
    return () => removeEventListener('keydown', undoOnKey);
  }, []);

  const drawCursor = useCallback<Draw>(
    (context, palette) => {
      if (!cursor) return;
      const centre = space.toBox(cursor.x, cursor.y);
      context.beginPath();
      traceCircle(context, centre, space.toBox(cursor.x + radius, cursor.y).x - centre.x);
      context.strokeStyle = tool === 'erase' ? palette.text : classColour(tool);
      context.lineWidth = 2 * palette.weight;
      context.setLineDash(tool === 'erase' ? [4, 3] : []);
      context.stroke();
    },
    [cursor, space, radius, tool],
  );

  const follow = (event: PointerEvent) => {
    const { x, y } = pointerAt(event);
    const at = space.toData({ x, y });
    setCursor(at);
    return { at, isInside: x >= 0 && y >= 0 && x <= size.width && y <= size.height };
  };
  const onPointerDown = (event: PointerEvent) => {
    if (!event.isPrimary || event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    beginStroke(follow(event).at);
  };
  const onPointerMove = (event: PointerEvent) => {
    if (!event.isPrimary) return;
    const { at, isInside } = follow(event);
    // Dots outside the picture could be neither seen nor erased.
    if (isInside && event.currentTarget.hasPointerCapture(event.pointerId)) extendStroke(at);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const from = cursor ?? CENTRE;
    if (event.key in DIRECTIONS) {
      const [right, up] = DIRECTIONS[event.key];
      const moved = (value: number, by: number) => clamp(value + by * KEY_STEP, -DRAWING_HALF, DRAWING_HALF);
      const to = { x: moved(from.x, right), y: moved(from.y, up) };
      setCursor(to);
      extendStroke(to);
    } else if (event.key === ' ' || event.key === 'Enter') {
      if (!event.repeat) beginStroke(from);
    } else if (/^\d$/.test(event.key)) takeTool((Number(event.key) + 9) % 10);
    else if (event.key.toLowerCase() === 'e') takeTool('erase');
    else return;
    event.preventDefault();
  };

  const counts = letterNames(drawing.length).map((name, label) => `${name}: ${drawing[label].length}`);
  return (
    <div
      ref={preventFlings}
      className="fill paint-surface"
      role="application"
      aria-label="Drawing area"
      aria-describedby={helpId}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the keys that move and press the brush.
      tabIndex={0}
      {...{ onPointerDown, onPointerMove, onKeyDown }}
      onLostPointerCapture={endStroke}
      onPointerLeave={() => setCursor(undefined)}
      onKeyUp={({ key }) => (key === ' ' || key === 'Enter') && endStroke()}
      onFocus={() => setCursor((known) => known ?? CENTRE)}
      onBlur={() => {
        setCursor(undefined);
        endStroke();
      }}
    >
      <Layer size={size} draw={drawCursor} />
      <p id={helpId} className="paint-keys">
        Arrows move, Space paints (hold it for a stroke), 1 to 9 pick a class, E erases.
      </p>
      <p className="visually-hidden" aria-live="polite">
        Dots by class. {counts.join(', ') || 'None yet'}.
      </p>
    </div>
  );
}

import { type KeyboardEvent, type PointerEvent, type ReactNode, useRef } from 'react';
import { clamp } from '../../../../math/arrays';
import { type Point, pointerAt, rem } from '../../../kit/canvas';
import { usePlane } from '../../../panels/boundary/plane-space';

/** In drawing units. Shift makes a step this many times as long. */
const KEY_STEP = 8;
const LEAP = 5;
/** The tag goes to the left of a circle that is this near the right edge. */
const TAG_ROOM = 130;
/** A finger that lifts further than this from where it came down has swiped. */
const TAP_REACH = 10;

export type Press = 'click' | 'drag' | 'key' | 'tap';
const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

interface CircleProps {
  /** In data coordinates, as is the radius. */
  at: Point;
  radius: number;
  /** A tag that follows the circle. */
  children?: ReactNode;
}

export function Circle({ at, radius, children }: CircleProps) {
  const { space, size } = usePlane();
  const centre = space.toBox(at.x, at.y);
  const side = rem(2 * (space.toBox(at.x + radius, at.y).x - centre.x));
  return (
    <div
      className="story-circle"
      style={{ left: rem(centre.x), top: rem(centre.y), width: side, height: side }}
      data-side={centre.x > Math.max(size.width - TAG_ROOM, 0.6 * size.width) ? 'left' : 'right'}
      data-high={centre.y < size.height / 2 || undefined}
    >
      {children && <span className="story-tag">{children}</span>}
    </div>
  );
}

interface CursorProps extends CircleProps {
  /** It should say which keys do what. */
  label: string;
  onMove(to: Point): void;
  /** With the point in the box. A mouse presses all along its drag, and a finger only where it taps. */
  onPress?(point: Point, how: Press): void;
}

/** A circle on a `Scatter` that a pointer or the arrow keys move. A swipe over the picture is left to the page. */
export function Cursor({ label, at, radius, onMove, onPress, children }: CursorProps) {
  const { space, size } = usePlane();
  const held = useRef<{ from: Point; isDrag: boolean }>(undefined);
  const centre = space.toBox(at.x, at.y);
  const moveTo = ({ x, y }: Point) =>
    onMove(space.toData({ x: clamp(x, 0, size.width), y: clamp(y, 0, size.height) }));
  const follow = (event: PointerEvent, how: Press) => {
    moveTo(pointerAt(event));
    onPress?.(pointerAt(event), how);
  };
  const onPointerDown = (event: PointerEvent) => {
    const isMouse = event.pointerType === 'mouse';
    // A finger drags only by the circle itself, which a brush does not offer.
    held.current = { from: pointerAt(event), isDrag: isMouse || event.target !== event.currentTarget };
    event.currentTarget.setPointerCapture(event.pointerId);
    if (isMouse) follow(event, 'click');
  };
  const onPointerMove = (event: PointerEvent) => {
    if (held.current?.isDrag) follow(event, 'drag');
    else if (onPress && event.pointerType === 'mouse') moveTo(pointerAt(event));
  };
  const onPointerUp = (event: PointerEvent) => {
    const [press, { x, y }] = [held.current, pointerAt(event)];
    held.current = undefined;
    if (press && !press.isDrag && Math.hypot(x - press.from.x, y - press.from.y) < TAP_REACH)
      follow(event, 'tap');
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const [arrow, step] = [ARROWS[event.key], KEY_STEP * (event.shiftKey ? LEAP : 1)];
    if (arrow && !event.altKey) moveTo({ x: centre.x + arrow.x * step, y: centre.y + arrow.y * step });
    else if (onPress && (event.key === ' ' || event.key === 'Enter')) onPress(centre, 'key');
    else return;
    event.preventDefault();
  };
  return (
    <div
      className="fill story-cursor"
      role="application"
      aria-label={label}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: an application takes its own keys
      tabIndex={0}
      onKeyDown={onKeyDown}
      data-brush={onPress && true}
      {...{ onPointerDown, onPointerMove, onPointerUp }}
      onPointerCancel={() => {
        held.current = undefined;
      }}
    >
      <Circle {...{ at, radius }}>{children}</Circle>
    </div>
  );
}

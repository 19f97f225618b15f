import { type KeyboardEvent, type PointerEvent, type ReactNode, useState } from 'react';
import { clamp } from '../../../../math/arrays';
import { type Point, pointerAt, rem } from '../../../kit/canvas';
import { usePlane } from '../../../panels/boundary/plane-space';

/** In drawing units. Shift makes a step this many times as long. */
const KEY_STEP = 8;
const LEAP = 5;
/** The tag goes to the left of a circle that is this near the right edge. */
const TAG_ROOM = 130;
const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

interface CursorProps {
  /** It should say which keys do what. */
  label: string;
  /** In data coordinates, as is the radius. */
  at: Point;
  radius: number;
  onMove(to: Point): void;
  /** With the point in the box. A drag presses all along its way. */
  onPress?(point: Point, how: 'click' | 'drag' | 'key'): void;
  /** A tag that follows the circle. */
  children?: ReactNode;
}

/** A circle on a `Scatter` that a pointer or the arrow keys move. */
export function Cursor({ label, at, radius, onMove, onPress, children }: CursorProps) {
  const { space, size } = usePlane();
  const [isHeld, setIsHeld] = useState(false);
  const centre = space.toBox(at.x, at.y);
  const moveTo = ({ x, y }: Point) =>
    onMove(space.toData({ x: clamp(x, 0, size.width), y: clamp(y, 0, size.height) }));
  const follow = (event: PointerEvent, how: 'click' | 'drag') => {
    moveTo(pointerAt(event));
    onPress?.(pointerAt(event), how);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const [arrow, step] = [ARROWS[event.key], KEY_STEP * (event.shiftKey ? LEAP : 1)];
    if (arrow && !event.altKey) moveTo({ x: centre.x + arrow.x * step, y: centre.y + arrow.y * step });
    else if (onPress && (event.key === ' ' || event.key === 'Enter')) onPress(centre, 'key');
    else return;
    event.preventDefault();
  };
  const side = rem(2 * (space.toBox(at.x + radius, at.y).x - centre.x));
  return (
    <div
      className="fill story-cursor"
      role="application"
      aria-label={label}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: an application takes its own keys
      tabIndex={0}
      onKeyDown={onKeyDown}
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        setIsHeld(true);
        follow(event, 'click');
      }}
      onPointerMove={(event) => (isHeld ? follow(event, 'drag') : onPress && moveTo(pointerAt(event)))}
      onLostPointerCapture={() => setIsHeld(false)}
    >
      <div
        style={{ left: rem(centre.x), top: rem(centre.y), width: side, height: side }}
        data-side={centre.x > size.width - TAG_ROOM ? 'left' : 'right'}
      >
        {children && <span className="story-tag">{children}</span>}
      </div>
    </div>
  );
}

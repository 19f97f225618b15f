/** For 2-D data: both arms' boundaries, with the samples in question as points. */
import { type MouseEvent, useCallback, useMemo, useRef } from 'react';
import type { Extent } from '../../../pictures/regions';
import {
  type Draw,
  drawSelection,
  Layer,
  nearest,
  pointerAt,
  type Size,
  traceCircle,
  useBox,
} from '../../kit/canvas';
import { classColour, traceMark } from '../../kit/class-style';
import { Legend, LineKey } from '../../kit/Legend';
import { type PlaneSpace, pathOf, planeSpace } from '../../panels/boundary/plane-space';
import { selectSample } from '../../state/actions';
import type { PlanePicture } from '../../state/frame';
import type { DrawnMove } from '../../state/moves';
import { selectedSample, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import type { Fates } from './behind';
import { themeColour } from './theme-colour';

const RING = 4;
/** Strokes from one corner to another, round the sample's place. */
const FATE_MARKS: Record<keyof Fates, { colour: string; strokes: number[][] }> = {
  wrong: { colour: '--muted', strokes: [[0, -2.5, 0, 2.5]] },
  fixed: {
    colour: '--gain',
    strokes: [
      [-3.5, 0, 3.5, 0],
      [0, -3.5, 0, 3.5],
    ],
  },
  broken: {
    colour: '--loss',
    strokes: [
      [-3, -3, 3, 3],
      [-3, 3, 3, -3],
    ],
  },
};

/** The least part of the data's window that is shown, and the margin round the marked samples. */
const CLOSEST = 0.4;
const MARGIN = 1.15;
/** Only lines are drawn, so the regions need not fill the box. */
const EVERYWHERE: Extent = { left: -Infinity, right: Infinity, bottom: -Infinity, top: Infinity };

/** Frames the marked points. The frame only ever widens, so that it holds still as they come and go. */
function useFraming(
  { focus }: PlanePicture,
  { width, height }: Size,
  points: ArrayLike<number>[],
): PlaneSpace {
  const bounds = useRef({ left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity }).current;
  for (const { 0: x, 1: y } of points) {
    [bounds.left, bounds.right] = [Math.min(bounds.left, x), Math.max(bounds.right, x)];
    [bounds.bottom, bounds.top] = [Math.min(bounds.bottom, y), Math.max(bounds.top, y)];
  }
  const { left, right, bottom, top } = bounds.left > bounds.right ? focus : bounds;
  const least = CLOSEST * (focus.right - focus.left);
  return useMemo(() => {
    const unit = MARGIN * Math.max((right - left) / width, (top - bottom) / height);
    const half = Math.max(unit * Math.min(width, height) || 0, least) / 2;
    const [x, y] = [(left + right) / 2, (bottom + top) / 2];
    const square = { left: x - half, right: x + half, bottom: y - half, top: y + half };
    return planeSpace({ focus: square, extent: EVERYWHERE }, { width, height });
  }, [left, right, bottom, top, least, width, height]);
}

export function FateKey({ fate }: { fate: keyof Fates }) {
  const { colour, strokes } = FATE_MARKS[fate];
  return (
    <svg className="class-mark" viewBox="-5 -5 10 10" aria-hidden="true">
      <path d={strokes.map((ends) => `M${ends}`).join('')} stroke={`var(${colour})`} strokeWidth={1.5} />
    </svg>
  );
}

/** A ring has the colour of the new label. */
export function MoveKey({ label }: { label?: number }) {
  const colour = label === undefined ? 'var(--muted)' : classColour(label);
  return (
    <svg className="class-mark" viewBox="-5 -5 10 10" aria-hidden="true">
      <circle r={RING} fill="none" stroke={colour} strokeWidth={1.5} />
    </svg>
  );
}

export function SamplePlane({
  picture,
  moves,
  fates,
}: {
  picture: PlanePicture;
  moves: DrawnMove[];
  fates?: Fates;
}) {
  const { dataset, clientRows } = usePopulation();
  const { train, test, classes } = dataset;
  const selected = useStore(selectedSample);
  const [box, size] = useBox();
  const testRows = Object.values(fates ?? {}).flat();
  const space = useFraming(picture, size, [
    ...moves.map(({ sample }) => train.values.subarray(2 * sample)),
    ...testRows.map((row) => test.values.subarray(2 * row)),
  ]);
  const place = useCallback(
    (sample: number) => space.toBox(train.values[2 * sample], train.values[2 * sample + 1]),
    [space, train],
  );

  const drawData = useCallback<Draw>(
    (context) => {
      const paths = classes.map(() => new Path2D());
      for (const sample of clientRows.flatMap((rows) => [...rows])) {
        const { x, y } = place(sample);
        traceMark(paths[train.labels[sample]], train.labels[sample], x, y, 1.4);
      }
      context.globalAlpha = 0.25;
      for (const [label, path] of paths.entries()) {
        context.fillStyle = classColour(label);
        context.fill(path);
      }
    },
    [classes, clientRows, train, place],
  );
  const drawMarks = useCallback<Draw>(
    (context, palette) => {
      const stroke = (colour: string, path: Path2D) => {
        context.strokeStyle = colour;
        context.stroke(path);
      };
      context.lineWidth = 1.25 * palette.weight;
      if (picture.fedrela) stroke(palette.text, pathOf(picture.fedrela.borders, space));
      context.setLineDash([5, 4]);
      stroke(palette.text, pathOf(picture.baseline.borders, space));
      context.setLineDash([]);

      const [forbidden, rings] = [new Path2D(), classes.map(() => new Path2D())];
      for (const { sample, to, isForbidden } of moves)
        traceCircle(isForbidden ? forbidden : rings[to], place(sample), RING);
      stroke(palette.muted, forbidden);
      for (const [label, path] of rings.entries()) stroke(classColour(label), path);

      for (const [fate, { colour, strokes }] of Object.entries(FATE_MARKS)) {
        const path = new Path2D();
        for (const row of fates?.[fate as keyof Fates] ?? []) {
          const { x, y } = space.toBox(test.values[2 * row], test.values[2 * row + 1]);
          for (const [left, top, right, bottom] of strokes) {
            path.moveTo(x + left, y + top);
            path.lineTo(x + right, y + bottom);
          }
        }
        stroke(themeColour(colour), path);
      }
      if (selected !== undefined) drawSelection(context, palette, place(selected));
    },
    [picture, moves, fates, selected, classes, test, space, place],
  );
  const onClick = (event: MouseEvent) => {
    const move = nearest(moves, ({ sample }) => place(sample), pointerAt(event));
    if (move?.rate !== undefined) selectSample(move.sample);
  };

  return (
    <div className="sample-plane">
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: the lists below hold the same samples as buttons. */}
      <div
        ref={box}
        className="picture"
        role="img"
        aria-label="The samples listed below, as points between the boundaries before and now"
        onClick={onClick}
      >
        <Layer size={size} draw={drawData} />
        <Layer size={size} draw={drawMarks} />
      </div>
      <Legend>
        <LineKey dash="5 4">before</LineKey>
        <LineKey>now</LineKey>
      </Legend>
    </div>
  );
}

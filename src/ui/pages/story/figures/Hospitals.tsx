import { useMemo, useState } from 'react';
import type { Population } from '../../../../experiment/setup/population';
import { argmax, clamp, indices, sum } from '../../../../math/arrays';
import type { Extent } from '../../../../pictures/regions';
import { type Draw, Layer, type Point, type Size, useBox } from '../../../kit/canvas';
import { classColour, traceMark } from '../../../kit/class-style';
import { distinctNames } from '../../../kit/distinct-names';
import { between, useProgress } from '../../../kit/motion';
import type { Frame } from '../../../state/frame';

const POOLING_MS = 1400;
const MOST_DOTS = 8000;
/** As shares of a building's side. */
const ROOF = 0.2;
const GAP = 0.12;
/** In drawing units: the sides of buildings with room for a name, and for the word before it. */
const SMALLEST_NAMED = 44;
const SMALLEST_TITLED = 72;

type Room = Point & { side: number };

interface Dot {
  label: number;
  client: number;
  /** From 0 to 1 across its hospital's room, and across the pooled one. */
  apart: Point;
  pooled: Point;
}

/** One sample in so many is drawn. */
export const strideOf = ({ trainCounts }: Population) => Math.ceil(sum(trainCounts) / MOST_DOTS);

/** Data that is not 2-D is placed in rows, class by class, in a room with so many slots. */
function slot(at: number, slots: number): Point {
  const across = Math.ceil(Math.sqrt(slots));
  return { x: ((at % across) + 0.5) / across, y: 1 - (Math.floor(at / across) + 0.5) / across };
}

function dotsOf(population: Population, focus?: Extent): Dot[] {
  const { dataset, clientRows } = population;
  const { values, labels } = dataset.train;
  const stride = strideOf(population);
  const byLabel = (a: number, b: number) => labels[a] - labels[b];
  const shown = clientRows.map((rows) => [...rows].filter((sample) => sample % stride === 0).sort(byLabel));
  const pooled = new Map(
    shown
      .flat()
      .sort(byLabel)
      .map((sample, at) => [sample, at]),
  );
  const most = Math.max(...shown.map((rows) => rows.length));
  return shown.flatMap((rows, client) =>
    rows.map((sample, at) => {
      const own = focus && {
        x: (values[2 * sample] - focus.left) / (focus.right - focus.left),
        y: (focus.top - values[2 * sample + 1]) / (focus.top - focus.bottom),
      };
      const places = {
        apart: own ? { x: clamp(own.x, 0, 1), y: clamp(own.y, 0, 1) } : slot(at, most),
        pooled: own ?? slot(pooled.get(sample) ?? 0, pooled.size),
      };
      return { label: labels[sample], client, ...places };
    }),
  );
}

/** The grid that gives so many buildings the most room. */
function roomsIn({ width, height }: Size, count: number): Room[] {
  const sideWith = (columns: number) =>
    Math.min(width / columns / (1 + GAP), height / Math.ceil(count / columns) / (1 + GAP + ROOF));
  const columns = argmax(indices(count).map((less) => sideWith(less + 1))) + 1;
  const side = sideWith(columns);
  const [across, down] = [side * (1 + GAP), side * (1 + GAP + ROOF)];
  const top = (height - down * Math.ceil(count / columns)) / 2 + side * (ROOF + GAP / 2);
  return indices(count).map((client) => {
    const row = Math.floor(client / columns);
    const left = (width - across * Math.min(columns, count - row * columns) + side * GAP) / 2;
    return { x: left + across * (client % columns), y: top + down * row, side };
  });
}

function drawBuildings(rooms: Room[], names: string[], opacity: number): Draw {
  return (context, palette) => {
    context.globalAlpha = opacity;
    context.lineJoin = 'round';
    context.lineWidth = 1.2 * palette.weight;
    context.strokeStyle = palette.muted;
    context.textAlign = 'center';
    context.textBaseline = 'middle';
    rooms.forEach(({ x, y, side }, client) => {
      const roof = ROOF * side;
      const outline = new Path2D(
        `M${x} ${y + side}V${y - 0.6 * roof}l${side / 2} ${-0.4 * roof}l${side / 2} ${0.4 * roof}V${y + side}z`,
      );
      context.stroke(outline);
      if (side < SMALLEST_NAMED) return;
      context.font = palette.font(clamp(side / 10, 13, 15), 600);
      context.fillStyle = palette.text;
      const name = side < SMALLEST_TITLED ? names[client] : `Hospital ${names[client]}`;
      context.fillText(name, x + side / 2, y - 0.6 * roof + 8, side - 6);
    });
  };
}

function drawDots(dots: Dot[], counts: number[], rooms: Room[], pool: Room, share: number): Draw {
  return (context, palette) => {
    const largest = Math.max(...counts);
    const isScarce = (label: number) => counts[label] <= largest / 5;
    const paths = counts.map(() => new Path2D());
    const radius = between(clamp(rooms[0].side / 90, 0.7, 2), 2.2, share);
    const inside = (room: Room, point: Point, axis: 'x' | 'y') =>
      room[axis] + room.side * (0.05 + 0.9 * point[axis]);
    for (const { label, client, apart, pooled } of dots) {
      const [x, y] = (['x', 'y'] as const).map((axis) =>
        between(inside(rooms[client], apart, axis), inside(pool, pooled, axis), share),
      );
      traceMark(paths[label], label, x, y, radius * (isScarce(label) ? 1.7 : 1));
    }
    context.strokeStyle = palette.paper;
    for (const label of indices(counts.length).sort((a, b) => counts[b] - counts[a])) {
      context.fillStyle = classColour(label);
      context.globalAlpha = isScarce(label) ? 1 : 0.65;
      if (isScarce(label)) context.stroke(paths[label]);
      context.fill(paths[label]);
    }
  };
}

/** Each client's samples inside a building of its own. */
export function Hospitals({
  frame: { population, picture },
  isPooled = false,
}: {
  frame: Frame;
  isPooled?: boolean;
}) {
  const [box, size] = useBox();
  const focus = picture.kind === 'plane' ? picture.focus : undefined;
  const dots = useMemo(() => dotsOf(population, focus), [population, focus]);
  // A reader who comes back finds the samples where they were left, at rest.
  const [atRest, setAtRest] = useState<boolean | undefined>(isPooled);
  if (atRest === !isPooled) setAtRest(undefined);
  const progress = useProgress(atRest === undefined ? isPooled : undefined, POOLING_MS) ?? 1;
  const share = isPooled ? progress : 1 - progress;
  const draw = useMemo((): Draw => {
    const rooms = roomsIn(size, population.clientRows.length);
    const names = distinctNames(population.clientNames, 10);
    const side = Math.min(size.width, size.height);
    const pool = { x: (size.width - side) / 2, y: (size.height - side) / 2, side };
    return (context, palette) => {
      drawBuildings(rooms, names, Math.max(1 - 1.5 * share, 0))(context, palette);
      drawDots(dots, population.trainCounts, rooms, pool, share)(context, palette);
    };
  }, [size, population, dots, share]);
  const label = isPooled
    ? "All hospitals' samples in one picture"
    : 'Each hospital, with its own samples inside it';
  return (
    <div ref={box} className="picture story-hospitals" role="img" aria-label={label}>
      <Layer size={size} draw={draw} />
    </div>
  );
}

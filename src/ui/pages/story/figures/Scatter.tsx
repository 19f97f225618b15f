import { type CSSProperties, type ReactNode, useMemo } from 'react';
import { clamp } from '../../../../math/arrays';
import { ClassName } from '../../../kit/ClassMark';
import { type Draw, Layer, rem, useBox } from '../../../kit/canvas';
import { distinctNames } from '../../../kit/distinct-names';
import { drawBorders, drawMoves, drawRegions, drawSamples } from '../../../panels/boundary/draw-plane';
import { placeClassNames } from '../../../panels/boundary/plane-labels';
import { type Plane, PlaneContext, usePlaneOf } from '../../../panels/boundary/plane-space';
import type { PlanePicture } from '../../../state/frame';
import type { Move } from '../../../state/labels';
import type { Ground } from '../facts/ground';
import { usePopulationShown } from '../parts/population';

/** In drawing units: the side of a picture whose marks have their usual size. */
const USUAL_SIDE = 420;
/** So few rings can be larger, and must be, to be found. */
const FEW_RINGS = 40;
/** The regions reach only so far, so the picture is never much longer one way than the other. */
const LONGEST = 1.47;
const TALLEST = 1.25;
/** In drawing units: with less of the picture to each class, their names would hide too much. */
const AREA_A_NAME = 7500;
const MOST_NAMED = 10;

/** With `counts`, only of the classes that have samples in the picture. */
function ClassNames({ place, size, counts }: Plane & { counts?: number[] }) {
  const { train, classes } = usePopulationShown().dataset;
  const names = useMemo(() => distinctNames(classes, 12), [classes]);
  const spots = useMemo(() => placeClassNames(names, train.labels, place, size), [names, train, place, size]);
  return [...spots.entries()].map(
    ([label, spot]) =>
      spot &&
      counts?.[label] !== 0 && (
        <b key={label} className="plane-label" style={{ left: rem(spot.x), top: rem(spot.y) }}>
          <ClassName {...{ label, names }} />
        </b>
      ),
  );
}

/** Draws marks at another size, in the same places. */
function resized(by: number, place: Plane['place'], drawWith: (place: Plane['place']) => Draw): Draw {
  const draw = drawWith((sample) => {
    const { x, y } = place(sample);
    return { x: x / by, y: y / by };
  });
  return (context, palette) => {
    context.scale(by, by);
    draw(context, palette);
  };
}

interface ScatterProps {
  label: string;
  ground: Ground;
  /** In place of the ground's own boundary. */
  picture?: PlanePicture;
  /** Shows this client's samples alone, or with `showsOthers` among the faded rest. */
  client?: number;
  showsOthers?: boolean;
  moves?: Move[];
  /** Under the samples, and over the picture. `usePlane()` gives them its coordinates. */
  under?: ReactNode;
  children?: ReactNode;
}

/** Samples, rings and boundaries of any run, where the Lab's plane shows those of the run on screen. */
export function Scatter({
  label,
  ground,
  picture = ground.picture,
  client,
  showsOthers,
  moves,
  under,
  children,
}: ScatterProps) {
  const population = usePopulationShown();
  const [box, room] = useBox();
  const size = useMemo(
    () => ({
      width: Math.min(room.width, LONGEST * room.height),
      height: Math.min(room.height, TALLEST * room.width),
    }),
    [room],
  );
  const { values } = ground;
  const plane = usePlaneOf(picture, values, size);
  const { space, place } = plane;

  const regions = useMemo(() => drawRegions(picture, space, size), [picture, space, size]);
  const markSize = clamp(Math.sqrt(size.width * size.height) / USUAL_SIDE, showsOthers ? 0.8 : 0.5, 1.15);
  const samples = useMemo(() => {
    const clientRows = population.clientRows.map((rows, at) =>
      showsOthers || (client ?? at) === at ? rows : new Uint32Array(),
    );
    return resized(markSize, place, (place) => drawSamples({ ...population, clientRows }, place, client));
  }, [population, place, client, showsOthers, markSize]);
  const rings = useMemo(() => {
    const shown = moves?.filter((move) => (client ?? move.client) === move.client) ?? [];
    return resized(shown.length > FEW_RINGS ? markSize : 0.5 + 0.75 * markSize, place, (place) =>
      drawMoves(shown, place),
    );
  }, [moves, place, client, markSize]);
  const borders = useMemo(() => drawBorders({ ...picture, best: undefined }, space), [picture, space]);
  const classes = population.trainCounts.length;
  const hasNames =
    !ground.isStrip && classes <= MOST_NAMED && size.width * size.height >= classes * AREA_A_NAME;
  // Its box is no taller than it, so that what stands over and under it stays with it.
  const style = { '--tallest': room.width > 0 ? rem(TALLEST * room.width) : 'none' } as CSSProperties;
  return (
    <div ref={box} className="story-scatter" style={style}>
      {size.width > 0 && (
        <PlaneContext value={plane}>
          <div style={{ width: rem(size.width), height: rem(size.height) }}>
            <div className="fill" role="img" aria-label={label}>
              <Layer size={size} draw={regions} />
              {under}
              <Layer size={size} draw={samples} />
              <Layer size={size} draw={rings} />
              <Layer size={size} draw={borders} />
              {hasNames && (
                <ClassNames
                  {...plane}
                  counts={client === undefined || showsOthers ? undefined : population.clientCounts[client]}
                />
              )}
            </div>
            {children}
          </div>
        </PlaneContext>
      )}
    </div>
  );
}

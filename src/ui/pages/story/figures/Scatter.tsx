import { type ReactNode, useMemo } from 'react';
import type { Population } from '../../../../experiment/setup/population';
import { clamp } from '../../../../math/arrays';
import { type Draw, Layer, useBox } from '../../../kit/canvas';
import { drawBorders, drawMoves, drawRegions, drawSamples } from '../../../panels/boundary/draw-plane';
import { type Plane, PlaneContext, usePlaneOf } from '../../../panels/boundary/plane-space';
import type { PlanePicture } from '../../../state/frame';
import type { Move } from '../../../state/labels';
import type { Ground } from '../facts/ground';

/** In drawing units: the side of a picture whose marks have their usual size. */
const USUAL_SIDE = 420;
/** So few rings can be larger, and must be, to be found. */
const FEW_RINGS = 40;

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
  population: Population;
  ground: Ground;
  /** In place of the ground's own boundary. */
  picture?: PlanePicture;
  /** Shows this client's samples alone, or with `showsOthers` among the faded rest. */
  client?: number;
  showsOthers?: boolean;
  moves?: Move[];
  /** Adds the best boundary for balanced classes, where the scene has one. */
  showsBest?: boolean;
  /** Over the picture. `usePlane()` gives them its coordinates. */
  children?: ReactNode;
}

/** Samples, rings and boundaries of any run, where the Lab's plane shows those of the run on screen. */
export function Scatter({
  label,
  population,
  ground,
  picture = ground.picture,
  client,
  showsOthers,
  showsBest,
  moves,
  children,
}: ScatterProps) {
  const [box, size] = useBox();
  const { values } = ground;
  const plane = usePlaneOf(picture, values, size);
  const { space, place } = plane;

  const regions = useMemo(() => drawRegions(picture, space, size), [picture, space, size]);
  const markSize = clamp(Math.sqrt(size.width * size.height) / USUAL_SIDE, showsOthers ? 1.1 : 0.5, 1.15);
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
  const borders = useMemo(
    () => drawBorders({ ...picture, best: showsBest ? picture.best : undefined }, space),
    [picture, space, showsBest],
  );
  return (
    <div className="story-scatter">
      <div ref={box}>
        <div className="fill" role="img" aria-label={label}>
          {Object.entries({ regions, samples, rings, borders }).map(([name, draw]) => (
            <Layer key={name} size={size} draw={draw} />
          ))}
        </div>
        {size.width > 0 && <PlaneContext value={plane}>{children}</PlaneContext>}
      </div>
    </div>
  );
}

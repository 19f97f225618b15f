import { type MouseEvent, useCallback, useMemo } from 'react';
import { formatCount } from '../../../text/format';
import { ClassName } from '../../kit/ClassMark';
import { type Draw, drawSelection, Layer, nearest, pointerAt, useBox } from '../../kit/canvas';
import { BlockKey, Key, Legend, LineKey } from '../../kit/Legend';
import { hover, selectSample } from '../../state/actions';
import { useArmName } from '../../state/arm';
import type { PlanePicture } from '../../state/frame';
import { liveLabelling, markedSample, pickedClient, rareClasses, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { Slot } from '../Slot';
import { drawBorders, drawMoves, drawRegions, drawSamples, WON_OPACITY } from './draw-plane';
import { PlaneContext, planeSpace } from './plane-space';

const CLASSES_IN_LEGEND = 10;

function PlaneLegend({ hasBest }: { hasBest: boolean }) {
  const population = usePopulation();
  const { trainCounts, dataset } = population;
  const rare = rareClasses(population);
  return (
    <div className="boundary-legend">
      <Legend>
        <LineKey>{useArmName()}</LineKey>
        <LineKey dash="6 3">baseline</LineKey>
        {hasBest && (
          <LineKey colour="var(--muted)" dash="2 3">
            ideal
          </LineKey>
        )}
        <BlockKey opacity={WON_OPACITY}>area won</BlockKey>
        <Key
          narrow
          swatch={<circle cx={10} cy={6} r={4.2} fill="none" stroke="currentColor" strokeWidth={1.5} />}
        >
          new label
        </Key>
      </Legend>
      <Legend>
        {[...trainCounts.keys()].slice(0, CLASSES_IN_LEGEND).map((label) => (
          <li key={label}>
            <ClassName label={label} names={dataset.classes} />
            {formatCount(trainCounts[label])}
            {rare.includes(label) && trainCounts.length <= 4 && ' (rare)'}
          </li>
        ))}
      </Legend>
    </div>
  );
}

export function PlaneView({ picture }: { picture: PlanePicture }) {
  const [box, size] = useBox();
  const population = usePopulation();
  const moves = useStore((state) => liveLabelling(state)?.moves);
  const picked = useStore(pickedClient);
  const marked = useStore(markedSample);

  const { focus, extent } = picture;
  const space = useMemo(() => planeSpace({ focus, extent }, size), [focus, extent, size]);
  const plane = useMemo(() => ({ space, size }), [space, size]);
  const { values } = population.dataset.train;
  const place = useCallback(
    (sample: number) => space.toBox(values[2 * sample], values[2 * sample + 1]),
    [space, values],
  );

  const regions = useMemo(() => drawRegions(picture, space, size), [picture, space, size]);
  const samples = useMemo(() => drawSamples(population, place, picked), [population, place, picked]);
  const rings = useMemo(() => drawMoves(moves ?? [], place, picked), [moves, place, picked]);
  const borders = useMemo(() => drawBorders(picture, space), [picture, space]);
  const selection = useCallback<Draw>(
    (context, ink) => marked !== undefined && drawSelection(context, ink, place(marked)),
    [marked, place],
  );

  const sampleAt = (event: MouseEvent) =>
    nearest(
      population.clientRows.flatMap((rows) => [...rows]),
      place,
      pointerAt(event),
    );
  const axes = population.dataset.table?.axes;
  return (
    <>
      <div ref={box} className="picture plane">
        <div
          className="fill"
          role="img"
          aria-label="The training samples on the plane, with each class's region under the baseline and under FedReLa"
          onPointerMove={(event) => hover(sampleAt(event))}
          onPointerLeave={() => hover(undefined)}
          onPointerUp={(event) => {
            const sample = sampleAt(event);
            if (sample !== undefined) selectSample(sample);
          }}
        >
          <Layer size={size} draw={regions} />
          <Layer size={size} draw={samples} />
          <Layer size={size} draw={rings} />
          <Layer size={size} draw={borders} />
          <Layer size={size} draw={selection} />
          {axes && <span className="axis-name across">{axes[0].name} →</span>}
          {axes && <span className="axis-name up">↑ {axes[1].name}</span>}
        </div>
        <PlaneContext value={plane}>
          <Slot name="plane" />
        </PlaneContext>
      </div>
      <PlaneLegend hasBest={picture.best !== undefined} />
    </>
  );
}

import { type MouseEvent, memo, type ReactNode, useCallback, useMemo } from 'react';
import { formatCount } from '../../../text/format';
import { ClassName } from '../../kit/ClassMark';
import { type Draw, drawSelection, Layer, nearest, pointerAt, useBox } from '../../kit/canvas';
import { BlockKey, Legend, LineKey, RingKey } from '../../kit/Legend';
import { hover, selectSample } from '../../state/actions';
import { useArmName } from '../../state/arm';
import type { PlanePicture } from '../../state/frame';
import type { Move } from '../../state/labels';
import { liveLabelling, markedSample, pickedClient, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { useForm } from '../form';
import { drawBorders, drawHighlight, drawMoves, drawRegions, drawSamples, WON_OPACITY } from './draw-plane';
import { PlaneContext, usePlaneOf } from './plane-space';

const CLASSES_IN_LEGEND = 10;

const PlaneLegend = memo(function PlaneLegend({
  isForked,
  hasBest,
  isBrief,
}: Record<'isForked' | 'hasBest' | 'isBrief', boolean>) {
  const { trainCounts, dataset } = usePopulation();
  const arm = useArmName();
  return (
    <div className="boundary-legend" data-brief={isBrief || undefined}>
      <Legend>
        <LineKey dash="6 3">baseline</LineKey>
        {isForked && (
          <>
            <LineKey>{arm}</LineKey>
            <BlockKey opacity={WON_OPACITY}>area won</BlockKey>
            <RingKey>new label</RingKey>
          </>
        )}
        {hasBest && (
          <LineKey colour="var(--muted)" dash="2 3">
            best line if no class were rare
          </LineKey>
        )}
        {[...trainCounts.keys()].slice(0, CLASSES_IN_LEGEND).map((label) => (
          <li key={label}>
            <ClassName label={label} names={dataset.classes} />
            <span className={isBrief ? 'visually-hidden' : undefined}>
              ({formatCount(trainCounts[label])})
            </span>
          </li>
        ))}
      </Legend>
    </div>
  );
});

export interface PlaneProps {
  /** Training samples that stand out, while the others fade. */
  highlight?: ReadonlySet<number>;
  /** The changed labels to ring, if not those of the slider's τ. */
  moves?: Move[];
  /** What a click on a sample does, if not to select it. */
  onPick?(sample: number): void;
  /** Layers below the samples, and above everything. `usePlane()` gives them their coordinates. */
  under?: ReactNode;
  children?: ReactNode;
}

const AXIS_NAMES = ['feature 1', 'feature 2'];

export function PlaneView({
  picture,
  highlight,
  moves: givenMoves,
  onPick = selectSample,
  under,
  children,
}: PlaneProps & { picture: PlanePicture }) {
  const [box, size] = useBox();
  const population = usePopulation();
  const moves = useStore((state) => givenMoves ?? liveLabelling(state)?.moves);
  const picked = useStore(pickedClient);
  const marked = useStore(markedSample);

  const isBrief = useForm() === 'small';
  const best = isBrief ? undefined : picture.best;
  const { values, labels } = population.dataset.train;
  const plane = usePlaneOf(picture, values, size);
  const { space, place } = plane;

  const regions = useMemo(() => drawRegions(picture, space, size), [picture, space, size]);
  const samples = useMemo(() => drawSamples(population, place, picked), [population, place, picked]);
  const lit = useMemo(
    () => highlight && drawHighlight(highlight, labels, place, size),
    [highlight, labels, place, size],
  );
  const rings = useMemo(() => drawMoves(moves ?? [], place, picked), [moves, place, picked]);
  const borders = useMemo(() => drawBorders({ ...picture, best }, space), [picture, best, space]);
  const selection = useCallback<Draw>(
    (context, palette) => marked !== undefined && drawSelection(context, palette, place(marked)),
    [marked, place],
  );

  const sampleAt = (event: MouseEvent) =>
    nearest(
      population.clientRows.flatMap((rows) => [...rows]),
      place,
      pointerAt(event),
    );
  const [across, up] = population.dataset.table?.axes?.map(({ name }) => name) ?? AXIS_NAMES;
  return (
    <PlaneContext value={plane}>
      <div ref={box} className="picture plane">
        <div
          className="fill"
          role="img"
          aria-label="The training samples on the plane, with each class's region before and after re-labelling"
          onPointerMove={(event) => hover(sampleAt(event))}
          onPointerLeave={() => hover(undefined)}
          onPointerUp={(event) => {
            const sample = sampleAt(event);
            if (sample !== undefined) onPick(sample);
          }}
        >
          <Layer size={size} draw={regions} />
          {under}
          <Layer size={size} draw={samples} />
          {lit && <Layer size={size} draw={lit} />}
          <Layer size={size} draw={rings} />
          <Layer size={size} draw={borders} />
          <Layer size={size} draw={selection} />
          <span className="axis-name across">{across} →</span>
          <span className="axis-name up">↑ {up}</span>
        </div>
        {children}
      </div>
      <PlaneLegend isForked={picture.fedrela !== undefined} hasBest={best !== undefined} isBrief={isBrief} />
    </PlaneContext>
  );
}

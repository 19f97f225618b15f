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
import { useBaselineName } from '../baseline-name';
import { useForm } from '../form';
import { drawBorders, drawHighlight, drawMoves, drawRegions, drawSamples, WON_OPACITY } from './draw-plane';
import { PlaneLabels } from './PlaneLabels';
import { PlaneContext, usePlaneOf } from './plane-space';

const CLASSES_IN_LEGEND = 10;

/** In drawing units. A ring this near the pointer is meant, even if a plain point is nearer. */
const RING_REACH = 8;

const PlaneLegend = memo(function PlaneLegend({
  isForked,
  hasBest,
  isBrief,
}: Record<'isForked' | 'hasBest' | 'isBrief', boolean>) {
  const { trainCounts, dataset } = usePopulation();
  const [arm, baseline] = [useArmName(), useBaselineName()];
  return (
    <>
      {isBrief && (
        <p className="panel-caption">
          {isForked
            ? `Dashed: ${baseline}. Deep colour: ground won.`
            : 'Points are samples. The lines divide the classes.'}
        </p>
      )}
      <div className={isBrief ? 'boundary-legend visually-hidden' : 'boundary-legend'}>
        <Legend>
          {!isBrief && <LineKey dash="6 3">{baseline}</LineKey>}
          {!isBrief && isForked && (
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
              <ClassName label={label} names={dataset.classes} />({formatCount(trainCounts[label])})
            </li>
          ))}
        </Legend>
      </div>
    </>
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
    nearest(moves ?? [], ({ sample }) => place(sample), pointerAt(event), RING_REACH)?.sample ??
    nearest(
      population.clientRows.flatMap((rows) => [...rows]),
      place,
      pointerAt(event),
    );
  const [across, up] = population.dataset.table?.axes?.map(({ name }) => name) ?? (isBrief ? [] : AXIS_NAMES);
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
          {marked !== undefined && <Layer size={size} draw={selection} />}
          {across && <span className="axis-name across">{across} →</span>}
          {up && <span className="axis-name up">↑ {up}</span>}
          <PlaneLabels moves={moves} />
        </div>
        {children}
      </div>
      <PlaneLegend isForked={picture.fedrela !== undefined} hasBest={best !== undefined} isBrief={isBrief} />
    </PlaneContext>
  );
}

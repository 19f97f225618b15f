/** Off the plane: the training samples that took a class's label, as rings along its axis and as pictures. */
import './moved-samples.css';
import { type MouseEvent, useMemo } from 'react';
import type { ImageShape } from '../../../data/dataset';
import { indices } from '../../../math/arrays';
import { evenlySpaced, type LeadAxis, leadOfPosteriors, shareAlong } from '../../../pictures/leads';
import { type Draw, drawSelection, Layer, nearest, pointerAt, traceCircle, useBox } from '../../kit/canvas';
import { classColour } from '../../kit/class-style';
import { distinctName } from '../../kit/distinct-names';
import { Thumbnail } from '../../kit/Thumbnail';
import { hover, selectSample } from '../../state/actions';
import type { Frame } from '../../state/frame';
import { liveLabelling, markedSample, useFrame, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';

const MOST_RINGS = 300;
const NO_RINGS: never[] = [];

/** By the model that the clients re-labelled with. Undefined for a sample that no client holds. */
function leadAtFork(
  { population, scores }: Pick<Frame, 'population' | 'scores'>,
  sample: number,
  label: number,
) {
  for (const [client, own] of scores ?? []) {
    const row = population.clientRows[client].indexOf(sample);
    if (row >= 0) return leadOfPosteriors(own.posteriors, own.classes, row, label);
  }
}

/** Those that the model found most like the class come first. */
function useMovesTo(label: number) {
  const scores = useFrame((frame) => frame.scores);
  const all = useStore((state) => liveLabelling(state)?.moves);
  return useMemo(
    () =>
      (all ?? [])
        .flatMap((move) => {
          const own = move.to === label && scores?.get(move.client);
          return own ? { ...move, lead: leadOfPosteriors(own.posteriors, own.classes, move.row, label) } : [];
        })
        .sort((a, b) => b.lead - a.lead),
    [all, scores, label],
  );
}

export function MovedRings({ label, axis, isLarge }: { label: number; axis: LeadAxis; isLarge: boolean }) {
  const [box, size] = useBox();
  const population = usePopulation();
  // In a small panel the pictures below stand for the rings, and only the marked sample has one.
  const all = useMovesTo(label);
  const moves = population.dataset.image && !isLarge ? NO_RINGS : all;
  const scores = useFrame((frame) => frame.fedrela && frame.scores);
  const forkRound = useFrame(({ experiment }) => experiment.relabel.round);
  const marked = useStore(markedSample);
  const place = useMemo(
    () => (lead: number) => ({ x: 9 + (size.width - 18) * shareAlong(axis, lead), y: size.height / 2 }),
    [size, axis],
  );
  const draw = useMemo((): Draw => {
    const markedLead = marked === undefined ? undefined : leadAtFork({ population, scores }, marked, label);
    return (context, palette) => {
      context.beginPath();
      for (const { lead } of evenlySpaced(moves, MOST_RINGS)) traceCircle(context, place(lead), 4.2);
      Object.assign(context, { strokeStyle: classColour(label), lineWidth: 0.99 });
      context.stroke();
      if (markedLead !== undefined) drawSelection(context, palette, place(markedLead));
    };
  }, [moves, place, marked, population, scores, label]);
  const sampleAt = (event: MouseEvent) => nearest(moves, ({ lead }) => place(lead), pointerAt(event))?.sample;
  const meaning = `new labels, as the model of round ${forkRound} saw them`;
  return (
    <div ref={box} className="moved-rings" data-bare={moves === NO_RINGS || undefined}>
      <div
        className="fill"
        role="img"
        aria-label={`Rings: ${meaning}`}
        title={`Rings: ${meaning}`}
        onPointerMove={(event) => hover(sampleAt(event))}
        onPointerLeave={() => hover(undefined)}
        onPointerUp={(event) => {
          const sample = sampleAt(event);
          if (sample !== undefined) selectSample(sample);
        }}
      >
        <Layer size={size} draw={draw} />
      </div>
      {moves.length > 0 && <span>{isLarge ? meaning : 'new labels'}</span>}
    </div>
  );
}

/** From the most alike on, in growing steps: the clearest cases come first, and are not all that is shown. */
export function MovedImages({ label, image }: { label: number; image: ImageShape }) {
  const [box, { width }] = useBox();
  const { train, classes } = usePopulation().dataset;
  const moves = useMovesTo(label);
  const marked = useStore(markedSample);
  const isForked = useFrame(({ fedrela }) => fedrela !== undefined);
  const captionWidth = Math.min(46 + 7.2 * Math.max(...classes.map(({ length }) => length), 7), 150);
  const count = Math.min(Math.max(Math.floor(width / captionWidth), 1), moves.length);
  const shown = indices(count).map(
    (at) => moves[at + Math.floor((moves.length - count) * (at / count) ** 2)].sample,
  );
  // The picture under the pointer in another panel takes the first place, whatever became of it.
  if (marked !== undefined && !shown.includes(marked)) shown[0] = marked;
  const newLabel = useStore(
    (state) => liveLabelling(state)?.moves.find(({ sample }) => sample === shown[0])?.to,
  );
  return (
    <div ref={box} className="moved-images">
      {shown.length === 0 && (
        <p>{isForked ? 'No picture has taken this label.' : 'Re-labelled pictures will appear here.'}</p>
      )}
      {shown.map((sample, at) => {
        const [was, now] = [train.labels[sample], at === 0 ? newLabel : label];
        return (
          <button
            // biome-ignore lint/suspicious/noArrayIndexKey: a drag changes these in every frame, and new elements restyle the page
            key={at}
            type="button"
            data-marked={sample === marked || undefined}
            style={{ color: classColour(now ?? was) }}
            onClick={() => selectSample(sample)}
            onPointerEnter={() => hover(sample)}
            onPointerLeave={() => hover(undefined)}
          >
            <Thumbnail samples={train} shape={image} row={sample} />
            <span>
              {now === undefined ? 'stays' : 'was'} <bdi>{distinctName(classes, was, 14)}</bdi>
              {now !== undefined && ','}
            </span>{' '}
            <b>
              {now !== undefined && (
                <>
                  now <bdi>{distinctName(classes, now, 14)}</bdi>
                </>
              )}
            </b>
          </button>
        );
      })}
    </div>
  );
}

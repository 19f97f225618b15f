/** The words on the plane: each class's name, and one sample's story. */
import { useMemo } from 'react';
import { rareClasses } from '../../../experiment/setup/groups';
import { argmax } from '../../../math/arrays';
import { evenlySpaced } from '../../../pictures/leads';
import { ClassName } from '../../kit/ClassMark';
import { type Point, rem, type Size } from '../../kit/canvas';
import { distinctNames } from '../../kit/distinct-names';
import type { Move } from '../../state/labels';
import { markedSample, shownClient, useFrame, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { referenceMoves } from '../reference-moves';
import { type PlacedLabel, placeCallout, placeClassNames } from './plane-labels';
import { usePlane } from './plane-space';

const MOST_NAMED = 10;
const LONGEST_NAME = 12;
const NONE: Move[] = [];

const centredOn = ({ x, y }: PlacedLabel) => ({ left: rem(x), top: rem(y) });

/** A move to a rare class that the model finds likeliest, on the client on view if it has one. */
function useTellingMove(moves: Move[]): Move | undefined {
  const population = usePopulation();
  const scores = useFrame((frame) => frame.scores);
  const client = useStore(shownClient);
  return useMemo(() => {
    const rare = rareClasses(population);
    const merit = (move: Move) =>
      4 * Number(rare.includes(move.to)) +
      2 * Number(move.client === client) +
      (scores?.get(move.client)?.posteriors[move.row * population.trainCounts.length + move.to] ?? 0);
    return moves.length > 0 ? moves[argmax(moves.map(merit))] : undefined;
  }, [moves, population, scores, client]);
}

/** The line from a ring's edge to its callout. */
function Leader({ from, to, size }: { from: Point; to: PlacedLabel; size: Size }) {
  const [across, down] = [to.x - (Math.sign(to.x - from.x) * to.width) / 4 - from.x, to.y - from.y];
  const start = 6 / (Math.hypot(across, down) || 1);
  return (
    <svg className="layer" viewBox={`0 0 ${size.width} ${size.height}`} aria-hidden="true">
      <line
        x1={from.x + start * across}
        y1={from.y + start * down}
        x2={from.x + across}
        y2={to.y}
        stroke="var(--text)"
      />
    </svg>
  );
}

export function PlaneLabels({ moves = NONE }: { moves?: Move[] }) {
  const { place, size } = usePlane();
  const { train, classes } = usePopulation().dataset;
  const short = useMemo(() => distinctNames(classes, LONGEST_NAME), [classes]);
  const names = useMemo(
    () => (short.length > MOST_NAMED ? [] : placeClassNames(short, train.labels, place, size)),
    [short, train, place, size],
  );

  const [marked, telling] = [useStore(markedSample), useTellingMove(moves)];
  const sample = marked ?? telling?.sample;
  const move = moves.find((one) => one.sample === sample);
  const text = move
    ? `new label: was ${short[move.from]}, now ${short[move.to]}`
    : sample !== undefined && `stays ${short[train.labels[sample]]}`;
  // Placed by the rings of one τ, so that it holds still during a drag.
  const ringed = useFrame((frame) => referenceMoves(frame) ?? NONE);
  const callout = useMemo(() => {
    if (sample === undefined || !text) return undefined;
    const busy = evenlySpaced(ringed, 200).map((one) => place(one.sample));
    return { from: place(sample), to: placeCallout(place(sample), text, names, busy, size) };
  }, [sample, text, ringed, names, place, size]);
  if (size.width === 0) return null;
  return (
    <>
      {callout && <Leader {...{ ...callout, size }} />}
      {[...names.entries()].map(
        ([label, spot]) =>
          spot && (
            <b key={label} className="plane-label" style={centredOn(spot)}>
              <ClassName label={label} names={short} />
            </b>
          ),
      )}
      {callout && (
        <span className="plane-label callout" style={centredOn(callout.to)}>
          <bdi>{text}</bdi>
        </span>
      )}
    </>
  );
}

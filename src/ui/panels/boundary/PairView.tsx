import { type MouseEvent, useCallback, useMemo } from 'react';
import { plural, shortened } from '../../../text/format';
import { ClassName } from '../../kit/ClassMark';
import { type Draw, drawSelection, Layer, nearest, pointerAt, useBox } from '../../kit/canvas';
import { classColour, traceMark } from '../../kit/class-style';
import { Key, Legend } from '../../kit/Legend';
import { hover, selectSample, setView } from '../../state/actions';
import type { ClassPairPicture } from '../../state/frame';
import { liveLabelling, markedSample, pickedClient, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { drawPair, LANE_HEIGHT, pairSpace } from './draw-pair';
import { drawMoves } from './draw-plane';
import { MovedImages } from './MovedImages';

export function PairChoice({ pair }: Pick<ClassPairPicture, 'pair'>) {
  const { classes } = usePopulation().dataset;
  const pick = (side: number, label: number) => {
    // Picking the other side's class swaps the two.
    const other = label === pair[1 - side] ? pair[side] : pair[1 - side];
    setView({ pair: (side === 0 ? [label, other] : [other, label]).join() });
  };
  return ['Left class', 'Right class'].map((name, side) => (
    <select
      key={name}
      className="pair-choice"
      aria-label={name}
      value={pair[side]}
      onChange={(event) => pick(side, Number(event.target.value))}
    >
      {[...classes.entries()].map(([label, title]) => (
        <option key={label} value={label}>
          {shortened(title, 24)}
        </option>
      ))}
    </select>
  ));
}

const PAIR_LEGEND = (
  <div className="boundary-legend">
    <Legend>
      <Key
        swatch={
          <path
            d="M0 6H16m-2.5 0a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0"
            stroke="currentColor"
            fill="currentColor"
          />
        }
      >
        test sample, before to after
      </Key>
      <Key narrow swatch={<circle cx={10} cy={6} r={2.8} fill="none" stroke="currentColor" />}>
        a third class wins
      </Key>
    </Legend>
    <Legend>
      <li className="pair-axes">Across: the difference of the two logits. Up: only spreads them out.</li>
    </Legend>
  </div>
);

export function PairView({ picture }: { picture: ClassPairPicture }) {
  const [box, size] = useBox();
  const { dataset } = usePopulation();
  const allMoves = useStore((state) => liveLabelling(state)?.moves);
  const picked = useStore(pickedClient);
  const marked = useStore(markedSample);
  const { pair, testRows, trainRows } = picture;

  const space = useMemo(() => pairSpace(picture, size), [picture, size]);
  const places = useMemo(
    () => new Map(trainRows.map((sample, at) => [sample, space.lane(testRows.length + at)])),
    [trainRows, testRows, space],
  );
  const place = useCallback((sample: number) => places.get(sample) ?? { x: -99, y: -99 }, [places]);
  const moves = useMemo(
    () => allMoves?.filter(({ from, to }) => pair.includes(from) && pair.includes(to)) ?? [],
    [allMoves, pair],
  );

  const tests = useMemo(
    () => drawPair(picture, dataset.test.labels, space, size),
    [picture, dataset, space, size],
  );
  const lane = useCallback<Draw>(
    (context, ink) => {
      for (const { sample, from } of moves) {
        context.fillStyle = classColour(from);
        context.beginPath();
        traceMark(context, from, place(sample).x, place(sample).y, 1.8);
        context.fill();
      }
      drawMoves(moves, place, picked)(context, ink);
      context.globalAlpha = 1;
      if (marked !== undefined) drawSelection(context, ink, place(marked));
    },
    [moves, place, picked, marked],
  );

  const sampleAt = (event: MouseEvent) =>
    nearest(
      moves.map(({ sample }) => sample),
      place,
      pointerAt(event),
    );
  return (
    <>
      <div ref={box} className="picture pair">
        <div
          className="fill"
          role="img"
          aria-label={`Test samples of ${dataset.classes[pair[0]]} and ${dataset.classes[pair[1]]} on either side of their boundary`}
          onPointerMove={(event) => hover(sampleAt(event))}
          onPointerLeave={() => hover(undefined)}
          onPointerUp={(event) => {
            const sample = sampleAt(event);
            if (sample !== undefined) selectSample(sample);
          }}
        >
          <Layer size={size} draw={tests} />
          <Layer size={size} draw={lane} />
          <span className="pair-side">
            ← taken for <ClassName label={pair[0]} names={dataset.classes} />
          </span>
          <span className="pair-side right">
            taken for <ClassName label={pair[1]} names={dataset.classes} /> →
          </span>
          <span className="pair-lane" style={{ height: `${LANE_HEIGHT / 16}rem` }}>
            {plural(moves.length, 'training sample')} moved between the two (ring: new label)
          </span>
        </div>
        <MovedImages moves={moves} />
      </div>
      {PAIR_LEGEND}
    </>
  );
}

import { useMemo, useState } from 'react';
import { nearest, type Point } from '../../../kit/canvas';
import { Thumbnail } from '../../../kit/Thumbnail';
import { usePlane } from '../../../panels/boundary/plane-space';
import { setView } from '../../../state/actions';
import type { Frame } from '../../../state/frame';
import type { Move } from '../../../state/labels';
import { usePopulation } from '../../../state/selectors';
import { useStore } from '../../../state/store';
import { byHand, FLIPS, fedrelaWithFewFlips, possibleFlips, randomFlips, readFlips } from '../facts/flips';
import { type Ground, groundOf } from '../facts/ground';
import { type Sides, sidesOf } from '../facts/sides';
import { Card, ContenderCard } from '../figures/Card';
import { Cursor } from '../figures/Cursor';
import { Scatter } from '../figures/Scatter';
import { RetrainedKeys, SceneLegend } from '../figures/SceneLegend';
import { Scores } from '../figures/Scores';
import { Slide } from '../parts/Slide';
import { useContender } from '../parts/use-contender';
import { noticeFlips, tellFlips } from '../words/effect';

/** In drawing units. */
const REACH = 14;
/** A click this near to a ring takes its flip back. */
const RING_RADIUS = 4;

const setFlips = (samples: number[]) => setView({ flips: samples.length > 0 ? samples : undefined });

function Brush({
  ground,
  possible,
  picked,
}: {
  ground: Ground;
  possible: Map<number, Move>;
  picked: number[];
}) {
  const { space, place } = usePlane();
  const { dataset } = usePopulation();
  const { left, right, bottom, top } = ground.picture.focus;
  const [at, setAt] = useState({ x: (left + right) / 2, y: (bottom + top) / 2 });
  const freeNear = (point: Point, reach = REACH) =>
    nearest(
      [...possible.keys()].filter((sample) => !picked.includes(sample)),
      place,
      point,
      reach,
    );
  const press = (point: Point, how: string) => {
    const undone = how === 'click' ? nearest(picked, place, point, RING_RADIUS) : undefined;
    // A key cannot aim as a pointer does, so it never misses.
    const added = picked.length < FLIPS ? freeNear(point, how === 'key' ? Infinity : REACH) : undefined;
    if (undone !== undefined) setFlips(picked.filter((sample) => sample !== undone));
    else if (added !== undefined) setFlips([...picked, added]);
  };
  const next = dataset.image && freeNear(space.toBox(at.x, at.y));
  return (
    <Cursor
      label="A brush. Arrow keys move it, and Space flips the nearest label."
      at={at}
      radius={space.toData({ x: REACH, y: 0 }).x - space.toData({ x: 0, y: 0 }).x}
      onMove={setAt}
      onPress={press}
    >
      {dataset.image && next !== undefined && (
        <Thumbnail samples={dataset.train} shape={dataset.image} row={next} />
      )}
    </Cursor>
  );
}

export function Flip({ frame }: { frame: Frame }) {
  const { population } = frame;
  const { sides, ground, possible, randomly, byFedrela } = useMemo(() => {
    const sides = sidesOf(frame.population) as Sides;
    const possible = possibleFlips(frame, sides.rare);
    const randomly = byHand(randomFlips(possible, frame.experiment.seed));
    const byFedrela = fedrelaWithFewFlips(frame);
    return { sides, ground: groundOf(frame, sides), possible, randomly, byFedrela };
  }, [frame]);
  const inLink = useStore(({ view }) => view.flips);
  const flips = useMemo(() => readFlips(inLink ?? [], possible), [inLink, possible]);
  const picked = flips.map(({ sample }) => sample);

  const jobs = [
    useContender(
      frame,
      useMemo(() => byHand(flips), [flips]),
    ),
    useContender(frame, randomly),
    useContender(frame, byFedrela),
  ];
  const [own, random, fedrela] = jobs.map(({ result }) => result);
  const task = {
    ask: 'Click or drag over common samples, or use the arrow keys and Space. Where does a flip help most?',
    noticed: own && random && fedrela && own.moves.length > 0 && noticeFlips(sides, own, random, fedrela),
    controls: (
      <>
        <button type="button" onClick={() => setFlips(picked.slice(0, -1))}>
          Undo
        </button>
        <button type="button" onClick={() => setFlips([])}>
          Start again
        </button>
      </>
    ),
  };
  return (
    <Slide
      told={tellFlips(frame, sides, random, fedrela)}
      task={task}
      failure={jobs.find(({ failure }) => failure)?.failure}
    >
      <div className="story-flips">
        <Card
          title="Yours"
          note={
            flips.length > 0 ? `${flips.length} of ${FLIPS} false labels` : 'pick samples here to flip them'
          }
        >
          <Scatter
            label="All samples, with your flips ringed"
            {...{ population, ground }}
            picture={own?.picture}
            moves={flips}
          >
            <Brush {...{ ground, possible, picked }} />
          </Scatter>
          <Scores pairing={own ?? { population, before: frame.baseline, after: frame.baseline }} isBrief />
        </Card>
        <ContenderCard title="At random" contender={random} ground={ground} isBrief />
        <ContenderCard title="FedReLa's" contender={fedrela} ground={ground} isBrief />
      </div>
      <SceneLegend>
        <RetrainedKeys />
      </SceneLegend>
    </Slide>
  );
}

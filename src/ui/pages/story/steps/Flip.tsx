import { useEffect, useMemo, useState } from 'react';
import { isPresenting } from '../../../features/stage/present';
import { nearest, type Point } from '../../../kit/canvas';
import { Thumbnail } from '../../../kit/Thumbnail';
import { usePlane } from '../../../panels/boundary/plane-space';
import { setView } from '../../../state/actions';
import type { Frame } from '../../../state/frame';
import type { Move } from '../../../state/labels';
import { useStore } from '../../../state/store';
import { markAs, useIs } from '../../../state/story';
import { byHand, FLIPS, fedrelaWithFewFlips, possibleFlips, randomFlips, readFlips } from '../facts/flips';
import { type Ground, groundOf } from '../facts/ground';
import { type Sides, sidesOf } from '../facts/sides';
import { Scores } from '../figures/Bars';
import { Card, CaseCard } from '../figures/Card';
import { Cursor, type Press } from '../figures/Cursor';
import { RetrainedLegend } from '../figures/legends';
import { Scatter } from '../figures/Scatter';
import { usePopulationShown } from '../parts/population';
import { Slide } from '../parts/Slide';
import { useContender } from '../parts/use-contender';
import { useIsTouch } from '../parts/use-touch';
import { noticeFlips, tellFlips } from '../words/effect';

/** In drawing units. A key cannot aim as a pointer does, so it never misses. */
const REACH: Record<Press, number> = { click: 14, drag: 14, tap: 30, key: Infinity };
/** A click this near to a ring takes its new label back. */
const RING_RADIUS = 4;
/** A fingertip covers several samples. */
const FLIPS_A_TAP = 4;

const setFlips = (samples: number[]) => setView({ flips: samples.length > 0 ? samples : undefined });

interface BrushProps {
  ground: Ground;
  possible: Map<number, Move>;
  picked: number[];
}

function Brush({ ground, possible, picked }: BrushProps) {
  const { space, place } = usePlane();
  const { dataset } = usePopulationShown();
  const { left, right, bottom, top } = ground.picture.focus;
  const [at, setAt] = useState({ x: (left + right) / 2, y: (bottom + top) / 2 });
  const freeNear = (point: Point, reach: number, taken: number[]) =>
    nearest(
      [...possible.keys()].filter((sample) => !taken.includes(sample)),
      place,
      point,
      reach,
    );
  const press = (point: Point, how: Press) => {
    const undone = how === 'click' ? nearest(picked, place, point, RING_RADIUS) : undefined;
    if (undone !== undefined) return setFlips(picked.filter((sample) => sample !== undone));
    const taken = [...picked];
    const most = Math.min(picked.length + (how === 'tap' ? FLIPS_A_TAP : 1), FLIPS);
    while (taken.length < most) {
      const sample = freeNear(point, REACH[how], taken);
      if (sample === undefined) break;
      taken.push(sample);
    }
    if (taken.length > picked.length) setFlips(taken);
  };
  const next = dataset.image && freeNear(space.toBox(at.x, at.y), REACH.click, picked);
  return (
    <Cursor
      label="A brush. Arrow keys move it, and Space re-labels the nearest sample."
      at={at}
      radius={space.toData({ x: REACH.click, y: 0 }).x - space.toData({ x: 0, y: 0 }).x}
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
    useContender(frame, byHand(flips)),
    useContender(frame, randomly),
    useContender(frame, byFedrela),
  ];
  const [own, random, fedrela] = jobs.map(({ result }) => result);
  const isCompared = useIs('revealed');
  const isSpent = flips.length === FLIPS;
  useEffect(() => {
    if (isSpent) markAs('revealed');
  }, [isSpent]);
  const canCompare = useStore(isPresenting) || flips.length > 0;

  const isTouch = useIsTouch();
  const how = isTouch
    ? `Tap the picture: each tap re-labels ${FLIPS_A_TAP} samples.`
    : 'Click or drag over common samples.';
  const rivals = isCompared && random && fedrela ? { random, fedrela } : undefined;
  const task = {
    ask: `${how} Where does a new label help most?`,
    noticed: own && own.moves.length > 0 && noticeFlips(sides, own, rivals),
    controls: (
      <>
        <button type="button" onClick={() => setFlips(picked.slice(0, isTouch ? -FLIPS_A_TAP : -1))}>
          Undo
        </button>
        <button type="button" onClick={() => setFlips([])}>
          Start again
        </button>
        <button
          type="button"
          disabled={!canCompare && !isCompared}
          onClick={() => markAs('revealed', !isCompared)}
        >
          {isCompared ? 'Hide others' : 'Compare'}
        </button>
      </>
    ),
  };
  return (
    <Slide
      told={tellFlips(frame, sides, rivals)}
      task={task}
      failure={jobs.find(({ failure }) => failure)?.failure}
    >
      <div className="story-flips" data-compared={isCompared || undefined}>
        <Card title="Yours" note={`${flips.length} of ${FLIPS} new labels`}>
          <Scatter
            label="All samples, with your new labels ringed"
            ground={ground}
            picture={own?.picture}
            moves={flips}
          >
            <Brush {...{ ground, possible, picked }} />
          </Scatter>
          <div aria-busy={!jobs[0].isCurrent}>
            <Scores pairing={own ?? { population, before: frame.baseline, after: frame.baseline }} />
          </div>
        </Card>
        {isCompared && <CaseCard title="At random" contender={random} ground={ground} />}
        {isCompared && <CaseCard title="FedReLa's" contender={fedrela} ground={ground} />}
      </div>
      <RetrainedLegend ground={ground} />
    </Slide>
  );
}

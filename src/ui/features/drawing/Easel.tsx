import './drawing.css';
import { useMemo } from 'react';
import { DRAWING_TEST_SAMPLES } from '../../../data/drawing';
import { type Drawing, readDrawing } from '../../../data/drawing-format';
import { formatCount } from '../../../text/format';
import { Layer } from '../../kit/canvas';
import { usePlane } from '../../panels/boundary/plane-space';
import { useFrame } from '../../state/selectors';
import { useStore } from '../../state/store';
import { samplePlaces } from './brush';
import { drawChanges } from './draw-changes';
import { useEditor } from './editor';
import { isPainting } from './mode';
import { PaintSurface } from './PaintSurface';

const CAPTIONS = [
  'Paint a common class here. Then pick another, and paint a little of it close by.',
  'Now pick a second class, and paint a little of it close by.',
  `Tested on ${formatCount(DRAWING_TEST_SAMPLES)} fresh samples a class, from the same strokes.`,
];

const classesIn = (drawing: Drawing) => drawing.filter((dots) => dots.length > 0).length;

/** Lies over the picture of a drawing: what training has yet to catch up with, a caption, and the brush. */
export default function Easel() {
  const { space, size } = usePlane();
  const points = useStore((state) => state.experiment.data.points);
  const trainedPoints = useFrame((frame) => frame.experiment.data.points);
  const spread = useStore((state) => state.experiment.data.spread);
  const seed = useStore((state) => state.experiment.seed);
  const stroke = useEditor((editor) => editor.stroke?.drawing);

  const finished = useMemo(() => readDrawing(points), [points]);
  const trained = useMemo(() => readDrawing(trainedPoints), [trainedPoints]);
  const placeOf = useMemo(() => samplePlaces({ data: { spread }, seed }), [spread, seed]);
  const drawing = stroke ?? finished;
  // With fewer than two classes the network's regions mean nothing, so they are covered.
  const isUnfinished = classesIn(trained) < 2 || classesIn(finished) < 2;
  const changes = useMemo(
    () => drawChanges(isUnfinished ? [] : trained, drawing, placeOf, space),
    [isUnfinished, trained, drawing, placeOf, space],
  );
  return (
    <div className="fill easel" data-unfinished={isUnfinished || undefined}>
      <Layer size={size} draw={changes} />
      <p className="easel-caption" aria-live="polite">
        {CAPTIONS[Math.min(classesIn(finished), 2)]}
      </p>
      {useStore(isPainting) && <PaintSurface drawing={finished} />}
    </div>
  );
}

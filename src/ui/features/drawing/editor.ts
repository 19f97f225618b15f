/** The tool in hand, the stroke in progress, and undo. A stroke becomes a setting only when it ends. */
import { create } from 'zustand';
import {
  countDots,
  type Drawing,
  drawingProblem,
  MAX_DOTS,
  readDrawing,
  writeDrawing,
} from '../../../data/drawing-format';
import { formatCount } from '../../../text/format';
import type { Point } from '../../kit/canvas';
import { choose, chooseData, notify, setView } from '../../state/actions';
import { lastDrawing, storedDrawing } from '../../state/kept-drawing';
import { getState, setState, subscribe } from '../../state/store';
import { BRUSHES, copied, dabsBetween, erased, type PlaceOf, painted, samplePlaces } from './brush';

const UNDO_DEPTH = 100;

interface Editor {
  /** A class, or the eraser. */
  tool: number | 'erase';
  brush: keyof typeof BRUSHES;
  stroke?: { drawing: Drawing; last: Point; placeOf: PlaceOf };
  /** Earlier drawings, the latest last. */
  past: string[];
}

export const useEditor = create<Editor>(() => ({ tool: 0, brush: 'wide', past: [] }));

const currentPoints = () => getState().experiment.data.points;
let lastApplied: string | undefined;

function apply(points: string, past: string[]): void {
  lastApplied = points;
  useEditor.setState({ past: past.slice(-UNDO_DEPTH) });
  setState({ playing: false, hovered: undefined });
  setView({ draw: 'on' });
  choose('data.points', points);
  if (!storedDrawing.write(points)) {
    const text = 'This browser will not store the drawing. To keep it, save the link or the experiment file.';
    notify({ topic: 'drawing', text });
  }
}

function commit(drawing: Drawing): void {
  const [points, before] = [writeDrawing(drawing), currentPoints()];
  if (points === before) return;
  const { past } = useEditor.getState();
  // The first change to another drawing takes the stored one's place, so undo must be able to reach that.
  const stored = storedDrawing.read();
  const isOutOfReach = stored && stored !== before && !past.includes(stored) && !drawingProblem(stored);
  apply(points, [...(isOutOfReach ? [stored] : []), ...past, before]);
}

function touch(stroke: NonNullable<Editor['stroke']>, dabs: Point[]): void {
  const { tool, brush } = useEditor.getState();
  if (dabs.length === 0) return;
  const drawing =
    tool === 'erase'
      ? erased(stroke.drawing, dabs, BRUSHES[brush], stroke.placeOf)
      : painted(stroke.drawing, tool, dabs, BRUSHES[brush], Math.random);
  useEditor.setState({ stroke: { ...stroke, drawing, last: dabs[dabs.length - 1] } });
}

export function beginStroke(at: Point): void {
  const placeOf = samplePlaces(getState().experiment);
  touch({ drawing: readDrawing(currentPoints()), last: at, placeOf }, [at]);
}

export function extendStroke(to: Point): void {
  const { stroke, brush } = useEditor.getState();
  if (stroke) touch(stroke, dabsBetween(stroke.last, to, BRUSHES[brush].spacing));
}

export function endStroke(): void {
  const { stroke } = useEditor.getState();
  if (!stroke) return;
  useEditor.setState({ stroke: undefined });
  commit(stroke.drawing);
  if (countDots(stroke.drawing) >= MAX_DOTS) {
    const text = `The drawing has reached the limit of ${formatCount(MAX_DOTS)} dots. Erase some to paint more.`;
    notify({ topic: 'drawing', text });
  }
}

export function clear(): void {
  commit([]);
  useEditor.setState({ tool: 0 });
}

export function undo(): void {
  const { past, stroke } = useEditor.getState();
  if (past.length > 0 && !stroke) apply(past[past.length - 1], past.slice(0, -1));
}

/** Turns the scene on screen into a drawing. The earlier drawing is one undo away. */
export function startFromScene(): void {
  const { frame } = getState();
  if (frame?.picture.kind !== 'plane') return;
  const earlier = lastDrawing();
  lastApplied = writeDrawing(copied(frame.population, frame.picture.focus));
  chooseData('drawing', { 'data.points': lastApplied });
  useEditor.setState({ past: earlier ? [earlier] : [] });
  setView({ draw: 'on' });
}

// A drawing that comes from a link or a file has no history here.
subscribe(({ experiment: { data } }, before) => {
  if (data.points === before.experiment.data.points || data.points === lastApplied) return;
  useEditor.setState(data.source === 'drawing' ? { past: [], stroke: undefined } : { stroke: undefined });
});

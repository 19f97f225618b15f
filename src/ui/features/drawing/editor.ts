/** The tool in hand, the stroke in progress, and undo. A stroke becomes a setting only when it ends. */
import { create } from 'zustand';
import {
  countDots,
  type Drawing,
  drawingProblem,
  MAX_DOTS,
  writeDrawing,
} from '../../../data/drawing-format';
import type { Choices } from '../../../experiment/settings/experiment';
import { formatCount } from '../../../text/format';
import type { Point } from '../../kit/canvas';
import { choose, chooseData, holdStill, notify, openExperiment, setView } from '../../state/actions';
import { keepAsOwn, storedDrawing } from '../../state/kept-drawing';
import { getState, subscribe } from '../../state/store';
import { BRUSHES, dabsBetween, erased, type PlaceOf, painted } from './brush';
import { drawingInHand, placesIn, pointsInHand, settingsCarriedOver } from './sketch';

const UNDO_DEPTH = 100;

/** A drawing's dots, or the settings of the scene that a first stroke turned into one. */
type Step = string | Choices;

interface Editor {
  /** A class, or the eraser. */
  tool: number | 'erase';
  brush: keyof typeof BRUSHES;
  stroke?: { drawing: Drawing; last: Point; placeOf: PlaceOf };
  /** The latest last. */
  past: Step[];
}

export const useEditor = create<Editor>(() => ({ tool: 0, brush: 'wide', past: [] }));

let lastApplied: string | undefined;

export function takeTool(tool: Editor['tool']): void {
  useEditor.setState({ tool });
}

export function takeBrush(brush: Editor['brush']): void {
  useEditor.setState({ brush });
}

function apply(step: Step, past: Step[]): void {
  useEditor.setState({ past: past.slice(-UNDO_DEPTH) });
  holdStill();
  if (typeof step !== 'string') {
    openExperiment(step, { draw: 'on' });
    return;
  }
  lastApplied = step;
  const isStored = keepAsOwn(step);
  const { choices, experiment } = getState();
  if (experiment.data.source === 'drawing') choose('data.points', step);
  else chooseData('drawing', { ...settingsCarriedOver(choices), 'data.points': step });
  setView({ draw: 'on' });
  if (!isStored) {
    const text = 'This browser will not store the drawing. To keep it, save the link or the experiment file.';
    notify({ topic: 'drawing', text });
  }
}

function commit(drawing: Drawing): void {
  const state = getState();
  const [points, before] = [writeDrawing(drawing), pointsInHand(state)];
  if (points === before) return;
  const { past } = useEditor.getState();
  // The first change to another drawing takes the stored one's place, so undo must be able to reach that.
  const stored = storedDrawing.read();
  const isOutOfReach = stored && stored !== before && !past.includes(stored) && !drawingProblem(stored);
  const undone = state.experiment.data.source === 'drawing' ? before : state.choices;
  apply(points, [...(isOutOfReach ? [stored] : []), ...past, undone]);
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
  const state = getState();
  touch({ drawing: drawingInHand(state), last: at, placeOf: placesIn(state.experiment) }, [at]);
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

// A drawing that comes from a link or a file has no history here.
subscribe(({ experiment: { data } }, before) => {
  if (data.points === before.experiment.data.points || data.points === lastApplied) return;
  useEditor.setState(data.source === 'drawing' ? { past: [], stroke: undefined } : { stroke: undefined });
});

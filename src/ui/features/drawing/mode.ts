import { MAX_DRAWN_CLASSES } from '../../../data/drawing-format';
import type { State } from '../../state/store';

/** Both asked for and on screen: until then the picture has another scene's coordinates. */
export function showsDrawing({ experiment, frame }: State): boolean {
  return experiment.data.source === 'drawing' && frame?.experiment.data.source === 'drawing';
}

export function canDraw({ frame }: State): boolean {
  // A copy of a table would lose its names, units and clients.
  return (
    frame?.picture.kind === 'plane' &&
    !frame.population.dataset.table &&
    frame.population.trainCounts.length <= MAX_DRAWN_CLASSES
  );
}

/** With an empty drawing there is nothing else to do. */
export function isPainting(state: State): boolean {
  const isEmpty = showsDrawing(state) && state.experiment.data.points === '';
  return isEmpty || (state.view.draw === 'on' && canDraw(state));
}

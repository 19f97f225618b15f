import type { State } from '../../state/store';

/** Both asked for and on screen: until then the picture has another scene's coordinates. */
export function showsDrawing({ experiment, frame }: State): boolean {
  return experiment.data.source === 'drawing' && frame?.experiment.data.source === 'drawing';
}

/** With an empty drawing there is nothing else to do. */
export function isPainting(state: State): boolean {
  return showsDrawing(state) && (state.view.draw === 'on' || state.experiment.data.points === '');
}

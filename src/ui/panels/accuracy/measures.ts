/** The groups whose accuracy is shown, and their colours. */
import type { Measure } from '../../../experiment/grid/summary';
import type { Population } from '../../../experiment/population';
import { filledGroups } from '../../state/selectors';

export const MEASURE_COLOURS: Record<Measure, string> = {
  majority: 'var(--common)',
  head: 'var(--common)',
  medium: 'var(--middle)',
  minority: 'var(--accent)',
  tail: 'var(--accent)',
  overall: 'var(--text)',
};

export function measuresOf(population: Population): Measure[] {
  const groups = filledGroups(population).map(({ name }) => name);
  return groups.length > 1 ? [...groups, 'overall'] : ['overall'];
}

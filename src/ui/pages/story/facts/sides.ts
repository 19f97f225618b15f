import { measuresOf } from '../../../../experiment/setup/groups';
import type { Population } from '../../../../experiment/setup/population';
import type { Pairing } from '../../../../experiment/training/contender';
import { classTag } from '../../../../text/markup';
import type { Frame } from '../../../state/frame';

export type Sides = Record<'rare' | 'common' | 'all', number[]>;

/** Undefined unless some classes really have fewer samples than the commonest. */
export function sidesOf(population: Population): Sides | undefined {
  const measures = measuresOf(population);
  if (measures.length < 3 || measures[0].title === 'Chosen') return undefined;
  const [common, all] = measures.slice(-2).map(({ classes }) => classes);
  return { rare: measures[0].classes, common, all };
}

/** For prose: a few classes by name, and more as a group. */
export function sideTag(sides: Sides, side: 'rare' | 'common'): string {
  return sides[side].length > 3 ? `the ${side} classes` : classTag(sides[side]);
}

export function pairingOf({ population, baseline, fedrela = baseline }: Frame): Pairing {
  return { population, before: baseline, after: fedrela };
}

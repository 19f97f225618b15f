/** Which classes are rare, and what the groups of classes may truly be called. */
import type { ClassGroup } from '../../data/imbalance';
import { indices } from '../../math/arrays';
import type { Population } from './population';

type Grouped = Pick<Population, 'groups' | 'trainCounts'>;

export type Measure = 'overall' | ClassGroup['name'];

export interface TitledMeasure {
  /** Its key in results. It says nothing of rarity: with no tail, the rarest classes are `medium`. */
  name: Measure;
  /** All but the last go before "classes". */
  title: 'Rare' | 'Smallest' | 'Medium' | 'Common' | 'Largest' | 'Other' | 'Chosen' | 'Overall';
  classes: number[];
}

/** The groups that have classes, from the most common to the rarest. */
export function filledGroups({ groups }: Pick<Population, 'groups'>): ClassGroup[] {
  return groups.filter(({ classes }) => classes.length > 0);
}

/** The rarest group's classes; with only one group, those that have the fewest samples. */
export function rareClasses(population: Grouped): number[] {
  const groups = filledGroups(population);
  if (groups.length > 1) return groups[groups.length - 1].classes;
  const { trainCounts } = population;
  const [fewest, most] = [Math.min(...trainCounts), Math.max(...trainCounts)];
  return fewest === most ? [] : groups[0].classes.filter((label) => trainCounts[label] === fewest);
}

/** For the first group and the last. A class is rare with at most half the samples of the largest. */
function endTitles(groups: ClassGroup[], trainCounts: number[]): TitledMeasure['title'][] {
  const countsOf = ({ classes }: ClassGroup) => classes.map((label) => trainCounts[label]);
  const [first, last] = [countsOf(groups[0]), countsOf(groups[groups.length - 1])];
  if (2 * Math.max(...last) <= Math.max(...first)) return ['Common', 'Rare'];
  // A step names its classes, whatever their sizes.
  return Math.max(...last) < Math.min(...first) ? ['Largest', 'Smallest'] : ['Other', 'Chosen'];
}

/** The groups from the rarest on, then all classes. A lone group is left out, as it is all classes. */
export function measuresOf(population: Grouped): TitledMeasure[] {
  const { trainCounts } = population;
  const overall: TitledMeasure = { name: 'overall', title: 'Overall', classes: indices(trainCounts.length) };
  const groups = filledGroups(population);
  if (groups.length < 2) return [overall];
  const [first, last] = endTitles(groups, trainCounts);
  const titleAt = (at: number) => (at === 0 ? first : at === groups.length - 1 ? last : 'Medium');
  return [...groups.map((group, at) => ({ ...group, title: titleAt(at) })).reverse(), overall];
}

export type Titles = Partial<Record<Measure, TitledMeasure['title']>>;

/** In the order of `measuresOf`. */
export function titlesOf(population: Grouped): Titles {
  return Object.fromEntries(measuresOf(population).map(({ name, title }) => [name, title]));
}

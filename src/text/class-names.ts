/** Classes as a sentence names them. A bare "5" or "B" would read as a count or a unit, so it gets a noun. */
import { listed, shortened } from './format';

const LONGEST_NAME = 18;

function needsNoun(name: string): boolean {
  return [...name].length < 3 || !/\p{L}/u.test(name);
}

export function shortName(name: string): string {
  return shortened(name, LONGEST_NAME);
}

/** "class 5", "class B", "Shirt". */
export function nameClass(names: readonly string[], label: number): string {
  return nameClasses(names, [label]);
}

/** "classes B and D", "Shirt and Coat", "classes 1, 2 and 7 more". */
export function nameClasses(names: readonly string[], labels: readonly number[], most = 3): string {
  const own = labels.map((label) => names[label]);
  return nounBefore(own) + listed(own.map(shortName), most);
}

/** With its space, or empty where the names speak for themselves. */
export function nounBefore(names: readonly string[]): string {
  if (!names.some(needsNoun)) return '';
  return names.length > 1 ? 'classes ' : 'class ';
}

import { expect, test } from 'vitest';
import { nameClasses } from './class-names';

test.each([
  [['5'], 'class 5'],
  [['B'], 'class B'],
  [['-1.5'], 'class -1.5'],
  [['Bag'], 'Bag'],
  [['B', 'D'], 'classes B and D'],
  [['Shirt', 'Coat'], 'Shirt and Coat'],
  [['3', '4', '7', '8'], 'classes 3, 4 and 2 more'],
  [[], ''],
])('%j reads "%s"', (names, words) => {
  expect(nameClasses(names, [...names.keys()])).toBe(words);
});

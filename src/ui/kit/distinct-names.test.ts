import { expect, test } from 'vitest';
import { distinctNames } from './distinct-names';

test.each([
  [
    ['University Hospital North', 'University Hospital South', 'Clinic'],
    ['…North', '…South', 'Clinic'],
  ],
  [
    ['General Infirmary of Leeds', 'Royal Infirmary of Leeds'],
    ['General Inf…', 'Royal Infir…'],
  ],
  [
    ['site_number_000017', 'site_number_000018'],
    ['…017', '…018'],
  ],
  [
    ['University Hospital', 'University Hospital West'],
    ['…Hospital', '…Hospital W…'],
  ],
])('%j', (names, short) => expect(distinctNames(names, 12)).toEqual(short));

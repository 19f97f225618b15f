import { expect, test } from 'vitest';
import { CASES } from '../../../relabel/theory/cases';
import { readView } from '../../state/view';
import { readWorld as readTyped } from './world';

const readWorld = (texts) => readTyped(readView(texts));

test('a link changes only what it names', () => {
  expect(readWorld({})).toEqual(CASES.typical);
  expect(readWorld({ case: 'example-1', rho: '0.25', size2: '500' })).toEqual({
    ...CASES['example-1'],
    rho: 0.25,
    clients: [CASES['example-1'].clients[0], { size: 500, prior: 1 / 950 }],
  });
});

test.each(Object.keys(CASES))('a link can change every client of the case %s', (name) => {
  for (const at of CASES[name].clients.keys()) {
    const world = readWorld({ case: name, [`size${at + 1}`]: '77', [`prior${at + 1}`]: '0.33' });
    expect(world.clients).toEqual(CASES[name].clients.with(at, { size: 77, prior: 0.33 }));
  }
});

test('nonsense is left out, and numbers are brought into range', () => {
  const nonsense = { case: 'constructor', shape: 'toString', rho: 'much', gap: '', prior1: 'Infinity' };
  expect(readWorld(nonsense)).toEqual(CASES.typical);
  const world = readWorld({ rho: '0.9', gap: '0', prior1: '0', size1: '-4' });
  expect([world.rho, world.gap, world.clients[0]]).toEqual([0.49, 1.5, { size: 10, prior: 0.001 }]);
  expect(readWorld({ rho: '0.9', shape: 'posterior' }).rho).toBe(0.9);
});

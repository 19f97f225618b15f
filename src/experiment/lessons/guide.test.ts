/** Keeps docs/teaching.md true. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readLink } from '../settings/link';
import { resolve } from '../settings/schema';
import { isSceneOf, SCENES } from './scenes';

const guide = readFileSync(new URL('../../../docs/teaching.md', import.meta.url), 'utf8');

test("the guide's links are valid, and open every lesson and exercise on its own scene", () => {
  const links = [...guide.matchAll(/:4173\/(#[^)]*)\)/g)].map(([, fragment]) => readLink(fragment));
  expect(links.flatMap(({ problems }) => problems)).toEqual([]);
  const lessons = links.filter(({ view }) => view.lesson);
  expect([...new Set(lessons.map(({ view }) => view.lesson))].sort()).toEqual(Object.keys(SCENES).sort());
  for (const { view, choices } of lessons) expect(isSceneOf(view.lesson, resolve(choices))).toBe(true);
});

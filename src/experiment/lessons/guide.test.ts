/** Keeps docs/teaching.md true. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { withLab } from '../../cli/node-lab';
import { readLink } from '../settings/link';
import { resolve } from '../settings/schema';
import { runExperiment } from '../training/run';
import { isSceneOf, LESSON_NAMES } from './scenes';

const guide = readFileSync(new URL('../../../docs/teaching.md', import.meta.url), 'utf8');

test("the guide's links are valid, and open every lesson on its own scene", () => {
  const links = [...guide.matchAll(/:4173\/(#[^)]*)\)/g)].map(([, fragment]) => readLink(fragment));
  expect(links.flatMap(({ problems }) => problems)).toEqual([]);
  const lessons = links.filter(({ view }) => view.lesson);
  expect([...new Set(lessons.map(({ view }) => view.lesson))].sort()).toEqual([...LESSON_NAMES].sort());
  for (const { view, choices } of lessons) expect(isSceneOf(view.lesson, resolve(choices))).toBe(true);
});

test("the guide's table of answers is what its links give", () =>
  withLab({ workers: 1 }, async (lab) => {
    const rows = [...guide.matchAll(/(#[^)]*)\) \| (.* → .*) \|$/gm)];
    expect(rows).toHaveLength(7);
    for (const [, fragment, printed] of rows) {
      const experiment = resolve(readLink(fragment).choices);
      const { baseline, fedrela } = await runExperiment(await lab.prepare(experiment, 'simd'), experiment);
      const change = (group) => [baseline, fedrela].map(({ groups }) => groups[group].toFixed(1)).join(' → ');
      expect(printed).toBe(`${change('minority')} | ${change('majority')} | ${fedrela.relabelled}`);
    }
  }));

/** What the build holds, read from its files. */
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from '@playwright/test';

const scripts = () => readdirSync('dist/app/assets').filter((name) => name.endsWith('.js'));
const read = (path) => readFileSync(`dist/${path}`, 'utf8');

test("no chunk imports a worker's entry, which WebKit would then run a second time", () => {
  const code = scripts().map((name) => read(`app/assets/${name}`));
  const namesAfter = (lead) =>
    new Set(
      code.flatMap((text) =>
        [...text.matchAll(RegExp(`${lead}([\\w.-]+\\.js)`, 'g'))].map(([, name]) => name),
      ),
    );
  const entries = [...namesAfter('new Worker\\([^;]{0,40}?["`\'](?:\\./)?')];
  const imported = namesAfter('(?:from|import)\\s*\\(?["`\']\\./');
  expect(entries).toEqual(
    expect.arrayContaining([expect.stringMatching(/^clients/), expect.stringMatching(/^reader/)]),
  );
  expect(imported.size).toBeGreaterThan(20);
  expect(entries.filter((name) => imported.has(name))).toEqual([]);
});

test('the notices name what the page, its workers, its fonts and the command bundle, and nothing else', () => {
  const [app, node] = [read('app/notices.txt'), read('node/notices.txt')];
  for (const name of [
    'react',
    'comlink',
    '@tensorflow/tfjs-core',
    'fflate',
    'katex',
    '@fontsource-variable/inter',
  ])
    expect(app).toContain(`\n${name} `);
  for (const text of ['Meta Platforms', 'SIL OPEN FONT LICENSE', 'Apache License', 'Zalando'])
    expect(app).toContain(text);
  expect(node).toContain('\ncommander ');
  expect(app).not.toMatch(/\n(commander|vitest) |node_modules/);
});

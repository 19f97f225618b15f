import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { planRuns } from '../../experiment/grid/cells';
import { readGridFile } from '../../experiment/grid/grid';
import { savedResultsOf } from '../../experiment/reproduction/recorded';
import { GENERATED } from './tables';

const namesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true }).filter((name) => pattern.test(name));
const PAGES = [
  'README.md',
  ...readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (path) => readFileSync(path, 'utf8');

test.each(PAGES.filter((path) => read(path).includes('<!-- generated')))(
  "%s holds the product's tables",
  async (path) => {
    const current = read(path).replace(
      /(<!-- generated: (\S+) -->).*?(<!-- end -->)/gs,
      (_, start, name, end) => [start, GENERATED[name](), end].join('\n\n'),
    );
    await expect(current).toMatchFileSnapshot(resolve(path));
  },
);

test.each(PAGES)('the links of %s lead somewhere', (path) => {
  const anchorsOf = (text) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...read(path).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const target = file ? join(dirname(path), file) : path;
    return !existsSync(target) || (anchor && !anchorsOf(read(target)).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test.each(PAGES)('the commands of %s also work in PowerShell', (path) => {
  const blocks = [...read(path).matchAll(/```sh\n(.*?)```/gs)].flatMap(([, block]) => block.split('\n'));
  const inline = read(path).match(/(?<=`)(npm|npx|fedrela-lab) [^`]*/g) ?? [];
  // It drops a bare --, and lacks &&, a backslash to go on, NAME=value before a command, source and export.
  const otherShells = / -- |&&|\\$|^[A-Z_]+=|^(source|export|\.) /;
  expect([...blocks, ...inline].filter((command) => otherShells.test(command))).toEqual([]);
});

test.each(namesIn('docs/reproduction', /^[\w-]+\.json$/))(
  'the saved results are those of %s, whole',
  (name) => {
    const rows = readGridFile(readFileSync(`docs/reproduction/${name}`), name);
    const { cells } = savedResultsOf(name.replace('.json', ''));
    expect(planRuns(rows, cells)).toEqual([]);
    expect(cells).toHaveLength(planRuns(rows).flatMap(({ arms }) => arms).length);
  },
);

import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

const LAYERS = [
  'math',
  'data',
  'relabel',
  'engines',
  'algorithms',
  'federation',
  'experiment',
  'ui',
  'cli',
  'bench',
];

const sources = readdirSync('src', { recursive: true })
  .map((path) => String(path).replaceAll('\\', '/'))
  .filter((path) => /\.tsx?$/.test(path) && !/\.test(kit)?\./.test(path));

function importsOf(path) {
  const found = readFileSync(`src/${path}`, 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g);
  return [...found].map(([, target]) => posix.join(posix.dirname(path), target));
}

test('a folder imports only from those above it', () => {
  const layer = (path) => LAYERS.indexOf(path.split('/')[0]);
  const upward = sources
    .filter((path) => layer(path) >= 0)
    .flatMap((path) =>
      importsOf(path)
        .filter((target) => layer(target) > layer(path))
        .map((target) => `${path} → ${target}`),
    );
  expect(sources.length).toBeGreaterThan(100);
  expect(upward).toEqual([]);
});

test('neither the server nor an algorithm can reach the inspector, a client or the re-allocator', () => {
  const reached = new Set(['federation/server.ts', 'algorithms/registry.ts']);
  for (const path of reached) for (const target of importsOf(path)) reached.add(`${target}.ts`);
  expect(reached).toContain('federation/protocol.ts');
  expect([...reached].filter((path) => /inspector|client|treatment|relabel|tfjs/.test(path))).toEqual([]);
});

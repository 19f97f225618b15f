import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

const LAYERS = [
  'text',
  'math',
  'data',
  'relabel',
  'engines',
  'algorithms',
  'pictures',
  'federation',
  'experiment',
  'flower',
  'ui/kit',
  'ui/state',
  'ui/panels',
  'ui/features',
  'ui/pages',
  'ui/app',
  'ui/main.tsx',
  'cli',
  'bench',
  'tooling',
];

const sources = readdirSync('src', { recursive: true })
  .map((path) => String(path).replaceAll('\\', '/'))
  .filter((path) => /\.tsx?$/.test(path) && !/\.test(kit)?\./.test(path));

/** Types, lazy parts and workers count too. */
function importsOf(path) {
  const found = readFileSync(`src/${path}`, 'utf8').matchAll(/(?:from |import\(|new URL\()'(\.[^']+)'/g);
  return [...found].flatMap(([, target]) => {
    const stem = posix.join(posix.dirname(path), target);
    return ['', '.ts', '.tsx', '/index.ts'].map((end) => stem + end).filter((file) => sources.includes(file));
  });
}

const IMPORTS = sources.flatMap((path) => importsOf(path).map((target) => [path, target]));

function reachedFrom(starts, edges) {
  const reached = new Set();
  for (const node of new Set(starts)) for (const [from, to] of edges) if (from === node) reached.add(to);
  for (const node of reached) for (const [from, to] of edges) if (from === node) reached.add(to);
  return reached;
}

/** The edges that lie on a circle. */
function circles(edges) {
  const reach = new Map([...new Set(edges.flat())].map((node) => [node, reachedFrom([node], edges)]));
  return [...new Set(edges.filter(([from, to]) => reach.get(to).has(from)).map((edge) => edge.join(' → ')))];
}

test('a folder imports only from those above it', () => {
  const layer = (path) => LAYERS.findIndex((name) => path === name || path.startsWith(`${name}/`));
  expect(IMPORTS.length).toBeGreaterThan(1000);
  expect(sources.filter((path) => layer(path) < 0)).toEqual([]);
  expect(IMPORTS.filter(([from, to]) => layer(to) > layer(from))).toEqual([]);
});

test('no files import each other in a circle', () => {
  expect(circles([...IMPORTS, ['math/arrays.ts', 'data/partition.ts']])).not.toEqual([]);
  expect(circles(IMPORTS)).toEqual([]);
});

test('no folders import each other in a circle', () => {
  const folders = IMPORTS.map((edge) => edge.map(posix.dirname)).filter(([from, to]) => from !== to);
  expect(circles(folders)).toEqual([]);
});

test('neither the server nor an algorithm can reach the inspector, a client or the re-allocator', () => {
  const reached = [...reachedFrom(['federation/server.ts', 'algorithms/registry.ts'], IMPORTS)];
  expect(reached).toContain('federation/protocol.ts');
  expect(reached.filter((path) => /inspector|client|treatment|relabel|tfjs|pictures/.test(path))).toEqual([]);
});

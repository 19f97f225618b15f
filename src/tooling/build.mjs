/** Builds the parts of dist/, each only when a source is newer than it. */
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, runNode, toolScript } from './run.mjs';

const SOURCE_FOLDERS = ['src', 'public', 'docs'];
const SOURCE_FILES = ['index.html', 'vite.config.ts', 'package.json', 'package-lock.json'];

function newestSourceTime() {
  const inFolders = SOURCE_FOLDERS.flatMap((folder) =>
    existsSync(join(ROOT, folder))
      ? readdirSync(join(ROOT, folder), { recursive: true }).map((path) => join(folder, String(path)))
      : [],
  );
  return Math.max(...[...SOURCE_FILES, ...inFolders].map((path) => statSync(join(ROOT, path)).mtimeMs));
}

export function compileKernels() {
  runNode(['src/engines/simd/compile.mjs'], { quiet: true });
}

/** @param {'app' | 'node' | 'bench' | 'types'} part */
function commandFor(part) {
  if (part !== 'types') return [toolScript('vite'), 'build', '--mode', part, '--logLevel', 'warn'];
  return [toolScript('typescript', 'tsc'), '--project', 'src/tooling/tsconfig.types.json'];
}

/** The source leaves endings off its imports, but a project on Node's own module resolution needs them. */
function completeImports() {
  const folder = join(ROOT, 'dist', 'types');
  for (const name of readdirSync(folder, { recursive: true }).map(String)) {
    if (!name.endsWith('.d.ts')) continue;
    const path = join(folder, name);
    writeFileSync(path, readFileSync(path, 'utf8').replace(/(?<=['"])(\.\.?\/[\w/-]+)(?=['"])/g, '$1.js'));
  }
}

/** @param {('app' | 'node' | 'bench' | 'types')[]} parts */
export function build(...parts) {
  compileKernels();
  const changed = newestSourceTime();
  for (const part of parts) {
    const stamp = join(ROOT, 'dist', part, '.built');
    if (existsSync(stamp) && statSync(stamp).mtimeMs > changed) continue;
    runNode(commandFor(part), { quiet: true, env: { NODE_ENV: 'production' } });
    if (part === 'types') completeImports();
    writeFileSync(stamp, '');
  }
}

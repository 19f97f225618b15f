/** Measures what docs/method.md reports. Its argument is a folder with the tables, which the project does not ship. */
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build as bundle } from 'vite';
import { build } from '../build.mjs';
import { ROOT } from '../run.mjs';

const tables = process.argv[2] && resolve(process.argv[2]);
process.chdir(ROOT);
build('node');
await bundle({
  configFile: false,
  logLevel: 'warn',
  publicDir: false,
  ssr: { noExternal: true },
  build: { ssr: 'src/tooling/method/measure.ts', outDir: 'dist/bench/method' },
});
const { measure } = await import(pathToFileURL(join(ROOT, 'dist/bench/method/measure.js')).href);
await measure(tables);

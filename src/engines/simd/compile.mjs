/** Compiles assembly/ into kernels.generated.ts, unless that is up to date. */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FLAGS = [
  '-O3',
  '--runtime',
  'stub',
  '--enable',
  'simd',
  '--noAssert',
  '--uncheckedBehavior',
  'always',
  '--use',
  'abort=',
];
const folder = fileURLToPath(new URL('assembly', import.meta.url));
const target = fileURLToPath(new URL('kernels.generated.ts', import.meta.url));

function fingerprint() {
  const compiler = createRequire(import.meta.url)('assemblyscript/package.json').version;
  const hash = createHash('sha256').update(compiler).update(FLAGS.join(' '));
  for (const name of readdirSync(folder).sort()) hash.update(name).update(readFileSync(join(folder, name)));
  return hash.digest('hex');
}

async function compile() {
  const { main } = await import('assemblyscript/asc');
  let binary = '';
  const { error, stderr } = await main(
    ['index.ts', '--baseDir', folder, '--outFile', 'kernels.wasm', ...FLAGS],
    {
      writeFile(_name, contents) {
        binary = Buffer.from(contents).toString('base64');
      },
    },
  );
  if (error) throw new Error(`The SIMD kernels did not compile.\n${stderr}`);
  return binary;
}

const header = `// Written by compile.mjs from assembly/ at ${fingerprint()}. Do not edit.\n`;
if (!existsSync(target) || !readFileSync(target, 'utf8').startsWith(header)) {
  // Renaming keeps a build that runs beside this one from reading half a file.
  const draft = `${target}.${process.pid}`;
  writeFileSync(draft, `${header}export const KERNELS_BASE64: string = '${await compile()}';\n`);
  renameSync(draft, target);
}

/** The npm scripts. Each works in a fresh clone, so nothing here may import a package. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, compileKernels } from './build.mjs';
import { ensureFlower, testFlower } from './flower.mjs';
import { ensureBrowsers, ensurePackages } from './install.mjs';
import { ROOT, runNode, toolScript } from './run.mjs';

const [task, ...args] = process.argv.slice(2);

/** In this process, so that signals and the exit status are the program's own. @param {string} path */
async function become(path) {
  process.argv = [process.execPath, join(ROOT, path), ...args];
  await import(pathToFileURL(process.argv[1]).href);
}

/** PowerShell can drop the `--` of `npm run cli -- run --data x.csv`. npm then keeps the flags, and passes on their values. */
function refuseLostFlags() {
  const flags = `data test client group label labels exclude tau variant seed workers folds out host port
    split train skip one-hot categorical missing drop-classes merge-classes rare-classes copies overlap
    test-share side header decimal encoding sheet reading goal report save-labels save-posteriors new-labels`.split(
    /\s+/,
  );
  const lost = flags.find((flag) => process.env[`npm_config_${flag.replace('-', '_')}`] !== undefined);
  if (!lost) return;
  console.error(
    `fedrela-lab: npm kept --${lost} for itself. Put '--' before the arguments, in quotes in PowerShell. Or run npm link once, and then call fedrela-lab directly.`,
  );
  process.exit(2);
}

/** @type {Record<string, () => unknown>} */
const TASKS = {
  build: () => build('app', 'node', 'types'),
  dev() {
    compileKernels();
    return become(toolScript('vite'));
  },
  cli() {
    refuseLostFlags();
    const serves = args.length === 0 || args[0] === 'serve' || /^--(port|host)/.test(args[0]);
    if (serves) build('app');
    build('node');
    // npm runs scripts in the project's folder, but the user's paths start from their own.
    process.chdir(process.env.INIT_CWD ?? '.');
    return become('dist/node/cli.js');
  },
  bench() {
    ensureBrowsers();
    if (args.length === 0 || args.includes('flower')) ensureFlower();
    build('app', 'node', 'bench');
    return become('dist/bench/main.js');
  },
  browsers: ensureBrowsers,
  'test:flower': testFlower,
  async test() {
    // Installing a browser mostly waits for the network, so the other checks go on meanwhile.
    const installer = spawn(process.execPath, [join(ROOT, 'src/tooling/task.mjs'), 'browsers'], {
      stdio: ['ignore', 2, 2],
    });
    const installed = once(installer, 'exit');
    build('app', 'node', 'types');
    runNode([toolScript('@biomejs/biome', 'biome'), 'check', '--error-on-warnings', '.']);
    runNode([toolScript('typescript', 'tsc'), '--noEmit']);
    runNode([toolScript('vitest'), 'run']);
    await installed;
    runNode([toolScript('@playwright/test', 'playwright'), 'test']);
  },
};

ensurePackages();
await TASKS[task]();

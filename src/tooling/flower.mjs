/** `npm run test:flower`: a virtual environment of its own, and the checks that need Python. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, succeeds, toolScript } from './run.mjs';

const VENV = join(ROOT, '.venv-flower');
const PYTHON = join(VENV, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
const CHECKS = 'src/flower/checks';
/** On Linux the plain name brings several gigabytes of CUDA. */
const TORCH = process.platform === 'linux' ? 'torch==2.13.0+cpu' : 'torch==2.13.0';
const TORCH_CPU_INDEX = 'https://download.pytorch.org/whl/cpu';

const ENVIRONMENT = {
  FLOWER_PYTHON: PYTHON,
  FLWR_TELEMETRY_ENABLED: '0',
  FLWR_DISABLE_UPDATE_CHECK: '1',
  // A SuperNode imports PyTorch for every turn, so its bytecode must be kept; but not among our sources.
  PYTHONDONTWRITEBYTECODE: '',
  PYTHONPYCACHEPREFIX: join(VENV, 'bytecode'),
};

/** @param {string[]} args */
function pip(...args) {
  const quietly = ['-qq', '--no-compile', '--disable-pip-version-check'];
  return succeeds(PYTHON, ['-m', 'pip', 'install', ...quietly, ...args], { quiet: true });
}

/** Says what cannot be had, if anything. */
function install() {
  const stamp = join(VENV, 'installed.txt');
  const wanted = `${TORCH}\n${readFileSync(join(ROOT, CHECKS, 'requirements.txt'), 'utf8')}`;
  if (existsSync(PYTHON) && existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return undefined;

  const isRecent = ['-c', 'import sys; sys.exit(sys.version_info < (3, 11))'];
  const python = ['python3', 'python', 'py'].find((name) => succeeds(name, isRecent, { quiet: true }));
  if (!python) return 'Python 3.11 or later was not found';
  console.error(`Installing Flower and PyTorch into ${VENV}…`);
  if (!succeeds(python, ['-m', 'venv', '--clear', VENV], { quiet: true }))
    return 'Python could not make a virtual environment';
  // First from wherever pip is set to look, and only then from PyTorch's own index.
  if (!pip(TORCH) && !pip(TORCH, '--extra-index-url', TORCH_CPU_INDEX))
    return `pip could not install ${TORCH}`;
  if (!pip('--requirement', `${CHECKS}/requirements.txt`))
    return `pip could not install ${CHECKS}/requirements.txt`;
  writeFileSync(stamp, wanted);
}

/** Makes the environment, and tells later programs of it. Says what cannot be had, if anything. */
export function ensureFlower() {
  const lacking = install();
  if (!lacking) Object.assign(process.env, ENVIRONMENT);
  return lacking;
}

/** @param {string} program @param {string[]} args */
async function passes(program, args, env = {}) {
  const child = spawn(program, args, {
    cwd: ROOT,
    stdio: ['ignore', 'inherit', 'inherit'],
    env: { ...process.env, ...env },
  });
  return (await once(child, 'exit'))[0] === 0;
}

/** With the argument `full`, also the runs that take minutes: the simulation engine, and servers that are killed. */
export async function testFlower() {
  const lacking = ensureFlower();
  if (lacking) return console.log(`Skipped the Flower tests: ${lacking}.`);
  if (process.argv.includes('full')) {
    if (!pip('--constraint', `${CHECKS}/requirements.txt`, 'flwr[simulation]'))
      throw new Error("pip could not install Ray, which Flower's simulation engine needs.");
    process.env.FLOWER_FULL = '1';
  }
  const ruff = ['--config', `${CHECKS}/ruff.toml`, '--no-cache', 'src'];
  const mypy = ['--config-file', `${CHECKS}/mypy.ini`, '--cache-dir', join(VENV, 'mypy-cache'), 'src'];
  // A first import of PyTorch can take minutes on a slow machine.
  const vitest = (/** @type {string[]} */ ...files) =>
    passes(process.execPath, [
      toolScript('vitest'),
      'run',
      '--testTimeout=1200000',
      ...files.map((file) => `${CHECKS}/${file}`),
    ]);
  const results = await Promise.all([
    vitest('parity.test.ts', 'labels.test.ts'),
    passes(PYTHON, ['-m', 'ruff', 'check', ...ruff]),
    passes(PYTHON, ['-m', 'ruff', 'format', '--check', ...ruff]),
    passes(PYTHON, ['-m', 'mypy', ...mypy]),
    passes(PYTHON, ['-m', 'pytest', '-q', '-p', 'no:cacheprovider', CHECKS], {
      PYTHONPATH: join(ROOT, 'src/flower/app'),
    }),
  ]);
  // Alone, since Flower gives a node only 30 seconds to start a turn.
  results.push(await vitest('superlink.test.ts'));
  if (!results.every(Boolean)) process.exitCode = 1;
}

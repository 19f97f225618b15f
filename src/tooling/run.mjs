/** Runs programs for the npm scripts, without a shell, so that they work alike on every system. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** @typedef {{ quiet?: boolean, env?: Record<string, string>, timeout?: number }} Options */

/** @param {string} path relative to the project */
export function readJson(path) {
  return JSON.parse(readFileSync(join(ROOT, path), 'utf8'));
}

/**
 * A quiet program writes to standard error only, so that `npm run -s cli -- run --json` stays pure JSON.
 * @param {string} program @param {string[]} args @param {Options} options
 */
export function succeeds(program, args, { quiet = false, env = {}, timeout } = {}) {
  const stdio = /** @type {const} */ (['ignore', quiet ? 2 : 'inherit', 'inherit']);
  const options = { cwd: ROOT, stdio: [...stdio], env: { ...process.env, ...env }, timeout };
  return spawnSync(program, args, options).status === 0;
}

/** @param {string[]} args @param {Options} [options] */
export function runNode(args, options) {
  if (succeeds(process.execPath, args, options)) return;
  console.error(`Failed: node ${args.join(' ')}`);
  process.exit(1);
}

/** The script behind a package's command. @param {string} name @param {string} command */
export function toolScript(name, command = name) {
  const { bin } = readJson(`node_modules/${name}/package.json`);
  return join('node_modules', name, typeof bin === 'string' ? bin : bin[command]);
}

import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

const CLI = resolve('dist/node/cli.js');

export const cli = (...args) => spawnSync(process.execPath, [CLI, ...args], { encoding: 'utf8' });

export function startCli(...args) {
  const child = spawn(process.execPath, [CLI, ...args]);
  onTestFinished(() => void child.kill());
  return child;
}

/** A file in a folder that goes when the test ends. */
export function scratchFile(name, content) {
  const folder = mkdtempSync(join(tmpdir(), 'fedrela-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  return join(folder, name);
}

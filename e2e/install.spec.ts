/** The package as its users get it: packed, and installed outside the checkout. */
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { toolScript } from '../src/tooling/run.mjs';
import { accuracies, accuraciesInNode, expect, settled, test } from './app';

let folder: string;
const node = (...args) => spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
const BINARY = 'node_modules/fedrela-lab/dist/node/cli.js';

function npm(cwd, ...args) {
  const script = process.env.npm_execpath?.replace('npx-cli', 'npm-cli');
  return String(execFileSync(script ? process.execPath : 'npm', [script ?? [], args].flat(), { cwd }));
}

test.beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'fedrela-'));
  writeFileSync(join(folder, 'package.json'), '{"type":"module","private":true}');
  npm('.', 'pack', '--silent', '--pack-destination', folder);
  npm(folder, 'install', '--offline', `./${readdirSync(folder).find((name) => name.endsWith('.tgz'))}`);
});

test.afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('the binary answers --version and --help, and runs on its bundled data', () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(npm(folder, 'exec', '--offline', '--', 'fedrela-lab', '--version').trim()).toBe(version);
  expect(node(BINARY, '--help')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/serve.*run.*grid.*relabel/s),
  });
  writeFileSync(join(folder, 'short.json'), '{"data":{"source":"fashion-mnist"},"training":{"rounds":2}}');
  expect(JSON.parse(node(BINARY, 'run', 'short.json', '--json').stdout).classes).toContain('Sneaker');
});

test('it serves the app on loopback, refuses a busy port, and ends on Ctrl-C', async ({ page }) => {
  const server = spawn(process.execPath, [BINARY], { cwd: folder, env: { ...process.env, PORT: '0' } });
  try {
    const [url, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(String(await once(server.stdout, 'data')));
    await page.goto(url);
    await settled(page);
    expect(await accuracies(page)).toEqual(accuraciesInNode({ version: 2 }));
    expect(node(BINARY, '--port', port)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`Port ${port} is already in use`),
    });

    if (process.platform === 'linux') {
      // Had it taken every address, this other one would not be free.
      const neighbour = createServer().listen(Number(port), '127.0.0.2');
      await once(neighbour, 'listening');
      neighbour.close();
    }
    server.kill('SIGINT');
    expect(await once(server, 'exit')).toEqual([null, 'SIGINT']);
  } finally {
    server.kill();
  }
});

test('the re-allocator imports with its types', () => {
  const program = (tau) => `import { reallocate } from 'fedrela-lab';
    const posteriors = [[0.99, 0.01], [0.98, 0.02], [0.6, 0.4], [0.1, 0.9]];
    const { labels } = reallocate({ posteriors, labels: [0, 0, 0, 1], tau: ${tau}, draws: posteriors.map(() => [0, 0]) });
    console.log(labels.join());`;
  const typeCheck = (tau) => {
    writeFileSync(join(folder, 'use.ts'), program(tau));
    return node(resolve(toolScript('typescript', 'tsc')), '--strict', '--module', 'nodenext', 'use.ts')
      .stdout;
  };
  expect(typeCheck('"25"')).toMatch(/Type 'string' is not assignable to type 'number'/);
  expect(typeCheck('25')).toBe('');
  expect(node('use.js').stdout.trim()).toBe('0,0,1,1');
});

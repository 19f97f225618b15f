/** `--host`, on loopback addresses only. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { encode } from 'uqr';
import { findChromium } from '../src/tooling/install.mjs';
import { accuracies, accuraciesInNode, expect, settled, test } from './app';

/** Only Linux answers on all of 127.x.x.x. */
const ADDRESS = process.platform === 'linux' ? '127.0.0.2' : '127.0.0.1';
const CLI = 'dist/node/cli.js';

let server: ReturnType<typeof spawn>;
let printed: string;
let port: string;

// Under a name, the browser trusts the page no more than it would on a classroom's network.
test.use({
  launchOptions: {
    executablePath: findChromium(),
    args: [`--host-resolver-rules=MAP classroom.test ${ADDRESS}`, '--no-proxy-server'],
  },
});

test.beforeAll(async () => {
  server = spawn(process.execPath, [CLI, '--host', ADDRESS, '--port', '0']);
  printed = String(await once(server.stdout, 'data'));
  port = /:(\d+)\//.exec(printed)[1];
});

test.afterAll(() => server.kill());

test('it prints its address and the code for it, and the app works there over plain HTTP', async ({
  page,
}) => {
  const [line, ...picture] = printed.trimEnd().split('\n');
  const url = `http://${ADDRESS}:${port}/`;
  expect(line).toBe(`FedReLa Lab is at ${url}`);
  // A character is two modules, one above the other, and its ink is the light part.
  const dark = picture.flatMap((row) =>
    ['▄ ', '▀ '].map((marks) => [...row].map((mark) => marks.includes(mark))),
  );
  const { data } = encode(url, { border: 2 });
  expect(dark.slice(0, data.length)).toEqual(data);

  await page.goto(`http://classroom.test:${port}/`);
  await settled(page);
  expect(await page.evaluate(() => isSecureContext)).toBe(false);
  expect(await accuracies(page)).toEqual(accuraciesInNode({ version: 2 }));
  await page.getByRole('button', { name: 'Share' }).click();
  await expect(page.getByRole('dialog').getByRole('textbox').first()).toHaveValue(
    /^http:\/\/classroom\.test/,
  );
});

test('a phone fetches under a megabyte for the first slide of the story', async ({ page }) => {
  // Counted on the wire, so that headers and the workers' own requests are in it.
  const toServer = [];
  const relay = createServer((phone) => {
    const onward = connect(Number(port), ADDRESS).on('error', () => phone.destroy());
    phone
      .on('error', () => onward.destroy())
      .pipe(onward)
      .pipe(phone);
    toServer.push(onward);
  }).listen(0, ADDRESS);
  await once(relay, 'listening');
  try {
    await page.setViewportSize({ width: 390, height: 844 });
    await page.goto(`http://classroom.test:${relay.address().port}/#view.page=story`);
    await expect(page.getByRole('button', { name: 'Next' })).toBeVisible();
    await settled(page);
    await page.waitForLoadState('networkidle');
    const bytes = toServer.reduce((total, { bytesRead }) => total + bytesRead, 0);
    console.log(`The first slide took ${bytes} bytes.`);
    expect(bytes).toBeGreaterThan(100_000);
    expect(bytes).toBeLessThan(1_000_000);
  } finally {
    relay.close();
  }
});

test('an empty address is refused, and so are flags that npm kept for itself', () => {
  const run = (args, env = {}) =>
    spawnSync(process.execPath, args, { encoding: 'utf8', env: { ...process.env, ...env }, timeout: 60_000 });
  expect(run([CLI, '--host', ''])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/needs an address/),
  });
  expect(run(['src/tooling/task.mjs', 'cli', 'run', 'x.csv'], { npm_config_data: 'true' })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/npm kept --data for itself/),
  });
});

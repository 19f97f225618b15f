import { readdirSync } from 'node:fs';
import { findWebKit } from '../src/tooling/install.mjs';
import { accuraciesInNode, expect, test } from './app';
import { builtFile, startHost } from './static-host';
import { startWebKit } from './webkit';

const ARROW_RIGHT = '\uE014';

test("the main journey works on Safari's engine, with the numbers of Node", async ({ baseURL }) => {
  test.skip(!findWebKit(), 'WebKit is not installed. On Debian: apt install webkit2gtk-driver xvfb');
  const page = await startWebKit(findWebKit(), test.info().outputPath());
  try {
    const results = async () => {
      await page.waitFor('main[aria-busy="false"]');
      const rows = await page.evaluate(() =>
        [...document.querySelectorAll('table[aria-label="Per-class accuracy"] tbody tr')].map((row) =>
          [...row.children].map((cell) => cell.textContent),
        ),
      );
      const column = (at) => rows.map((row) => Number.parseFloat(row[at]));
      return { names: rows.map(([name]) => name), baseline: column(1), fedrela: column(2) };
    };
    const expectNumbersOf = (experiment) =>
      expect.poll(results, { timeout: 120_000 }).toEqual(accuraciesInNode({ version: 2, ...experiment }));

    await page.goto(`${baseURL}#version=2&engine=simd`);
    // Idle work would only slow the test. It rests in a hidden tab.
    await page.evaluate(() => void Object.defineProperty(document, 'hidden', { value: true }));
    await expectNumbersOf({});
    await page.type('input[type="range"][aria-label*="τ"]', ARROW_RIGHT);
    await expectNumbersOf({ relabel: { tau: 6 } });

    await page.goto(
      `${baseURL}#version=2&engine=simd&data.source=fashion-mnist&algorithm.name=climb&training.rounds=4`,
    );
    await expectNumbersOf({
      data: { source: 'fashion-mnist' },
      algorithm: { name: 'climb' },
      training: { rounds: 4 },
    });
    expect(await page.evaluate(() => document.querySelector('[role="alert"]')?.textContent)).toBeNull();

    // Asking for WebGPU makes a worker load tfjs's chunk. A host that then started twice would answer twice.
    const answers = await page.evaluate(async (url) => {
      const worker = new Worker(url, { type: 'module' });
      const heard = [];
      const ask = (id, path, values) =>
        new Promise((done) => {
          worker.onmessage = ({ data }) => heard.push(data) && data.id === id && done();
          worker.postMessage({
            id,
            type: 'APPLY',
            path,
            argumentList: values.map((value) => ({ type: 'RAW', value })),
          });
        });
      await ask('lazy', ['setData'], ['webgpu', [], { count: 0 }]);
      for (const id of ['first', 'last']) await ask(id, ['classifyTest'], [[]]);
      return heard.map(({ id, value }) => (id === 'lazy' ? (value?.value?.message ?? 'started') : id));
    }, `assets/${clientsWorker()}`);
    expect(answers).toEqual([expect.stringMatching(/GPU|started/), 'first', 'last']);
  } finally {
    page.close();
  }
});

test("on Safari's engine, Try again gets a part that did not arrive, and what it imports", async () => {
  test.skip(!findWebKit(), 'WebKit is not installed. On Debian: apt install webkit2gtk-driver xvfb');
  const host = await startHost();
  const withhold = (pattern) => {
    host.read = (path) => (pattern.test(path) ? Promise.reject() : builtFile(path));
  };
  const page = await startWebKit(findWebKit(), test.info().outputPath());
  const tryAgain = () => page.evaluate(() => document.querySelector('.not-loaded button').click());
  try {
    withhold(/service-worker/);
    await page.goto(`${host.url}#version=2&engine=simd`);
    await page.evaluate(() => void Object.defineProperty(document, 'hidden', { value: true }));
    await page.waitFor('main[aria-busy="false"]');

    withhold(/\.js$/);
    await page.evaluate(() => void Object.assign(location, { hash: 'version=2&view.page=story' }));
    await page.waitFor('.not-loaded');
    withhold(/^(?!.*StoryPage).*\.js$/);
    const missed = host.missing.length;
    await tryAgain();
    // A second failure also offers a reload.
    await page.waitFor('.not-loaded button + button');
    expect(host.missing.length).toBeGreaterThan(missed);
    withhold(/service-worker/);
    await tryAgain();
    await expect
      .poll(() => page.evaluate(() => document.querySelector('main').textContent))
      .toContain('Next');
  } finally {
    page.close();
    host.close();
  }
});

function clientsWorker() {
  return readdirSync('dist/app/assets').find((name) => name.startsWith('clients.worker'));
}

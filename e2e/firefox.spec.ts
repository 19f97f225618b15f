import puppeteer from 'puppeteer-core';
import { findFirefox } from '../src/tooling/install.mjs';
import { accuraciesInNode, expect, test } from './app';

test('the main journey works in Firefox, with the numbers of Node', async ({ baseURL }) => {
  test.skip(!findFirefox(), 'Firefox is not installed; name it in FIREFOX_PATH.');
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: findFirefox(),
    timeout: 120_000,
    defaultViewport: { width: 1366, height: 768 },
  });
  try {
    const page = await browser.newPage();
    // Idle work would only slow the test. It rests in a hidden tab.
    await page.evaluateOnNewDocument(() => Object.defineProperty(document, 'hidden', { value: true }));
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    const results = async () => {
      await page.waitForSelector('main[aria-busy="false"]', { timeout: 120_000 });
      const rows = await page.$$eval('table[aria-label="Per-class accuracy"] tbody tr', (found) =>
        found.map((row) => [...row.children].map((cell) => cell.textContent)),
      );
      const column = (at) => rows.map((row) => Number.parseFloat(row[at]));
      return { names: rows.map(([name]) => name), baseline: column(1), fedrela: column(2) };
    };
    const follow = async (fragment) => {
      await page.evaluate((hash) => location.assign(`#engine=simd&${hash}`), fragment);
      await page.waitForSelector('main[aria-busy="true"]');
      return results();
    };

    // A GPU would round otherwise.
    await page.goto(`${baseURL}#version=2&engine=simd`);
    expect(await results()).toEqual(accuraciesInNode({ version: 2 }));
    expect(await page.$eval('[aria-label="Engine"]', (status) => status.textContent)).toMatch(/SIMD/);

    await page.focus('input[type="range"][aria-label*="τ"]');
    await page.keyboard.press('ArrowRight');
    expect(await results()).toEqual(accuraciesInNode({ version: 2, relabel: { tau: 6 } }));

    expect(await follow('data.source=spirals&algorithm.name=fedloge&training.rounds=20')).toEqual(
      accuraciesInNode({
        data: { source: 'spirals' },
        algorithm: { name: 'fedloge' },
        training: { rounds: 20 },
      }),
    );
    expect(await follow('data.source=fashion-mnist&algorithm.name=climb&training.rounds=4')).toEqual(
      accuraciesInNode({
        data: { source: 'fashion-mnist' },
        algorithm: { name: 'climb' },
        training: { rounds: 4 },
      }),
    );
    expect(await page.$$('[role="alert"]')).toHaveLength(0);
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
  }
});

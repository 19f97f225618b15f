/** Whatever keeps the app from starting, the page says what to do. */
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';

const MAIN = '**/assets/index-*.js';

test('a script that is lost, of the wrong type or past the browser gets its own sentence', async ({
  page,
}) => {
  const faults = [
    [(route) => route.abort(), /did not arrive.*reload/],
    [(route) => route.fulfill({ contentType: 'text/html', body: '<p>Home' }), /the host lacks http.*\.js$/],
    [
      (route) => route.fulfill({ contentType: 'text/plain', body: '' }),
      /as text\/plain.*as text\/javascript/,
    ],
    [(route) => route.fulfill({ contentType: 'text/javascript', body: 'a |> b' }), /too old.*Safari 16\.4/],
  ];
  for (const [answer, sentence] of faults) {
    await page.route(MAIN, answer);
    await page.goto('./');
    await expect(page.getByRole('alert')).toHaveText(sentence);
  }

  await page.route('**/*.js', (route) => route.abort());
  await page.goto('./');
  await expect(page.getByRole('status')).toHaveText(/If this stays, reload/);
});

test('so does a browser without WebAssembly, and a page opened from disk', async ({ page }) => {
  await page.goto(pathToFileURL(resolve('dist/app/index.html')).href);
  await expect(page.getByRole('alert')).toHaveText(/cannot run from a file/);

  await page.addInitScript(() => delete window.WebAssembly);
  await page.goto('./');
  await expect(page.getByRole('alert')).toHaveText(/WebAssembly SIMD.*Lockdown Mode/);
  expect(page.workers()).toEqual([]);
});

test('a part that did not arrive is loaded by Try again, with no reload', async ({ page }) => {
  await page.route('**/assets/ShareDialog-*.js', (route) => route.abort());
  await page.goto('./');
  await page.evaluate(() => Object.assign(window, { isSamePage: true }));
  await page.getByRole('button', { name: 'Share' }).click();
  await expect(page.getByRole('alert')).toContainText('could not be downloaded');
  await page.unrouteAll();
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(page.getByRole('img', { name: /QR code/ })).toBeVisible();
  expect(await page.evaluate(() => window.isSamePage)).toBe(true);
});

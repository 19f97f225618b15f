/** What release 695b65a left in a browser, and what it showed for it. Never record this again. */
import { readFileSync } from 'node:fs';
import { accuracies, expect, open, settled, test } from './app';

const { shown, ...stored } = JSON.parse(readFileSync('e2e/fixtures/storage-695b65a.json', 'utf8'));

/** Runs in the page. JSON has no blobs, typed arrays or holes, so the fixture marks them with `$`. */
async function fillStorage({ name, version, stores, local }) {
  const revive = (value) => {
    if (Array.isArray(value)) return value.map(revive);
    if (!value || typeof value !== 'object') return value;
    if (value.$ === 'undefined') return undefined;
    if (value.$ === 'Blob') return new Blob([value.text]);
    if (value.$)
      return new window[value.$](Uint8Array.from(atob(value.base64), (char) => char.charCodeAt(0)).buffer);
    return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, revive(part)]));
  };
  Object.assign(localStorage, local);
  const request = indexedDB.open(name, version);
  request.onupgradeneeded = () => {
    for (const [storeName, records] of Object.entries(stores)) {
      const store = request.result.createObjectStore(storeName);
      for (const [key, record] of Object.entries(records)) store.put(revive(record), key);
    }
  };
  await new Promise((done) => request.addEventListener('success', done));
  request.result.close();
}

test.use({ idleWork: 'off, as it counts the rounds that are trained' });

test('the files, drawing, theme, saved run and comparison of release 695b65a open whole', async ({
  page,
}) => {
  await page.route('**/elsewhere', (route) =>
    route.fulfill({ contentType: 'text/html', body: '<link rel="icon" href="data:,">' }),
  );
  await page.goto('./elsewhere');
  await page.evaluate(fillStorage, stored);
  await page.addInitScript(() => {
    window.orders = [];
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (message, ...rest) {
      if (message.path?.[0] === 'train')
        window.orders.push(...message.argumentList[0].value.map(({ treatment }) => treatment));
      postMessage.call(this, message, ...rest);
    };
  });
  const trained = () => page.evaluate(() => window.orders);

  await open(page, shown.images.link);
  expect(await accuracies(page)).toEqual(shown.images.accuracies);
  expect(await trained()).toEqual([]);
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');

  await open(page, shown.sites.link);
  expect(await accuracies(page)).toEqual(shown.sites.accuracies);
  expect(await trained()).not.toEqual([]);

  await open(page, 'version=2&engine=simd&data.size=50&training.rounds=2');
  await page.getByRole('combobox', { name: 'Data', exact: true }).selectOption('drawing');
  await settled(page);
  expect(await accuracies(page)).toEqual(shown.drawing.accuracies);

  await open(page, shown.compare.link);
  await page.getByText('All the numbers').click();
  await expect(page.getByRole('table', { name: 'Comparison' }).locator('tbody td:last-child')).toHaveText(
    // Seven were stored. The logit shift, alone and with FedReLa, is new.
    new Array(7 + 2).fill('2'),
  );
  // Only Compare sets FedReLa on top of a rival.
  expect((await trained()).filter(({ remedy, tau }) => remedy && tau > 0)).toEqual([]);
});

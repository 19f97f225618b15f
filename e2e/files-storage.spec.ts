import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { accuracies, editLink, expect, fromMenu, open, settled, test } from './app';
import { button, dialog, drop, linkOf, notices, plantsCsv, QUICK, save, train } from './files';

/** In it, the text of each file stands where the database has a Blob. */
const VERSION_1 = JSON.parse(readFileSync('e2e/fixtures/storage-v1.json', 'utf8'));

/** A page of the app's origin on which the app does not run. */
async function leaveApp(page: Page) {
  await page.route('**/elsewhere', (route) =>
    route.fulfill({ contentType: 'text/html', body: '<link rel="icon" href="data:,">' }),
  );
  await page.goto('./elsewhere');
}

async function store(page: Page, database) {
  await leaveApp(page);
  await page.evaluate(async ({ name, version, stores }) => {
    const request = indexedDB.open(name, version);
    request.onupgradeneeded = () => {
      for (const [storeName, records] of Object.entries(stores)) {
        const created = request.result.createObjectStore(storeName);
        for (const [key, record] of Object.entries(records)) {
          const parts = record.parts.map((part) => ({ ...part, blob: new Blob([part.blob]) }));
          created.put({ ...record, parts }, key);
        }
      }
    };
    await new Promise((done) => request.addEventListener('success', done));
    request.result.close();
  }, database);
}

async function storedFiles(page: Page) {
  await leaveApp(page);
  return page.evaluate(async () => {
    const result = (request) =>
      new Promise((done) => request.addEventListener('success', () => done(request.result)));
    const database = await result(indexedDB.open('fedrela-lab'));
    const files = await result(database.transaction('files').objectStore('files').getAll());
    return {
      version: database.version,
      files: files.map(({ name, version }) => `${name} ${version}`).sort(),
    };
  });
}

/** The table trains, the user hears of the trouble once, and a new seed reads the table again from memory. */
async function expectWorksDespite(page: Page, trouble: string) {
  await drop(page, save('plants.csv', plantsCsv()));
  await train(page);
  const notice = notices(page).getByRole('alert').filter({ hasText: trouble });
  await button(notice, 'Dismiss').click();
  await editLink(page, `${linkOf(page)}&seed=1&training.rounds=2`);
  await fromMenu(page, 'Data plan…');
  await train(page);
  expect((await accuracies(page)).names).toEqual(['fern', 'moss', 'reed']);
  await expect(notices(page).getByRole('alert')).toHaveCount(0);
}

test('storage of version 1 opens with its files and their choices', async ({ page }) => {
  await store(page, VERSION_1);
  await open(page, QUICK);
  await fromMenu(page, 'Open…');
  await button(page, 'Open levels.csv').click();
  await expect(dialog(page)).toBeHidden();
  await settled(page);
  expect((await accuracies(page)).names).toEqual(['high', 'low']);
  expect(linkOf(page).get('data.exclude')).toBe('class');
  expect(linkOf(page).get('data.reading')).toBe('2');
  // Version 1's way of dealing rows, so that its numbers stay.
  expect(linkOf(page).get('clients.split')).toBe('cut');
  await fromMenu(page, 'Open…');
  await button(page, 'Open outputs.csv').click();
  await expect(page.locator('main [data-figure="changed"]')).toContainText('of 4 labels');
});

test('a newer database is left untouched', async ({ page }) => {
  await store(page, { ...VERSION_1, version: 99 });
  await open(page, QUICK);
  await expectWorksDespite(page, 'newer version');
  expect(await storedFiles(page)).toEqual({ version: 99, files: ['levels.csv 1', 'outputs.csv 1'] });
});

test('a newer record is left untouched when the same file is opened', async ({ page }) => {
  const [hash, record] = Object.entries(VERSION_1.stores.files).find(([, { kind }]) => kind === 'table');
  await store(page, {
    ...VERSION_1,
    stores: { ...VERSION_1.stores, files: { [hash]: { ...record, version: 2 } } },
  });
  await open(page, QUICK);
  await drop(page, save('again.csv', record.parts[0].blob));
  await train(page);
  await expect(notices(page)).toContainText('stored by a newer version');
  expect((await storedFiles(page)).files).toEqual(['levels.csv 2']);
});

test('the page works when storage is refused', async ({ page }) => {
  await page.addInitScript(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException('Access is denied.', 'SecurityError');
    };
  });
  await open(page, QUICK);
  await expectWorksDespite(page, 'refuses to store');
});

test('the page works when storage is full', async ({ page, baseURL }) => {
  await open(page, QUICK);
  const session = await page.context().newCDPSession(page);
  await session.send('Storage.overrideQuotaForOrigin', { origin: new URL(baseURL).origin, quotaSize: 1 });
  await expectWorksDespite(page, 'storage is full');
});

test('the page works when storage never answers', async ({ page, context }) => {
  // Another tab that never finishes setting the database up keeps everyone else waiting.
  const other = await context.newPage();
  await leaveApp(other);
  await other.evaluate(() => {
    const request = indexedDB.open('fedrela-lab', 1);
    request.onupgradeneeded = () => {
      const files = request.result.createObjectStore('files');
      const hold = () => {
        files.count().onsuccess = hold;
      };
      hold();
    };
  });
  await open(page, QUICK);
  await expectWorksDespite(page, 'does not answer');
});

import { createHash } from 'node:crypto';
import type { Page } from '@playwright/test';
import { accuracies, test as base, editLink, expect, settled } from './app';
import { visitEverything } from './journey';
import { builtFile, startHost } from './static-host';

const test = base.extend<{ host: Awaited<ReturnType<typeof startHost>> }>({
  host: async ({ errors: _ }, use) => {
    const host = await startHost();
    await use(host);
    host.close();
  },
});
test.use({ serviceWorkers: 'allow' });

async function visit(page: Page, url: string) {
  await page.goto(url);
  await settled(page);
  await expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe('activated');
}

/** The same app as a release that shares no script with this one, and whose old files are gone from the host. */
async function nextRelease(path: string) {
  if (path.startsWith('assets/')) throw new Error('gone');
  const file = await builtFile(path.replace(/^next\//, 'assets/'));
  if (path !== 'index.html' && path !== 'service-worker.js') return file;
  const text = String(file).replaceAll('assets/', 'next/').replace('<title>', '<title>Next ');
  if (path === 'index.html') return text;
  const hash = createHash('sha256')
    .update(await nextRelease('index.html'))
    .digest('base64');
  return text.replace(
    /\{[^{]*"url":"index.html"\}/,
    `{"integrity":"sha256-${hash}","revision":"next","url":"index.html"}`,
  );
}

const lookForUpdate = (page: Page) => page.evaluate(() => dispatchEvent(new Event('online')));
const offer = (page: Page) => page.getByRole('alert').filter({ hasText: 'A new version' });

test('after one visit everything works with the host gone', async ({ page, host }) => {
  await page.addInitScript(() => {
    if (!navigator.serviceWorker) return;
    const { register } = ServiceWorkerContainer.prototype;
    navigator.storage.persist = async () => {
      window.askedToKeep = true;
      return true;
    };
    ServiceWorkerContainer.prototype.register = function (...args) {
      window.hadResult ??= document.querySelector('main[aria-busy="false"]') !== null;
      return register.apply(this, args);
    };
  });
  await visit(page, host.url);
  expect(await page.evaluate(() => [window.hadResult, window.askedToKeep])).toEqual([true, undefined]);
  expect(host.violations).toEqual([]);
  const online = await accuracies(page);

  host.close();
  await page.goto('about:blank');
  await page.goto(`${host.url}?from=a-mail#version=2`);
  await settled(page);
  expect(await accuracies(page)).toEqual(online);
  await page.getByRole('button', { name: 'Share' }).click();
  await expect(page.getByRole('dialog')).toContainText('can run it offline');
  // Firefox would prompt, so only this click asks.
  await page.getByRole('button', { name: 'Ask the browser to keep them' }).click();
  await expect(page.getByRole('dialog')).toContainText('until you clear them');
  expect(await page.evaluate(() => window.askedToKeep)).toBe(true);
  await page.keyboard.press('Escape');
  await visitEverything(page);
});

test('a new version is offered, never forced, and breaks no open tab', async ({ page, context, host }) => {
  await visit(page, `${host.url}#view.present=on`);
  const other = await context.newPage();
  await visit(other, `${host.url}#relabel.tau=12`);
  let loads = 0;
  page.on('load', () => loads++);

  host.read = nextRelease;
  host.requested.length = 0;
  await lookForUpdate(other);
  await expect(offer(other)).toBeVisible();
  await expect(other).toHaveTitle(/^FedReLa Lab/);
  expect(host.requested.filter((path) => path.startsWith('fashion-mnist/'))).toEqual([]);

  await offer(other).getByRole('button', { name: 'Reload' }).click();
  await expect(other).toHaveTitle(/^Next/);
  await settled(other);
  expect(other.url()).toContain('relabel.tau=12');

  // The first tab still runs the old version, and now asks for a part of it that the host no longer has.
  await page.getByRole('button', { name: 'Share' }).click();
  await expect(page.getByRole('img', { name: /QR code/ })).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(offer(page)).toHaveCount(0);
  await editLink(page, '');
  await expect(offer(page)).toBeVisible();
  expect(loads).toBe(0);
  await offer(page).getByRole('button', { name: 'Reload' }).click();
  await expect(page).toHaveTitle(/^Next/);
});

test("a copy keeps no page that a host sends in a file's place, and is finished once the host is mended", async ({
  page,
  host,
}) => {
  host.read = (path) => builtFile(path.includes('train-images') ? 'index.html' : path);
  await page.goto(host.url);
  await expect.poll(() => host.requested.filter((path) => path.includes('train-images'))).toHaveLength(2);
  await page.getByRole('button', { name: 'Share' }).click();
  await expect(page.getByRole('dialog')).toContainText('keeps no offline copy');
  const kept = await page.evaluate(async () =>
    (await (await caches.open((await caches.keys())[0])).keys()).map(({ url }) => url).join(),
  );
  expect(kept).toContain('index.html');
  expect(kept).not.toContain('train-images');
  host.read = builtFile;
  await lookForUpdate(page);
  await expect(page.getByRole('dialog')).toContainText('can run it offline');
});

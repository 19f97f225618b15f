import type { Page } from '@playwright/test';
import { SECTIONS } from '../src/ui/app/sections';
import { accuracies, editLink, expect, openSettings, settled } from './app';

/** Loads every kind of file that the build has: lazy parts, each page, the workers and the bundled images. */
export async function visitEverything(page: Page) {
  await settled(page);
  expect((await accuracies(page)).names).toHaveLength(4);

  await openSettings(page, 'Clients');
  await page.getByRole('button', { name: 'Close settings' }).click();
  await page.getByRole('button', { name: 'Share' }).click();
  await expect(page.getByRole('img', { name: /QR code/ })).toBeVisible();
  await page.keyboard.press('Escape');

  for (const name of SECTIONS.flatMap(({ pages }) => pages)) {
    // With one seed and one algorithm, Compare is soon done.
    await editLink(page, `version=2&view.page=${name}&view.seeds=1&view.algorithms=fedavg`);
    await expect(page.locator('main .loading')).toHaveCount(0);
    await expect(page.locator('main :is(h1, h2, h3):visible').first()).toBeVisible();
    await page.evaluate(() => document.fonts.ready);
    await expect(page.locator('.panel-fault')).toHaveCount(0);
  }

  await editLink(page, 'data.source=fashion-mnist&training.rounds=2&model.hidden=16');
  await settled(page);
  const { names, fedrela } = await accuracies(page);
  expect(names).toHaveLength(10);
  expect(fedrela.every(Number.isFinite)).toBe(true);
  await expect(page.getByRole('alert')).toHaveCount(0);
}

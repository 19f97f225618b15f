import type { Page } from '@playwright/test';
import { accuracies, editLink, expect, settled } from './app';

/** Loads every kind of file that the build has: lazy parts, each page, the workers and the bundled images. */
export async function visitEverything(page: Page) {
  await settled(page);
  expect((await accuracies(page)).names).toHaveLength(4);

  await page.getByRole('button', { name: 'Settings', exact: true }).click();
  await page.getByRole('button', { name: 'Close settings' }).click();
  await page.getByRole('button', { name: 'Share' }).click();
  await expect(page.getByRole('img', { name: /QR code/ })).toBeVisible();
  await page.keyboard.press('Escape');

  const tabs = await page.getByRole('navigation', { name: 'Views' }).getByRole('button').all();
  for (const tab of tabs.toReversed()) {
    await tab.click();
    await expect(tab).toHaveAttribute('aria-current', 'page');
    await expect(page.locator('main :is(h2, h3)').first()).toBeVisible();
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

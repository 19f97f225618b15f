import { createServer } from 'node:http';
import type { Page } from '@playwright/test';
import { SCENES } from '../src/experiment/lessons/scenes';
import { writeLink } from '../src/experiment/settings/link';
import {
  accuracies,
  allowIdleWork,
  editLink,
  expect,
  expectAccessible,
  fromMenu,
  labelsChanged,
  open,
  settled,
  tauSlider,
  test,
} from './app';
import { button } from './files';

const inLink = (page: Page, key: string) =>
  expect.poll(() => new URLSearchParams(new URL(page.url()).hash.slice(1)).get(key));
const rootStyle = (page: Page, property: string) =>
  page.evaluate((name) => getComputedStyle(document.documentElement).getPropertyValue(name), property);

async function expectNoScrolling(page: Page) {
  const beyond = () => {
    const { scrollWidth, scrollHeight } = document.documentElement;
    return [scrollWidth - innerWidth, scrollHeight - innerHeight];
  };
  await expect.poll(() => page.evaluate(beyond)).toEqual([0, 0]);
}

test('presenter mode answers to its keys', async ({ page }) => {
  await open(page);
  await page.keyboard.press('t');
  expect(page.url()).not.toContain('story');
  await fromMenu(page, 'Present');
  await inLink(page, 'view.present').toBe('on');
  await expect.poll(() => page.evaluate(() => document.fullscreenElement !== null)).toBe(true);
  expect(Number.parseFloat(await rootStyle(page, 'font-size'))).toBeGreaterThanOrEqual(20);
  await button(page, 'Keys').waitFor();
  await expect(page.getByRole('article', { name: 'Story' })).toContainText(/With \d+ labels changed/);

  const round = page.getByRole('slider', { name: 'Round' });
  for (const key of ['ArrowRight', 'ArrowRight', 'ArrowLeft']) await page.keyboard.press(key);
  await expect(tauSlider(page)).toHaveValue('6');
  for (const key of ['r', '.', '.', '.', ',']) await page.keyboard.press(key);
  await expect(round).toHaveValue('2');
  await page.keyboard.press('Space');
  await expect.poll(async () => Number(await round.inputValue())).toBeGreaterThan(3);
  await page.keyboard.press('Space');
  await expect(button(page, 'Play')).toBeVisible();

  // On the slider, an arrow must count once, and a clicker must not move it.
  await tauSlider(page).focus();
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.press('PageUp');
  await expect(tauSlider(page)).toHaveValue('5');
  for (const key of ['PageDown', 'PageDown', 'PageDown', 'PageUp']) await page.keyboard.press(key);
  await inLink(page, 'view.step').toBe('2');
  await page.keyboard.press('t');
  await inLink(page, 'view.page').toBeNull();

  await page.keyboard.press('?');
  await expect(page.getByRole('dialog', { name: 'Keys' })).toContainText('Page Down');
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await settled(page);
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('region', { name: 'Federation' })).toBeVisible();
  await expect.poll(() => page.evaluate(() => document.fullscreenElement)).toBeNull();
});

test('every step and lesson is a slide of one sentence, which fits a projector in large type', async ({
  page,
}) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await open(page, 'version=2&view.present=on');
  const story = page.getByRole('article', { name: 'Story' });
  // The Lab, twelve steps, and the first lesson. The two lessons with most to show follow by their links.
  const lessons = ['harm', 'rivals'].map((lesson) => ({
    choices: SCENES[lesson],
    view: { present: 'on', page: 'story', lesson },
  }));
  for (const next of [...Array(13).fill('PageDown'), ...lessons, undefined]) {
    await expect(
      story.locator('.story-figure').locator('canvas, svg.recharts-surface').first(),
    ).toBeVisible();
    // One step draws the curve against τ, which is idle work.
    await allowIdleWork(page, (await story.getByRole('img', { name: /against τ/ }).count()) > 0);
    await settled(page);
    await expect(story.locator('.story-text > p')).toHaveCount(1);
    await expectNoScrolling(page);
    expect((await story.locator('.story-figure').boundingBox()).height).toBeGreaterThan(450);
    if (next === 'PageDown') await page.keyboard.press(next);
    else if (next) await editLink(page, writeLink(next));
  }
  await expect(story.locator('.story-text')).toHaveCSS('font-size', /^2[0-9]/);
  for (const [width, height] of [
    [1280, 720],
    [1920, 1080],
  ]) {
    await page.setViewportSize({ width, height });
    await expectNoScrolling(page);
  }
});

test('the loop runs by itself, yields to a visitor, and then puts its experiment back', async ({ page }) => {
  await page.clock.install();
  await open(page, 'relabel.tau=8&training.rounds=15&view.present=loop');
  const status = page.getByRole('status', { name: 'Loop' });
  const hurryUntil = (check: () => Promise<boolean>) =>
    expect.poll(() => page.clock.fastForward(3000).then(check), { intervals: [20] }).toBe(true);
  await hurryUntil(async () => (await tauSlider(page).inputValue()) === '2');

  await page.getByRole('heading', { level: 1 }).click();
  await expect(status).toContainText('Yours');
  await page.getByRole('combobox', { name: 'Algorithm' }).selectOption('fedprox');
  await settled(page);
  const tau = await tauSlider(page).inputValue();
  await page.clock.fastForward(40_000);
  await expect(status).toContainText('Yours');
  await expect(tauSlider(page)).toHaveValue(tau);

  await page.clock.fastForward(21_000);
  await expect(status).toContainText('take over');
  await expect(page.getByRole('combobox', { name: 'Algorithm' })).toHaveValue('fedavg');
  await hurryUntil(() => button(page, 'Pause').isVisible());
  await expect(tauSlider(page)).toHaveValue('8');
  await hurryUntil(async () => page.url().includes('view.step='));
  await button(page, 'End loop').click();
  await expect(status).toHaveCount(0);
});

test('the shared link gives the same numbers elsewhere, also with controls hidden in a frame', async ({
  page,
  context,
  browser,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await open(page, 'seed=4&clients.off=1&view.present=on');
  await page.getByRole('combobox', { name: 'Algorithm' }).selectOption('fedprox');
  await tauSlider(page).press('ArrowRight');
  await settled(page);
  const numbers = await accuracies(page);

  await button(page, 'Share').click();
  await expect(page.getByRole('dialog')).toContainText('a phone cannot reach it');
  await expect(page.getByRole('img', { name: /QR code/ })).toBeVisible();
  await button(page, 'Copy link').click();
  await expect(page.getByText('Copied')).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await expectAccessible(page);
  for (const option of await page.getByRole('dialog').getByRole('checkbox').all()) await option.check();
  const snippet = await page.getByRole('textbox', { name: 'Embed code' }).inputValue();

  const receiver = await browser.newPage({ serviceWorkers: 'block' });
  await receiver.goto(link);
  await settled(receiver);
  expect(await accuracies(receiver)).toEqual(numbers);
  expect(link).not.toContain('present');
  const changed = await labelsChanged(receiver);
  // Another port is another origin, as a course's own site would be.
  const site = createServer((_, response) => response.setHeader('Content-Type', 'text/html').end(snippet));
  await new Promise((listening) => site.listen(0, '127.0.0.1', listening));
  await receiver.goto(`http://127.0.0.1:${site.address().port}/`).finally(() => site.close());
  const embedded = receiver.frameLocator('iframe');
  await settled(embedded);
  expect(await labelsChanged(embedded)).toBe(changed);
  await expect(embedded.getByRole('slider')).toHaveCount(1);
  await expect(embedded.getByRole('combobox')).toHaveCount(0);
  await expect(embedded.getByRole('navigation')).toHaveCount(0);
  await expect(embedded.locator('[data-panel]:visible')).toHaveCount(1);
  await receiver.close();
});

test('the theme follows the system until one is chosen, and is set before the app loads', async ({
  page,
}) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await open(page, 'view.hide=playback,details');
  expect(await rootStyle(page, 'color-scheme')).toBe('dark');
  await expectAccessible(page);
  await page.emulateMedia({ colorScheme: 'light' });
  await fromMenu(page, 'Use the dark theme');
  expect(await rootStyle(page, 'color-scheme')).toBe('dark');

  await page.route('**/assets/*.js', (route) => route.fulfill({ contentType: 'text/javascript', body: '' }));
  await page.reload();
  expect(await rootStyle(page, 'color-scheme')).toBe('dark');
  await page.goto('about:blank');
  await page.goto('./#view.theme=light');
  expect(await rootStyle(page, 'color-scheme')).toBe('light');
});

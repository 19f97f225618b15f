import { createServer } from 'node:http';
import type { Page } from '@playwright/test';
import {
  accuracies,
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
  // The Lab's three pictures leave room for less than the story's type, which the talk's test holds to 20 px.
  expect(Number.parseFloat(await rootStyle(page, 'font-size'))).toBeGreaterThanOrEqual(18);
  await button(page, 'Keys').waitFor();
  await expect(page.getByRole('main')).toContainText(/\d+ new labels/);
  await expectNoScrolling(page);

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

test('a talk shows the slides that the speaker ticked, in large type, and ends on a QR code', async ({
  page,
}) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await open(page, 'version=2&seed=1');
  await fromMenu(page, 'Plan a talk');
  await button(page, 'Two minutes').click();
  for (const name of [/Who pays for privacy/, /The chance, the third/])
    await page.getByRole('checkbox', { name }).check();
  await page.getByRole('checkbox', { name: /The rare class Step/ }).uncheck();
  await button(page, 'Move earlier: The chance, the third').press('Enter');
  await page.keyboard.press('Enter');
  await inLink(page, 'view.talk').toBe('why,chance,race,privacy');
  await expectAccessible(page);
  await button(page, 'Start the talk').click();

  const story = page.getByRole('article', { name: 'Story' });
  // The race takes two presses: the first shows its result.
  for (const said of [
    /1 of 5.*move the boundary/,
    /2 of 5.*rarer here/,
    /3 of 5.*Which will win/,
    /3 of 5.*best rival/,
    /4 of 5.*clipped/,
  ]) {
    await expect(story).toContainText(said);
    await settled(page);
    await expect(story.locator('.story-text p')).toHaveCount(1);
    await expect(story.locator('.story-text')).toHaveCSS('font-size', /^2[0-9]/);
    await expectNoScrolling(page);
    expect((await story.locator('.story-figure').boundingBox()).height).toBeGreaterThan(450);
    await page.keyboard.press('PageDown');
  }
  await expect(story).toContainText('a phone cannot reach it');
  expect((await story.getByRole('img', { name: /QR code/ }).boundingBox()).width).toBeGreaterThan(450);
  await expect(story.getByRole('link', { name: /^http/ })).toHaveAttribute(
    'href',
    /#version=\d&(engine=simd&seed=1|seed=1&engine=simd)$/,
  );
});

test('the loop plays its list from its own settings, and yields to a visitor for a while', async ({
  page,
}) => {
  await page.clock.install();
  await open(page, 'relabel.tau=8&training.rounds=15&view.present=loop&view.talk=lab,privacy,why');
  const status = page.getByRole('status', { name: 'Loop' });
  const hurryUntil = (check: () => Promise<boolean>) =>
    expect
      .poll(() => page.clock.fastForward(3000).then(check), { intervals: [20], timeout: 30_000 })
      .toBe(true);
  await hurryUntil(async () => (await tauSlider(page).inputValue()) === '2');

  await page.getByRole('heading', { level: 1 }).click();
  await expect(status).toContainText('Yours');
  const data = page.getByRole('combobox', { name: 'Data' });
  await data.selectOption('rings');
  await settled(page);
  const tau = await tauSlider(page).inputValue();
  await page.clock.fastForward(40_000);
  await expect(status).toContainText('Yours');
  await expect(tauSlider(page)).toHaveValue(tau);

  await page.clock.fastForward(21_000);
  await expect(status).toContainText('take over');
  await expect(data).toHaveValue('blobs');
  await hurryUntil(async () => page.url().includes('dp-fedavg'));
  await hurryUntil(async () => page.url().includes('view.step=10'));
  expect(page.url()).not.toContain('dp-fedavg');
  await expect(tauSlider(page)).toHaveValue('8');
  await button(page, 'End loop').click();
  await expect(status).toHaveCount(0);
});

test('the shared link gives the same numbers elsewhere, also with controls hidden in a frame', async ({
  page,
  context,
  browser,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await open(page, 'seed=4&clients.off=1&algorithm.name=fedprox&view.present=on');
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

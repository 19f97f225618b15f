import {
  accuracies,
  accuraciesInNode,
  allowIdleWork,
  editLink,
  engineStatus,
  expect,
  expectAccessible,
  labelsChanged,
  open,
  openSettings,
  panel,
  settled,
  tauSlider,
  test,
} from './app';
import { button } from './files';

const pixelsOf = (page, panel) =>
  page
    .locator(`[data-panel="${panel}"] canvas`)
    .evaluateAll((layers) => layers.map((layer) => layer.toDataURL()).join());

const fresh = (experiment = {}) => accuraciesInNode({ version: 2, ...experiment });

async function expectWholeLabInView(page) {
  const parts = ['boundary', 'reallocator', 'per-class'].map((name) => panel(page, name));
  parts.push(page.getByRole('region', { name: 'Federation' }), tauSlider(page), button(page, 'Play'));
  for (const part of [...parts, page.locator('.work-status')])
    await expect(part).toBeInViewport({ ratio: 1 });
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(650);
}

test('opens on a finished result with the numbers of the command line, all in view', async ({ page }) => {
  const requests = [];
  page.context().on('request', (request) => requests.push(request.url()));
  await page.setViewportSize({ width: 1366, height: 650 });
  await open(page);
  expect(await accuracies(page)).toEqual(fresh());
  await expect(engineStatus(page)).toContainText(/SIMD · \d+ workers? \w+/);
  await expectWholeLabInView(page);
  expect(requests.filter((url) => /fashion-mnist|katex/i.test(url))).toEqual([]);
  await expect(page.locator('.lede')).toContainText(/federated/i);
  await expect(page.getByRole('link', { name: /arXiv 2606.26037/ })).toHaveAttribute('href', /2606.26037$/);
  await expect(page.locator('.header :is(button, select):visible')).toHaveCount(8);
  await expectAccessible(page);

  await editLink(page, 'version=2&colour=red');
  await expect(page.getByRole('alert')).toBeVisible();
  await expectWholeLabInView(page);

  await allowIdleWork(page);
  // The track ends where the result at its last τ says: y is 100 less the rare classes' accuracy.
  const curve = page.locator('.tau [data-series="minority"] .after');
  await tauSlider(page).press('End');
  await settled(page);
  await expect(curve).toHaveAttribute('d', /L50 [\d.]+$/);
  const { fedrela } = await accuracies(page);
  const end = Number((await curve.getAttribute('d')).split(' ').at(-1));
  expect(Math.abs(100 - end - (fedrela[1] + fedrela[3]) / 2)).toBeLessThan(0.11);

  await page.getByRole('button', { name: 'Start the story' }).click();
  await expect(button(page, 'Next')).toBeVisible();
});

test('a panel fills the window, a symbol explains itself, and a pin can be removed', async ({ page }) => {
  await open(page, 'version=2&view.pin=20');
  const enlarge = panel(page, 'boundary').getByRole('button', { name: 'Fill the window' });
  await enlarge.press('Enter');
  const large = page.getByRole('dialog', { name: 'Decision boundary' });
  expect(await large.boundingBox()).toEqual({ x: 0, y: 0, ...page.viewportSize() });
  await expect(page).toHaveURL(/view.panel=boundary/);

  await large.locator('.tau').getByRole('button', { name: 'τ', exact: true }).focus();
  await expect(page.getByRole('tooltip')).toContainText('n · τ / 100');
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('tooltip')).toBeHidden();
  await large.getByRole('slider', { name: /τ/ }).press('ArrowRight');
  await page.keyboard.press('Escape');
  await expect(enlarge).toBeFocused();
  await expect(tauSlider(page)).toHaveValue('6');

  await button(page, "Enlarge the slider's chart").click();
  await expect(panel(page, 'by-tau')).toContainText(/τ = 6%.*pinned/);
  await button(page, 'Unpin 20%').click();
  await expect(panel(page, 'by-tau')).not.toContainText('pinned');
  await expect(page).not.toHaveURL(/view.pin/);
});

test('on a phone the targets are large, τ stays in reach, and the sheet can be cleared', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await open(page, 'version=2&view.sample=497');
  const close = button(page, 'Close the explanation');
  await panel(page, 'sample-card').evaluate((sheet) => sheet.scrollTo(0, 1e4));
  await expect(close).toBeInViewport({ ratio: 1 });
  await page.evaluate(() => scrollTo(0, 1e5));
  await expect(tauSlider(page)).toBeInViewport({ ratio: 1 });
  const [last, sheet] = await Promise.all(
    ['per-class', 'sample-card'].map((name) => panel(page, name).boundingBox()),
  );
  expect(last.y + last.height).toBeLessThanOrEqual(sheet.y);
  await close.click();

  const controls = page.locator(
    ':is(.header, .lede, .tau, .playback, .setup, .panel-head) :is(button, select, input, a):not(.term):visible',
  );
  const sizes = await controls.evaluateAll((all) =>
    all.map((one) => [one.outerHTML, one.offsetHeight, one.offsetWidth]),
  );
  expect(sizes.length).toBeGreaterThan(20);
  expect(sizes.filter(([, ...sides]) => Math.min(...sides) < 44)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test('the slider retrains, τ = 0 is the baseline, and the link follows', async ({ page }) => {
  await open(page);
  await tauSlider(page).press('ArrowRight');
  await settled(page);
  expect(await accuracies(page)).toEqual(fresh({ relabel: { tau: 6 } }));
  await expect(page).toHaveURL(/#version=2&relabel.tau=6$/);

  await tauSlider(page).press('Home');
  await settled(page);
  const { baseline, fedrela } = await accuracies(page);
  expect(fedrela).toEqual(baseline);
  expect(await labelsChanged(page)).toBe(0);
});

test('all three panels follow a drag before it is released', async ({ page }) => {
  await open(page);
  const box = await tauSlider(page).boundingBox();
  const moveTo = (share) => page.mouse.move(box.x + share * box.width, box.y + box.height / 2, { steps: 4 });
  await moveTo(0.13);
  await page.mouse.down();
  const seen = [];
  for (const share of [0.23, 0.47, 0.91]) {
    await moveTo(share);
    await settled(page);
    seen.push([
      await pixelsOf(page, 'boundary'),
      await pixelsOf(page, 'reallocator'),
      String((await accuracies(page)).fedrela),
      await labelsChanged(page),
    ]);
  }
  await page.mouse.up();
  for (const part of [0, 1, 2]) expect(new Set(seen.map((state) => state[part])).size).toBe(3);
  expect(seen[2][3]).toBeGreaterThan(seen[0][3]);
  const tau = Number(await tauSlider(page).inputValue());
  expect(await accuracies(page)).toEqual(fresh({ relabel: { tau } }));
});

test('an edited link applies without a reload, and names what it ignores', async ({ page }) => {
  await open(page);
  await page.evaluate(() => Object.assign(window, { isSamePage: true }));
  await editLink(page, 'data.source=moons&relabel.tau=7.25&clients.count=900&colour=red');
  await settled(page);
  expect(await accuracies(page)).toEqual(
    accuraciesInNode({ data: { source: 'moons' }, relabel: { tau: 7.25 } }),
  );
  await expect(tauSlider(page)).toHaveValue('7.25');
  await expect(page.getByRole('alert')).toContainText(
    /clients.count must be a whole number from 1 to 200.*"colour" is not a setting/,
  );
  expect(await page.evaluate(() => window.isSamePage)).toBe(true);

  await editLink(page, 'version=99&data.source=rings');
  await expect(page.getByRole('alert')).toContainText('from a newer FedReLa Lab');
  await expect(page).toHaveURL(/#version=99&data.source=rings$/);
  expect((await accuracies(page)).names).toEqual(['A', 'B']);
});

test('a control is never called FedReLa, and a class that the scene lacks is ignored', async ({ page }) => {
  await open(page, 'relabel.rule=random&imbalance.minority=9');
  await expect(page.getByRole('alert')).toContainText('names class 9');
  await expect(page.locator('.situation')).toContainText('picked by chance');
  for (const part of ['.headline', '.per-class', '.boundary-legend'])
    await expect(page.locator(part)).not.toContainText('FedReLa');
});

test('settings apply beside the results, refuse a bad value, and are undone by Back', async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 650 });
  await open(page);
  const before = await accuracies(page);
  const tray = await openSettings(page, 'Clients');
  const clients = page.getByRole('textbox', { name: 'Clients', exact: true });
  await clients.fill('0');
  await clients.press('Enter');
  await expect(clients).toHaveAccessibleDescription(/from 1 to 200, not 0/);
  await clients.fill('3');
  await clients.press('Enter');
  await openSettings(page, 'Imbalance');
  await tray.getByRole('checkbox', { name: 'D' }).uncheck();
  await openSettings(page, 'As in the paper');
  await page.getByLabel('Heterogeneity preset').selectOption('α = 10');
  await settled(page);
  expect(await accuracies(page)).toEqual(
    fresh({ clients: { count: 3, alpha: 10 }, imbalance: { minority: [1] } }),
  );
  const play = await button(page, 'Play').boundingBox();
  expect(play.y + play.height).toBeLessThanOrEqual((await tray.boundingBox()).y);
  await expectAccessible(page, '.settings');

  for (const _ of ['α', 'rare classes', 'clients']) await page.goBack();
  await button(page, 'Close settings').click();
  await expect(page.getByRole('slider', { name: 'Clients' })).toHaveAttribute('aria-valuetext', '10');
  await settled(page);
  expect(await accuracies(page)).toEqual(before);

  for (const name of ['Clients', 'Evenness α', 'Imbalance ratio'])
    await page.getByRole('slider', { name }).press('ArrowLeft');
  await page.getByRole('combobox', { name: 'Remedy' }).selectOption('fedlc');
  await settled(page);
  expect(await accuracies(page)).toEqual(
    fresh({ clients: { count: 8, alpha: 0.2 }, imbalance: { ratio: 10 }, remedy: { name: 'fedlc' } }),
  );
});

test('any round can be scrubbed to, stepped to and played through', async ({ page }) => {
  await open(page);
  const final = await accuracies(page);
  const round = page.getByRole('slider', { name: 'Round' });
  await round.fill('39');
  await page.getByRole('button', { name: 'Step one round' }).click();
  await expect(round).toHaveValue('40');
  await settled(page);
  expect(await accuracies(page)).toEqual(fresh({ training: { rounds: 40 }, relabel: { round: 30 } }));

  await page.getByRole('button', { name: 'Play' }).click();
  await expect(round).toHaveValue('50');
  await expect(page.getByRole('button', { name: 'Play' })).toBeVisible();
  expect(await accuracies(page)).toEqual(final);

  await page.getByRole('button', { name: 'Reset to round 0' }).click();
  await settled(page);
  expect(await labelsChanged(page)).toBe(0);
  await page.getByRole('button', { name: 'Play' }).click();
  await expect(round).not.toHaveValue('0');
  await page.getByRole('button', { name: 'Pause' }).click();
  const paused = await round.inputValue();
  await page.waitForTimeout(400);
  await expect(round).toHaveValue(paused);
});

import {
  accuracies,
  accuraciesInNode,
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

test('opens on a finished result with the numbers of the command line, and ways on from it', async ({
  page,
}) => {
  const requests = [];
  page.context().on('request', (request) => requests.push(request.url()));
  await open(page);
  const shown = await accuracies(page);
  expect(shown).toEqual(fresh());
  const [before, after] = [shown.baseline, shown.fedrela].map((arm) => Math.round((arm[1] + arm[3]) / 2));
  await expect(page.locator('.claim')).toContainText(
    `${await labelsChanged(page)} new labels lift accuracy on the rare classes from ${before}% to ${after}%`,
  );
  await expect(engineStatus(page)).toContainText(/SIMD · \d+ workers? \w+/);
  expect(requests.filter((url) => /fashion-mnist|katex/i.test(url))).toEqual([]);
  await expect(page.getByRole('link', { name: /arXiv 2606.26037/ })).toHaveAttribute('href', /2606.26037$/);
  await expectAccessible(page);

  await tauSlider(page).focus();
  let stops = 0;
  for (; !(await button(page, 'Play').evaluate((play) => play === document.activeElement)); stops++)
    await page.keyboard.press('Tab');
  expect(stops).toBeLessThanOrEqual(14);

  await page.getByRole('button', { name: 'How can that work?' }).click();
  await expect(button(page, 'Next')).toBeVisible();
});

test('a heatmap cell and its point on the boundary mark each other, and either says why', async ({
  page,
}) => {
  await open(page, 'version=2');
  const [maps, callout] = [panel(page, 'reallocator'), page.locator('.callout')];
  const cells = maps.getByRole('spinbutton');
  await maps
    .locator('.row-name')
    .first()
    .hover({ force: true, position: { x: 34, y: 8 } });
  const [name] = (await maps.locator('.rank-way').innerText()).match(/Sample no. \d+/);
  // The ring that marks it is all that its layer holds.
  const ring = await panel(page, 'boundary')
    .locator('canvas')
    .nth(4)
    .evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      const inked = [...data.keys()].filter((at) => at % 4 === 3 && data[at] > 0).map((at) => at >> 2);
      const mean = (part) => inked.reduce((total, pixel) => total + part(pixel), 0) / inked.length;
      const { x, y } = canvas.getBoundingClientRect();
      return { x: x + mean((pixel) => pixel % canvas.width), y: y + mean((pixel) => pixel / canvas.width) };
    });
  await expect(callout).toHaveText(/was [AC], now B/);
  await page.mouse.move(0, 0);
  await expect(maps).not.toContainText(name);
  // A little off its centre, where an unchanged neighbour may be nearer.
  await page.mouse.move(ring.x + 3, ring.y);
  await expect(maps).toContainText(name);
  await page.mouse.click(ring.x + 3, ring.y);
  const card = panel(page, 'sample-card');
  await expect(card).toContainText(`${name} goes from`);
  const [q, mean, deviation, z] = await Promise.all(
    ['posterior', 'mean', 'deviation', 'z'].map(async (step) =>
      Number((await card.locator(`[data-step="${step}"] [data-decisive]`).innerText()).replace('−', '-')),
    ),
  );
  expect((q - mean) / deviation).toBeCloseTo(z, 2);

  for (const key of ['ArrowRight', 'End', 'Enter']) await cells.press(key);
  await expect(card).toContainText(/stays class [A-D]/);

  await editLink(page, 'version=2&view.hide=header,settings,details');
  await expect(maps).toBeHidden();
  await expect(button(page, 'Play')).toBeVisible();
  await page.locator('.plane').click();
  await expect(card).toBeVisible();
});

test('a panel fills the window, a symbol explains itself, and a pin can be removed', async ({ page }) => {
  await open(page, 'version=2&view.pin=20');
  const enlarge = panel(page, 'boundary').getByRole('button', { name: 'Fill the window' });
  await enlarge.press('Enter');
  const large = page.getByRole('dialog', { name: /boundary/ });
  expect(await large.boundingBox()).toEqual({ x: 0, y: 0, ...page.viewportSize() });
  await expect(page).toHaveURL(/view.panel=boundary/);

  await button(large, 'Round').focus();
  await expect(page.getByRole('tooltip')).toContainText('One trip of the model');
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('tooltip')).toBeHidden();
  await large.getByRole('slider', { name: /τ/ }).press('ArrowRight');
  await page.keyboard.press('Escape');
  await expect(enlarge).toBeFocused();
  await expect(tauSlider(page)).toHaveValue('6');

  await button(page, 'Accuracy at every τ').click();
  await expect(panel(page, 'by-tau')).toContainText(/τ = 6%.*pinned/);
  await button(page, 'Unpin').click();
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
    [page.getByRole('link', { name: /arXiv/ }), panel(page, 'sample-card')].map((part) => part.boundingBox()),
  );
  expect(last.y + last.height).toBeLessThanOrEqual(sheet.y);
  await close.click();

  const controls = page.locator(
    ':is(.header, .lab-claim, .tau, .playback, .setup, .panel-head) :is(button, select, input, a):not(.term):visible',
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
  await expect(page).toHaveURL(/#version=3&relabel.tau=6$/);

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
  await expect(page.locator('.situation')).toContainText('random samples');
  for (const part of ['.claim', '.per-class', '.boundary'])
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
  await expect(page.locator('.claim')).toBeInViewport({ ratio: 1 });
  await expectAccessible(page, '.settings');

  await openSettings(page, 'Training');
  const rounds = tray.getByRole('textbox', { name: 'Rounds', exact: true });
  await rounds.fill('2.5');
  await rounds.press('Enter');
  await expect(rounds).toHaveAccessibleDescription(/^“Rounds” must be a whole number/);
  for (const _ of ['α', 'rare classes', 'clients']) await page.goBack();
  await expect(rounds).toHaveValue('50');
  await button(page, 'Close settings').click();
  await expect(page.getByRole('slider', { name: 'Clients', exact: true })).toHaveAttribute(
    'aria-valuetext',
    '10',
  );
  await settled(page);
  expect(await accuracies(page)).toEqual(before);

  for (const name of ['Clients', 'How alike the clients are', 'Imbalance ratio'])
    await page.getByRole('slider', { name: RegExp(`^${name}`) }).press('ArrowLeft');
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

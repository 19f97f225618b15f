import { editLink, expect, expectAccessible, labelsChanged, open, settled, tauSlider, test } from './app';

const SMALL = 'version=2&data.size=300&imbalance.ratio=10&training.rounds=8&relabel.round=5';
/** 2 inputs, two layers of 16, and 4 classes. */
const WEIGHTS = 3 * 16 + 17 * 16 + 17 * 4;

const federation = (page) => page.getByRole('region', { name: 'Federation' });

/** What each layer shows, from the bottom up; an empty one as null. */
function layersOf(page) {
  return federation(page)
    .locator('canvas')
    .evaluateAll((canvases) => {
      const [models, points, rings, , server, packets] = canvases.map((canvas) => {
        const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        return data.some(Boolean) ? canvas.toDataURL() : null;
      });
      return { models, points, rings, server, packets };
    });
}

test('a step acts out a round in which only models travel, and the rings come while the wires are still', async ({
  page,
}) => {
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.clock.install();
  await open(page, `${SMALL}&view.round=4&view.panel=federation`);
  await expect(federation(page)).toContainText(`${WEIGHTS} weights, ${((4 * WEIGHTS) / 1000).toFixed(1)} kB`);
  await page.clock.pauseAt(Date.now() + 2000);
  await page.getByRole('button', { name: /^Step/ }).click();

  const seen = {};
  for (const phase of ['send', 'train', 'return', 'merge', 'relabel']) {
    const shown = page.locator(`.wiring[data-phase="${phase}"] > [aria-busy="false"]`);
    await expect.poll(() => page.clock.runFor(1).then(() => shown.count()), { intervals: [10] }).toBe(1);
    seen[phase] = await layersOf(page);
    if (phase !== 'relabel') await page.clock.fastForward(2500);
  }
  const having = (layer) => Object.keys(seen).filter((phase) => seen[phase][layer]);
  expect(having('packets')).toEqual(['send', 'return']);
  expect(having('models')).toEqual(['train', 'return', 'merge', 'relabel']);
  expect(having('rings')).toEqual(['relabel']);
  expect(having('points')).toHaveLength(5);
  expect(new Set(Object.values(seen).map(({ points }) => points)).size).toBe(1);
  expect(seen.return.server).toBe(seen.send.server);
  expect(seen.merge.server).not.toBe(seen.send.server);
  await expect(federation(page)).toContainText(`The clients re-label ${await labelsChanged(page)} samples`);
});

test('among 100 clients it shows who takes part, and one can be picked and switched off', async ({
  page,
}) => {
  await open(page, `${SMALL}&clients.count=100&clients.alpha=100&clients.participation=0.2`);
  const clients = federation(page).getByRole('radio');
  await expect(clients).toHaveCount(100);
  await expect(federation(page).getByRole('radio', { name: /not sampled$/ })).toHaveCount(80);
  await expect(federation(page)).toContainText('20 of 100 clients take part');
  await clients.nth(41).click();
  await page.keyboard.press('ArrowRight');
  await federation(page).getByRole('button', { name: 'Switch client 42 off' }).click();
  await settled(page);
  await expect(clients.nth(42)).toHaveAccessibleName(/, off$/);
  await expect(page.locator('[data-panel="reallocator"]')).toContainText('This client is switched off');
  await federation(page).getByRole('button', { name: 'Show all' }).press('Enter');
  await expect(clients.nth(42)).toBeFocused();
});

test("the line in the heatmaps sets τ, and the large form has the paper's matrices and the plane", async ({
  page,
}) => {
  await open(page, `${SMALL}&view.reallocator=heatmaps&view.dots=z`);
  const panel = page.locator('[data-panel="reallocator"]');
  const flag = panel.getByText('top 5%');
  const { x, y, width } = await flag.boundingBox();
  await flag.hover();
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + 60, y, { steps: 3 });
  await page.mouse.up();
  const tau = Number(await tauSlider(page).inputValue());
  expect(tau).toBeGreaterThan(5);
  await expect(panel).toContainText(`top ${tau}%`);

  await panel.getByRole('button', { name: 'Fill the window' }).click();
  await expect(panel).toContainText(/worked out for class (\w)\. It goes from class \w to class \1/);
  await panel.getByRole('button', { name: 'On the plane' }).click();
  await expect(panel.getByRole('img', { name: 'shaded by z' })).toHaveAttribute('aria-busy', 'false');
  await expectAccessible(page, '[data-panel="reallocator"]');
  await editLink(page, `${SMALL}&view.round=4`);
  await expect(panel).toContainText('No label has changed yet');
  await expect(panel.locator('canvas')).toHaveCount(0);
});

/** The Lab when a run fails, is interrupted, or has extreme settings. */
import { accuracies, accuraciesInNode, editLink, expect, expectAccessible, open, settled, test } from './app';

test('a panel that fills the window hides no failure, and gives way to the settings', async ({ page }) => {
  await open(page, 'version=2&view.panel=boundary');
  await editLink(page, 'version=2&view.panel=boundary&remedy.name=magic');
  const large = page.getByRole('dialog', { name: /boundary/ });
  await expect(large.getByRole('alert')).toContainText('Part of this link was ignored');
  await expect(page.getByRole('alert')).toHaveCount(1);
  await expectAccessible(page);

  await editLink(page, 'version=2&view.panel=boundary&training.learningRate=100');
  await expect(large.getByRole('alert')).toContainText('diverged');
  await large.getByRole('button', { name: 'Open settings' }).click();
  await expect(large).toBeHidden();
  await expect(page.getByRole('complementary', { name: 'Settings' })).toBeVisible();
});

test('divergence stops the run, says what to try, and shows no NaN', async ({ page }) => {
  await open(page, 'training.learningRate=100');
  await expect(page.getByRole('alert')).toContainText(/diverged.*lower learning rate/);
  expect(await page.locator('body').innerHTML()).not.toMatch(/NaN|Infinity/);
  await editLink(page, 'training.learningRate=0.1');
  await settled(page);
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('Fashion-MNIST shows progress, stops, survives a reload, and ends with the same numbers', async ({
  page,
}) => {
  // Until the reload every reply of a worker comes late, so that no machine is too quick to be stopped.
  await page.addInitScript(() => {
    if (performance.getEntriesByType('navigation')[0]?.type === 'reload') return;
    Worker.prototype.addEventListener = function (type, listener, options) {
      const late = (event) => setTimeout(listener, 100, event);
      EventTarget.prototype.addEventListener.call(this, type, type === 'message' ? late : listener, options);
    };
  });
  await page.goto(
    './#engine=simd&data.source=fashion-mnist&algorithm.name=moon&training.rounds=40&model.hidden=32',
  );
  await expect(page.getByText(/Training the shared rounds, \d+ (s|min) left/)).toBeVisible();
  await page.getByRole('button', { name: 'Stop' }).click();
  await settled(page);
  // Checkpoints are saved every few seconds, so the next round's will be.
  await page.waitForTimeout(5000);
  const round = page.getByRole('slider', { name: 'Round' });
  const stoppedAt = Number(await round.inputValue());
  expect(stoppedAt).toBeLessThan(30);

  await page.getByRole('button', { name: 'Resume' }).click();
  await expect
    .poll(async () => Number(await round.inputValue()), { intervals: [50] })
    .toBeGreaterThan(stoppedAt + 2);
  await page.reload();
  await expect(page.getByRole('alert')).toContainText(/goes on from round [1-9]/);
  await settled(page);
  const experiment = {
    data: { source: 'fashion-mnist' },
    algorithm: { name: 'moon' },
    training: { rounds: 40 },
    model: { hidden: [32] },
  };
  expect(await accuracies(page)).toEqual(accuraciesInNode(experiment));
  await expect(page.getByRole('alert')).toHaveCount(0);

  // Only the last rounds were saved, so an earlier one is trained again, and looks old until then.
  await page.reload();
  await settled(page);
  await round.fill('25');
  const accuracy = page.locator('[data-panel="per-class"]');
  await expect(accuracy).toHaveAttribute('aria-busy', 'true');
  await expect(accuracy).not.toHaveCSS('opacity', '1');
  await round.fill('40');
  await expect(accuracy).toHaveAttribute('aria-busy', 'false');

  await page.getByLabel('Class shown').selectOption('6');
  const [before, after] = ['baseline', 'fedrela'].map((arm) =>
    accuraciesInNode(experiment)[arm][6].toFixed(1),
  );
  await expect(page.getByRole('img', { name: /^Test samples of this class/ })).toHaveAccessibleName(
    `Test samples of this class. Recognised: ${before}% → ${after}%`,
  );
  await expectAccessible(page);

  await page.setViewportSize({ width: 390, height: 844 });
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test('the edges draw without a fault', async ({ page }) => {
  await open(page);
  for (const edge of [
    'clients.count=1',
    'clients.count=200&clients.alpha=0.01&clients.participation=0.01&view.client=0',
    'clients.count=200&data.size=60&training.batchSize=1',
    'relabel.round=0&imbalance.ratio=5000&relabel.tau=100',
    'imbalance.kind=none&model.hidden=&training.rounds=1&relabel.rule=no-z',
    'data.source=long-tail&data.classes=10&view.sample=99999&view.round=x',
  ]) {
    await editLink(page, edge);
    await settled(page);
    await expect(page.getByRole('alert'), edge).toHaveCount(0);
    expect(await page.locator('body').innerHTML(), edge).not.toMatch(/NaN|Infinity|undefined/);
  }
});

/** The first screen stays calm and whole. After a deliberate change, renew the pictures with `--update-snapshots`. */
import {
  allowIdleWork,
  editLink,
  expect,
  expectAccessible,
  open,
  panel,
  settled,
  tauSlider,
  test,
} from './app';
import { survey, watchCanvasText } from './density';

const BLOBS = 'version=2&engine=simd';
/** Fewer rounds and a smaller network than the default, whose page has as many words and numbers. */
const FASHION = `${BLOBS}&data.source=fashion-mnist&model.hidden=32&imbalance.ratio=8&training.rounds=16&relabel.round=12`;
const LAPTOP = { width: 1366, height: 650 };
/** A line of text is taller than its letters, so neighbours may share this share of its height. */
const LEADING = 0.3;

test.use({ viewport: LAPTOP });

async function expectWithinBudget(page, most) {
  const { texts, controls } = await page.evaluate(survey, false);
  const all = texts.map(({ text }) => text).join(' ');
  expect(all).toContain('new labels');
  expect(all.match(/\p{L}[\p{L}'’-]+/gu).length, all).toBeLessThanOrEqual(most.words);
  expect(all.match(/\d[\d.,]*/g).length, all).toBeLessThanOrEqual(most.numbers);
  expect(controls).toBeLessThanOrEqual(24);
  for (const name of ['reallocator', 'boundary', 'per-class'])
    await expect(panel(page, name)).toBeInViewport({ ratio: 1 });
}

function overlap(a, b): boolean {
  const slack = LEADING * Math.max(a.height, b.height);
  return a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - slack && b.top < a.bottom - slack;
}

async function expectWholeAtEveryWidth(page) {
  for (const [width, height] of [
    [360, 640],
    [820, 1180],
    [1920, 1080],
    [1366, 650],
  ]) {
    await page.setViewportSize({ width, height });
    await expect(async () => {
      const { texts } = await page.evaluate(survey, true);
      const lines = texts.flatMap(({ text, lines }) => lines.map((line) => ({ ...line, text })));
      const faults = [
        ...texts.filter(({ size }) => size < 13).map(({ text }) => `too small: ${text}`),
        ...texts.filter(({ isCut }) => isCut).map(({ text }) => `cut: ${text}`),
        ...lines.filter(({ left, right }) => left < 0 || right > width).map(({ text }) => `outside: ${text}`),
        ...lines.flatMap((line, at) =>
          lines
            .slice(at + 1)
            .flatMap((other) => (overlap(line, other) ? `${line.text} on ${other.text}` : [])),
        ),
      ];
      expect(faults, `at ${width} px`).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    }).toPass({ timeout: 5000 });
  }
}

async function expectPictures(page, classes: number) {
  // Other systems draw letters otherwise. A newer Chromium may too, but by less than the tolerance.
  if (process.platform !== 'linux') return;
  for (const name of ['reallocator', 'boundary', 'per-class', 'federation']) {
    await expect.soft(panel(page, name)).toHaveScreenshot(`${name}-${classes}.png`, {
      maxDiffPixelRatio: 0.01,
      stylePath: 'e2e/lab-look.css',
    });
  }
}

test('four classes: within budget, whole at every width, and like its pictures', async ({ page }) => {
  await page.addInitScript(watchCanvasText);
  await open(page, BLOBS);
  await expect(page.locator('.claim')).toContainText('But the simpler');
  await expect(page.locator('main [aria-busy="true"]')).toHaveCount(0);
  // Its progress would move under the pictures.
  await allowIdleWork(page, false);
  await expectWithinBudget(page, { words: 150, numbers: 30 });
  await expectWholeAtEveryWidth(page);
  await expectPictures(page, 4);

  await editLink(page, `${BLOBS}&view.panel=reallocator&view.reallocator=heatmaps&view.theme=dark`);
  await expect(panel(page, 'reallocator')).toContainText('worked out for');
  const sizes = await page.evaluate(() => window.canvasTextSizes);
  expect(Math.min(...sizes)).toBe(13);
  await editLink(page, `${BLOBS}&view.theme=dark`);
  await expectAccessible(page);
});

test('ten classes of images: the same, with captioned pictures and a drag that finds prepared stops', async ({
  page,
}) => {
  await open(page, FASHION);
  await expect(page.locator('.claim')).toContainText('But the simpler');
  await expect(page.getByRole('button', { name: 'Stop' })).toBeInViewport();
  await expectWithinBudget(page, { words: 180, numbers: 45 });
  // Its progress would move under the pictures.
  await allowIdleWork(page, false);
  await expectWholeAtEveryWidth(page);
  await expectPictures(page, 10);
  await expectAccessible(page);

  await panel(page, 'reallocator').locator('.row-name', { hasText: 'Coat' }).last().click({ force: true });
  const picture = panel(page, 'boundary').getByRole('button', { name: /^was .+, now Coat$/ });
  await picture.first().click();
  await expect(panel(page, 'sample-card')).toContainText(/goes from .+ to Coat/);

  const rail = await tauSlider(page).boundingBox();
  await page.mouse.click(rail.x + 0.405 * rail.width, rail.y + rail.height / 2);
  await expect(tauSlider(page)).toHaveValue('20');
  await settled(page);
  await expect(page.locator('.tau-stop[data-ready="true"]').first()).toBeVisible();
});

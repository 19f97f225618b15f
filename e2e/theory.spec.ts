/** "Why it works": the figure against closed forms worked out here. */
import { editLink, expect, expectAccessible, open, test } from './app';

const slider = (page, name) => page.getByRole('slider', { name });

async function expectBoundaries(page, name, odds, gap = 2) {
  const [before, after] = odds.map((ratio) => (Math.log(ratio) / gap).toFixed(2).replace('-', '−'));
  await expect(page.getByRole('img', { name })).toHaveAccessibleName(
    `${name}: the boundary is at ${before} before re-labelling and ${after} after`,
  );
}

test('sliders move the three boundaries, and the link keeps them', async ({ page }) => {
  await open(page);
  await page.getByRole('button', { name: 'Evidence' }).click();
  await page.getByRole('button', { name: 'Why it works' }).click();
  await expectBoundaries(page, 'All data, pooled', [1890 / 110, (0.2 * 1890) / 110]);
  await expectBoundaries(page, 'Client 1', [49, 0.2 * 49]);

  await slider(page, 'Re-labelling chance ρ').fill('25');
  await slider(page, 'Client 3: share of j').fill('50');
  await slider(page, 'Distance d').press('End');
  // Client 3 is now balanced, so its 200 of each class stay as they are.
  const expectChanged = async () => {
    await expectBoundaries(page, 'All data, pooled', [1750 / 250, (0.5 * 1550 + 200) / 250], 4);
    await expectBoundaries(page, 'Client 2', [19, 0.5 * 19], 4);
    await expectBoundaries(page, 'Client 3', [1, 1], 4);
    await expect(page.locator('.theory-equation').last()).toContainText('ln(3.90)/4=0.34');
  };
  await expectChanged();
  await expect(page).toHaveURL(/view\.gap=4/);
  await page.reload();
  await expectChanged();

  await slider(page, 'Global share of j').fill('50');
  await expect(page.getByRole('img', { name: 'All data' })).toHaveAccessibleName(/at 0\.00 before/);
});

test('Example 1 and Remark 1 are presets', async ({ page }) => {
  await open(page, 'view.page=theory&view.rho=0.1&view.prior1=0.3');
  const example = page.getByRole('button', { name: 'Example 1', exact: true });
  await example.click();
  await expect(example).toHaveAttribute('aria-pressed', 'true');
  await expectBoundaries(page, 'Client 1', [1 / 49, 1 / 49]);
  await expectBoundaries(page, 'Client 2', [949, 949]);
  await expectBoundaries(page, 'All data, pooled', [19, 19]);
  await expectBoundaries(page, 'Posteriors averaged', [0.9 * 949, 0.9 * 949]);

  await page.getByRole('button', { name: 'Show Remark 1' }).click();
  await expect(page.getByRole('img', { name: 'Client 4' })).toBeInViewport({ ratio: 1 });
  await expectBoundaries(page, 'Client 4', [1 / 4, 1 / 4 / 0.2]);
  await expectBoundaries(page, 'All data, pooled', [1850 / 150, (0.2 * 1830 + 20) / (70 + 0.2 * 80)]);

  await page.getByRole('button', { name: 'Let ρ follow the posterior' }).click();
  await expectBoundaries(page, 'Client 1', [49, 49 / (1 + Math.SQRT2)]);

  await editLink(page, 'view.page=theory&view.case=example-1&view.rho=0.4&view.size1=100&view.prior2=0.45');
  await expect(page.getByText(/overshoots|does harm/)).toBeVisible();
});

test('equations are typeset under a strict content security policy', async ({ page, baseURL }) => {
  await page.route(baseURL, async (route) => {
    const response = await route.fetch();
    const policy = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
    await route.fulfill({ response, headers: { ...response.headers(), 'content-security-policy': policy } });
  });
  await open(page, 'view.page=theory');
  await expect(page.locator('.theory-equation math mfrac')).toHaveCount(7);
  const loadedFonts = () =>
    page.evaluate(() =>
      [...document.fonts].filter(({ status }) => status === 'loaded').map(({ family }) => family),
    );
  await expect.poll(loadedFonts).toContain('KaTeX_Math');
});

test('it fits a phone, and axe finds nothing in either theme', async ({ page }) => {
  await open(page, 'view.page=theory&view.case=remark-1');
  await slider(page, 'Client 4: samples').waitFor();
  await expectAccessible(page);
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 390, height: 844 });
  await expectAccessible(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await page.getByRole('button', { name: 'Show Example 1' }).click();
  const example = page.locator('section', { hasText: 'Averaging is not pooling' });
  await example.evaluate((section) => section.scrollIntoView());
  await expectBoundaries(example, 'Posteriors averaged', [0.9 * 949, 0.9 * 949]);
  await expect(example.getByRole('img', { name: 'Posteriors averaged' })).toBeInViewport({ ratio: 1 });
});

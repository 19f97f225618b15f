/** What Back undoes, and what it leaves. */
import { writeDrawing } from '../src/data/drawing-format';
import { editLink, expect, open, openSettings, settled, test } from './app';
import { button, linkOf, QUICK } from './files';

const data = (page) => page.getByRole('combobox', { name: 'Data', exact: true });

async function paint(page, across) {
  const before = linkOf(page).get('data.points');
  const area = page.getByRole('application', { name: 'Drawing area' });
  const { width, height } = await area.boundingBox();
  await area.click({ position: { x: across * width, y: height / 2 } });
  await expect.poll(() => linkOf(page).get('data.points')).not.toBe(before);
  return linkOf(page).get('data.points');
}

test('Back undoes a setting and keeps the strokes, and a drawing comes back with its settings', async ({
  page,
}) => {
  await open(page, 'version=2&engine=simd&data.source=drawing&training.rounds=4');
  const first = await paint(page, 0.4);
  await (await openSettings(page, 'Algorithm')).getByRole('combobox').first().selectOption('fedprox');
  await page.keyboard.press('Escape');
  const second = await paint(page, 0.6);
  await page.goBack();
  await settled(page);
  expect([linkOf(page).get('algorithm.name'), linkOf(page).get('data.points')]).toEqual([null, second]);
  await button(page, 'Undo').click();
  await expect.poll(() => linkOf(page).get('data.points')).toBe(first);

  await editLink(
    page,
    `version=2&data.source=drawing&training.rounds=3&data.points=${writeDrawing([[100, 200], [300]])}`,
  );
  await data(page).selectOption('moons');
  await page.reload();
  await data(page).selectOption('drawing');
  await expect.poll(() => linkOf(page).get('data.points')).toBe(first);
  expect(linkOf(page).get('training.rounds')).toBe('4');
});

test('Back closes a large panel, and does not open one that was closed', async ({ page }) => {
  await open(page, `version=2&${QUICK}`);
  const enlarge = page.locator('[data-sizes="boundary"]');
  for (const closeFirst of [false, true]) {
    await enlarge.click();
    await expect(page.getByRole('dialog')).toBeVisible();
    if (closeFirst) await page.keyboard.press('Escape');
    if (closeFirst) await expect(page).not.toHaveURL(/view.panel/);
    await page.goBack();
    await expect(page).not.toHaveURL(/view.panel/);
    await expect(page.getByRole('dialog')).toBeHidden();
  }
});

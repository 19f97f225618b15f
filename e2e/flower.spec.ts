import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { expect, fromMenu, open, test } from './app';
import { downloadBy } from './files';

test('the page writes a Flower app of its settings, or says why it cannot', async ({ page }) => {
  await open(page, 'version=2&relabel.tau=12&clients.count=4&algorithm.name=fedadam');
  const item = page.getByRole('menuitem', { name: 'Flower app' });
  await fromMenu(page, 'Export');
  const files = unzipSync(readFileSync(await downloadBy(item)));
  expect(strFromU8(files['fedrela.py'])).toBe(readFileSync('src/flower/app/fedrela.py', 'utf8'));
  expect(strFromU8(files['pyproject.toml'])).toMatch(/^algorithm = "fedadam"$.*^tau = 12$/ms);
  expect(Object.keys(files).filter((path) => path.includes('partition-'))).toHaveLength(4);

  await page.getByLabel('Algorithm', { exact: true }).selectOption('scaffold');
  await fromMenu(page, 'Export');
  await expect(item).toBeDisabled();
  await expect(item).toContainText('Flower has no strategy for SCAFFOLD');

  // The re-allocator is the same for every experiment, so it can always be saved.
  const alone = await downloadBy(page.getByRole('menuitem', { name: 'Re-allocator (fedrela.py)' }));
  expect(readFileSync(alone)).toEqual(readFileSync('src/flower/app/fedrela.py'));
});

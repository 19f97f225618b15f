import { readFileSync } from 'node:fs';
import { mean } from 'd3-array';
import Papa from 'papaparse';
import { accuraciesInNode, expect, expectAccessible, open, test } from './app';

test('Compare fills in its table, stops, goes on, and exports it', async ({ page }) => {
  await open(page, 'view.page=compare&view.seeds=2');
  for (const name of ['Without z-scores', 'Without ϖ', 'Random samples', 'Oracle logit adjustment'])
    await page.getByLabel(name).check();
  const table = page.getByRole('table', { name: 'Comparison' });
  const run = page.getByRole('button', { name: /^Run/ });
  await run.click();
  await expect(table.locator('.gain').first()).toBeVisible();
  await page.getByRole('button', { name: 'Stop' }).click();
  await expect(run).toHaveText('Run the rest');
  await run.click();
  await expect(table.locator('tbody tr td:last-child')).toHaveText(new Array(7 * 5).fill('2'), {
    timeout: 150_000,
  });
  await expect(page.getByText(/true global class counts, which no real client has/)).toBeVisible();
  await expectAccessible(page);

  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Export CSV' }).click();
  const { data } = Papa.parse(readFileSync(await (await download).path(), 'utf8'), {
    header: true,
    dynamicTyping: true,
    skipEmptyLines: true,
  });
  expect(data).toHaveLength(35);
  const gains = [0, 1].map((seed) => {
    const { baseline, fedrela } = accuraciesInNode({ seed, algorithm: { name: 'climb' } });
    return (fedrela[1] + fedrela[3] - baseline[1] - baseline[3]) / 2;
  });
  const climb = data.find(({ algorithm, branch }) => algorithm === 'CLIMB' && branch === 'FedReLa');
  expect(climb.minority_gain).toBeCloseTo((gains[0] + gains[1]) / 2, 2);
  expect(climb.minority_gain_sd).toBeCloseTo(Math.abs(gains[0] - gains[1]) / Math.SQRT2, 2);
});

test('the reproduction is marked as recorded, and a row opens its settings', async ({ page }) => {
  await open(page, 'view.page=paper');
  await expect(page.getByText('Recorded', { exact: true })).toBeVisible();
  const { cells } = JSON.parse(readFileSync('docs/reproduction/cifar-10.results.json', 'utf8'));
  const [before, after] = ['none', 'fedrela'].map((arm) =>
    mean(
      cells.filter(({ row, rule }) => row.startsWith('FedLoGe') && rule === arm),
      ({ overall }) => overall,
    ).toFixed(1),
  );
  await expect(page.getByRole('row', { name: /^FedLoGe, CIFAR-10/ })).toContainText(`${before} → ${after}`);
  await expectAccessible(page);

  await page.getByRole('link', { name: 'Run again: FedLoGe, CIFAR-10' }).click();
  await expect(page.getByLabel('Algorithm', { exact: true })).toHaveValue('fedloge');
  await expect(page).toHaveURL(/clients.count=40/);
  await expect(page.getByRole('alert').first()).toContainText('CIFAR-10');
});

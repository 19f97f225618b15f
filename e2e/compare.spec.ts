import { readFileSync } from 'node:fs';
import { mean } from 'd3-array';
import Papa from 'papaparse';
import { accuraciesInNode, expect, expectAccessible, open, test } from './app';

test('Compare starts by itself, answers, stops, goes on, outlasts a reload and exports', async ({ page }) => {
  const settings = 'version=2&data.size=300&imbalance.kind=auto&imbalance.ratio=5&training.rounds=10';
  await open(page, `${settings}&view.page=compare&view.seeds=2&view.algorithms=fedavg,climb`);
  const verdict = page.getByRole('status', { name: 'Verdict' });
  const seeds = page.getByRole('table', { name: 'Comparison' }).locator('tbody td:last-child');
  await expect(verdict).toHaveText(/^FedReLa .* algorithms.*of 3 rivals/, { timeout: 90_000 });
  await expect(page.getByRole('button', { name: 'Done' })).toBeVisible();
  await expect(seeds).toHaveText(new Array(7 + 1).fill('2'));
  const plot = page.getByRole('table', { name: /Against its rivals/ });
  await expect(plot.getByRole('columnheader')).toHaveText(['Rare classes', 'Overall']);
  await expect(plot.locator('.seed')).toHaveCount((7 + 3) * 2 * 2);
  await expectAccessible(page);

  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Export CSV' }).click();
  const { data } = Papa.parse(readFileSync(await (await download).path(), 'utf8'), {
    header: true,
    dynamicTyping: true,
    skipEmptyLines: true,
  });
  const gains = [0, 1].map((seed) => {
    const { baseline, fedrela } = accuraciesInNode({
      ...{ version: 2, seed, data: { size: 300 }, imbalance: { ratio: 5 }, training: { rounds: 10 } },
      remedy: { name: 'fedlc' },
    });
    return (fedrela[1] + fedrela[3] - baseline[1] - baseline[3]) / 2;
  });
  const both = data.find(({ branch }) => branch === 'FedLC + FedReLa');
  expect(both.minority_gain).toBeCloseTo(mean(gains), 2);
  expect(both.minority_gain_high - both.minority_gain).toBeCloseTo(6.353 * Math.abs(gains[0] - gains[1]), 1);

  // Presses Stop the moment that it shows, however quick the machine.
  await page.evaluate(() =>
    new MutationObserver((_, observer) => {
      const stop = document.querySelector<HTMLElement>('.compare .progress button');
      stop?.click();
      if (stop) observer.disconnect();
    }).observe(document.body, { childList: true, subtree: true }),
  );
  await page.getByLabel('Oracle logit adjustment').check();
  await expect(page.getByRole('button', { name: 'Run the rest' })).toBeFocused();
  await expect(verdict).toHaveText(/^So far/);
  await page.getByRole('button', { name: 'Run the rest' }).click();
  await expect(seeds).toHaveText(new Array(8 + 2).fill('2'), { timeout: 90_000 });

  // With no workers to train on, the results can only be the kept ones.
  const answer = await verdict.innerText();
  // A read waits for the writes before it.
  await page.evaluate(
    () =>
      new Promise((done) => {
        const opening = indexedDB.open('fedrela-lab');
        opening.onsuccess = () => {
          opening.result.transaction('checkpoints').objectStore('checkpoints').count().onsuccess = () =>
            done(0);
        };
      }),
  );
  await page.addInitScript(() => {
    Worker.prototype.postMessage = () => {};
  });
  await page.reload();
  await expect(verdict).toHaveText(answer);
});

test('the reproduction is marked as recorded, and a row opens its settings', async ({ page }) => {
  await open(page, 'view.page=paper');
  await expect(page.getByText('Recorded', { exact: true })).toBeVisible();
  const { cells } = JSON.parse(readFileSync('docs/reproduction/cifar-10.results.json', 'utf8'));
  const [before, after] = [null, 5].map((arm) =>
    mean(
      cells.filter(({ row, tau }) => row === 'FedLoGe' && tau === arm),
      ({ overall }) => overall,
    ).toFixed(1),
  );
  await expect(page.getByRole('row', { name: /^FedLoGe, CIFAR-10, τ = 5.*Open/ })).toContainText(
    `${before} → ${after}`,
  );
  await expectAccessible(page);

  await page.getByRole('link', { name: 'Open the settings: FedLoGe, CIFAR-10, τ = 5' }).click();
  await expect(page.getByLabel('Algorithm', { exact: true })).toHaveValue('fedloge');
  await expect(page).toHaveURL(/clients.count=40/);
  await expect(page.getByRole('alert').first()).toContainText('cifar-10-binary.tar.gz');
});

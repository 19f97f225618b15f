import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { mean } from 'd3-array';
import Papa from 'papaparse';
import { accuraciesInNode, expect, expectAccessible, open, tauSlider, test } from './app';

const overSeeds = (page) => page.getByRole('status', { name: 'Answer over seeds' });

test('Evidence chooses the τ that the command does, sets the slider, and saves a report', async ({
  page,
}) => {
  const file = test.info().outputPath('experiment.json');
  writeFileSync(file, JSON.stringify({ version: 2, data: { size: 400 }, training: { rounds: 20 } }));
  await open(page, 'version=2&data.size=400&training.rounds=20&relabel.tau=3&view.page=compare&view.seeds=1');
  const rows = page.getByRole('table', { name: /estimate and test result/ }).locator('tbody tr');
  let chosen = 0;
  for (const [goal, name] of [
    ['f1', /False alarms count too/],
    ['balanced', /Every class counts alike/],
  ] as const) {
    const answer = JSON.parse(
      String(execFileSync(process.execPath, ['dist/node/cli.js', 'choose', file, '--goal', goal, '--json'])),
    );
    await page.getByRole('radio', { name }).check();
    await expect(rows).toHaveText(
      answer.candidates.map(({ tau, estimate, test }) => `${tau}%${estimate.toFixed(1)}%${test.toFixed(1)}%`),
    );
    chosen = answer.chosen;
  }
  await expectAccessible(page);

  const headline = await page.getByRole('status', { name: 'Verdict' }).locator('p').first().innerText();
  expect(headline).toContain(`At τ = ${chosen}%`);
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Save the report' }).click();
  const report = readFileSync(await (await download).path(), 'utf8');
  await page.getByRole('button', { name: /^Set the slider/ }).click();
  await expect(overSeeds(page)).toContainText(`At τ = ${chosen}%`);
  await page.getByRole('navigation').getByText('Lab', { exact: true }).click();
  await expect(tauSlider(page)).toHaveAttribute('aria-valuetext', new RegExp(`^${chosen}\\b`));

  await page.goto('about:blank');
  await page.setContent(report);
  await expect(page.getByText(headline)).toBeVisible();
  await expectAccessible(page);
});

test("two tabs keep each other's results, and those that release 695b65a stored", async ({
  page,
  context,
}) => {
  const link = (size) => `version=2&data.size=${size}&training.rounds=20&view.page=compare&view.seeds=2`;
  const other = await context.newPage();
  await open(other, 'version=2&data.size=100&training.rounds=4');
  // Scores that no training gives show that these are the stored ones.
  const { cells } = JSON.parse(readFileSync('src/cli/fixtures/release-2/grid.json', 'utf8'));
  const stored = {
    version: 2,
    cells: cells.map((cell) => ({ ...cell, overall: cell.rule === 'none' ? 11 : 22 })),
  };
  await other.evaluate(
    (value) =>
      new Promise((done) => {
        const opening = indexedDB.open('fedrela-lab', 1);
        opening.onupgradeneeded = () =>
          ['files', 'checkpoints', 'drawings'].map((name) => opening.result.createObjectStore(name));
        opening.onsuccess = () => {
          const transaction = opening.result.transaction('checkpoints', 'readwrite');
          transaction.objectStore('checkpoints').put(value, 'comparison');
          transaction.oncomplete = () => done(0);
        };
      }),
    stored,
  );
  await Promise.all([open(page, link(200)), open(other, link(150))]);
  for (const tab of [page, other]) await expect(tab.getByRole('button', { name: 'Done' })).toBeVisible();
  await expect(overSeeds(page)).toContainText('from 11.0% to 22.0%');

  // With no workers to train on, the results can only be the kept ones.
  await context.addInitScript(() => {
    Worker.prototype.postMessage = () => {};
  });
  for (const tab of [page, other]) {
    const answer = await overSeeds(tab).textContent();
    await tab.reload();
    await expect(overSeeds(tab)).toHaveText(answer);
  }
});

test('Compare starts by itself, answers, stops, goes on and exports', async ({ page }) => {
  const settings = 'version=2&data.size=300&imbalance.kind=auto&imbalance.ratio=5&training.rounds=10';
  await open(page, `${settings}&view.page=compare&view.seeds=2&view.algorithms=fedavg,climb`);
  const verdict = overSeeds(page);
  const seeds = page.getByRole('table', { name: 'Comparison' }).locator('tbody td:last-child');
  await expect(verdict).toHaveText(/^At τ = 5% under FedAvg, .* over 2 seeds/, { timeout: 90_000 });
  await expect(page.getByRole('button', { name: 'Done' })).toBeVisible();
  await page.getByText('All the numbers').click();
  await expect(seeds).toHaveText(new Array(9 + 1).fill('2'));
  const plot = page.getByRole('table', { name: /Against its rivals/ });
  await expect(plot.getByRole('columnheader')).toHaveText(['Rare classes', 'Overall']);
  await expect(plot.locator('.seed')).toHaveCount((9 + 4) * 2 * 2);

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
  await page.getByLabel('Seeds', { exact: true }).selectOption('10');
  await expect(page.getByRole('button', { name: 'Run the rest' })).toBeFocused();
  await expect(verdict).toHaveText(/^So far/);
  await page.getByRole('button', { name: 'Run the rest' }).click();
  await expect(seeds).toHaveText(new Array(9 + 1).fill('10'), { timeout: 90_000 });
  await page.getByLabel('Seeds', { exact: true }).selectOption('2');
  await page.getByLabel('Oracle logit adjustment').check();
  await expect(seeds).toHaveText(new Array(10 + 2).fill('2'), { timeout: 90_000 });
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

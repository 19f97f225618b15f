import { randomLcg, randomNormal } from 'd3-random';
import Papa from 'papaparse';
import { expect, expectAccessible, labelsChanged, open, tauSlider, test } from './app';
import { button, cellsOf, cli, dialog, downloadBy, drop, HOSTILE, QUICK, readCsv, save } from './files';

const LABELS = Array.from({ length: 360 }, (_, row) => [0, 0, 1, 0, 0, 2, 0, 0, 1][row % 9]);

function outputsCsv(scale: 'probabilities' | 'logits'): string {
  const noise = randomNormal.source(randomLcg(0.7))();
  const rows = LABELS.map((label, row) => {
    const logits = HOSTILE.map((_, column) => noise() + (column === label ? 2 : 0));
    const total = logits.reduce((sum, logit) => sum + Math.exp(logit), 0);
    const values = scale === 'logits' ? logits : logits.map((logit) => Math.exp(logit) / total);
    return [['north', 'south'][row % 2], label, ...values.map((value) => value.toFixed(6))];
  });
  return Papa.unparse([['client', 'label', ...HOSTILE], ...rows]);
}

async function expectSameChanges(page, { clients }) {
  const asText = (label: number) => HOSTILE[label].replace(/^=/, "'=");
  const expected = clients
    .flatMap(({ client, rows, labels, rates }) =>
      rows.map((row, at) => ({
        row,
        client,
        from: LABELS[row],
        to: labels[at],
        rate: rates[at][labels[at]],
      })),
    )
    .filter(({ from, to }) => from !== to)
    .sort((a, b) => a.row - b.row);
  expect(expected.length).toBeGreaterThan(5);
  await expect(page.locator('.own-model')).toHaveAttribute('aria-busy', 'false');
  expect(await labelsChanged(page)).toBe(expected.length);
  const saved = readCsv(await downloadBy(button(page, 'Save as CSV')));
  expect(
    saved.map(({ row, client, label, new_label, from, to, rho }) => [
      Number(row),
      client,
      label,
      new_label,
      from,
      to,
      Number(rho),
    ]),
  ).toEqual(
    expected.map(({ row, client, from, to, rate }) => [
      row,
      client,
      // The file gives its labels as indices.
      String(from),
      String(to),
      asText(from),
      asText(to),
      expect.closeTo(rate, 12),
    ]),
  );
  const after = clients.flatMap(({ labels }) => labels);
  const counts = await cellsOf(page.getByRole('table', { name: 'Class counts' }));
  expect(counts.map((cells) => [cells[0], Number(cells[2]), Number(cells[3])])).toEqual(
    HOSTILE.map((name, label) => [
      name,
      ...[LABELS, after].map((all) => all.filter((one) => one === label).length),
    ]),
  );
  return expected;
}

test('posteriors dropped with an experiment file are re-labelled by its τ, not trained on', async ({
  page,
}) => {
  const path = save('outputs.csv', outputsCsv('probabilities'));
  await open(page, QUICK);
  await drop(page, save('experiment.json', JSON.stringify({ relabel: { tau: 12 } })), path);
  await expect(page.getByRole('heading', { name: 'outputs.csv' })).toContainText('360 rows, 3 classes');
  await expectSameChanges(page, cli('relabel', path, '--tau', '12'));
});

test('a posteriors file gives the numbers of the command line, also after a reload', async ({ page }) => {
  const path = save('outputs.csv', outputsCsv('probabilities'));
  await open(page, `${QUICK}&relabel.tau=9`);
  await drop(page, path);
  await expect(page.getByRole('heading', { name: 'outputs.csv' })).toContainText('360 rows, 3 classes');
  await expect(dialog(page)).toBeHidden();
  await tauSlider(page).press('ArrowRight');
  const result = cli('relabel', path, '--tau', '10');
  const [{ row, client }] = await expectSameChanges(page, result);

  await button(page, `Explain row ${row}`).click();
  const own = result.clients.find((one) => one.client === client);
  const shownZ = await page
    .getByRole('table', { name: `Path of Row ${row}` })
    .locator('[data-step="z"] td')
    .evaluateAll((cells) => cells.map((cell) => Number(cell.title)).sort());
  expect(shownZ).toEqual(own.z[own.rows.indexOf(row)].sort().map((z) => expect.closeTo(z, 12)));
  await page.getByRole('combobox', { name: 'Client' }).selectOption({ label: 'south (180 rows)' });
  await expect(page.getByRole('table', { name: /^Path of Row \d*[13579]$/ })).toBeVisible();
  await expect(page.locator('img[src="x"]')).toHaveCount(0);
  await expectAccessible(page, 'main');

  await page.locator('#own-variant').selectOption('authors');
  await page.getByLabel('Seed').fill('3');
  await page.getByLabel('Seed').press('Enter');
  const other = cli('relabel', path, '--tau', '10', '--variant', 'authors', '--seed', '3');
  await expectSameChanges(page, other);
  await page.reload();
  await expectSameChanges(page, other);
});

test('the page explains the format, asks for a missing file, and notices logits', async ({ page }) => {
  await open(
    page,
    `${QUICK}&relabel.tau=10&view.page=own-model&view.ownFile=logits.csv&view.ownHash=00000000`,
  );
  await expect(page.getByRole('alert')).toContainText('needs the file “logits.csv”');
  await expect(page.getByRole('main')).toContainText('client,label,cat,dog,fox');
  await expectAccessible(page, 'main');

  await drop(page, save('wrong.csv', 'label,cat,dog\ncat,0.9,0.1\ncat,0.8,0.2\ndog,0.9,0.9\n'));
  await expect(dialog(page).getByRole('alert')).toContainText('row 4: the probabilities sum to 1.8');
  await expect(button(page, 'Re-label these outputs')).toBeDisabled();

  const path = save('logits.csv', outputsCsv('logits'));
  await drop(page, path);
  await expect(page.getByRole('note')).toContainText('they look like logits, so softmax was applied');
  await expectSameChanges(page, cli('relabel', path, '--tau', '10'));

  await drop(page, save('q.txt', '0.9 0.1\n0.8 0.2\n0.3 0.7\n'), save('y.txt', '1\n1\n2\n'));
  await expect(page.getByRole('note')).toContainText('The labels count from 1');
});

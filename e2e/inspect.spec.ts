import { deviation, maxIndex, mean, mode, sum } from 'd3-array';
import { reallocate } from '../src/relabel/index';
import {
  accuracies,
  accuraciesInNode,
  editLink,
  expect,
  expectAccessible,
  labelsChanged,
  open,
  panel,
  settled,
  tauSlider,
  test,
} from './app';
import { crossCount, exported, posteriorsOf, readNpz } from './exported';
import { button, cellsOf, linkOf } from './files';

const NAMES = ['A', 'B', 'C', 'D'];

/** The explanation's unrounded numbers, as step → class → value. */
function shownPath(page) {
  return page.getByRole('table', { name: /^Path of/ }).evaluate((table) => {
    const classes = [...table.tHead.rows[0].cells].slice(1).map((cell) => cell.textContent.trim());
    const line = (row) =>
      Object.fromEntries(classes.map((name, at) => [name, Number(row.cells[at + 1].title)]));
    return Object.fromEntries([...table.tBodies[0].rows].map((row) => [row.dataset.step, line(row)]));
  });
}

/** A matrix on the page, in the order of the classes. */
async function shownMatrix(page, name) {
  const rows = await cellsOf(panel(page, name).getByRole('table'));
  const at = NAMES.map((label) => rows.findIndex(([head]) => head.trim() === label));
  const number = (text) => Number.parseFloat(text.replace('−', '-')) || 0;
  return at.map((row) => at.map((column) => number(rows[row][column + 1])));
}

test("a sample's explanation holds the re-allocator's numbers, from the exported model's posteriors", async ({
  page,
}) => {
  await open(page, 'version=2&view.round=30');
  const forkModel = await exported(page, 'Model (tfjs)');
  await editLink(page, '');
  await settled(page);
  const npz = readNpz(await exported(page, 'Partition and labels (.npz)'));
  const allPosteriors = await posteriorsOf(forkModel, npz.x);
  const isMoved = (at) => npz.label[at] !== npz.new_label[at];
  const busiest = mode(npz.client.filter((_, at) => isMoved(at)));
  const held = [...npz.client.keys()].filter((at) => npz.client[at] === busiest);
  const [posteriors, labels] = [allPosteriors, npz.label].map((list) => held.map((at) => list[at]));
  const { z, thresholds, weights, rates } = reallocate({ posteriors, labels, tau: 5 });

  const stayed = [...held.keys()].filter((row) => !isMoved(held[row]) && weights[labels[row]] === 0);
  const cases = [
    [held.findIndex(isMoved), 'won its draw'],
    [stayed.find((row) => Math.max(...rates[row]) === 0), 'Stopped by the threshold'],
    [stayed.find((row) => Math.max(...rates[row]) > 0), 'Stopped by the draw'],
  ];
  for (const [row, verdict] of cases) {
    await editLink(page, `version=2&view.sample=${npz.sample[held[row]]}`);
    await expect(panel(page, 'sample-card')).toContainText(`Sample no. ${npz.sample[held[row]]}`);
    await expect(panel(page, 'sample-card')).toContainText(verdict);
    const path = await shownPath(page);
    const peers = [...labels.keys()].filter((peer) => labels[peer] === labels[row]);
    for (const [target, name] of NAMES.entries()) {
      if (target === labels[row]) continue;
      const column = peers.map((peer) => posteriors[peer][target]);
      const expected = {
        posterior: posteriors[row][target],
        mean: mean(column),
        deviation: deviation(column),
        z: z[row][target],
        threshold: thresholds[target],
        squashed: Math.max(Math.tanh(z[row][target] - thresholds[target]), 0),
        weight: Math.max(weights[target] - weights[labels[row]], 0),
        rate: rates[row][target],
      };
      for (const [step, value] of Object.entries(expected))
        expect(path[step][name], `${step} toward ${name}`).toBeCloseTo(value, 3);
    }

    const draws = posteriors.map(() => NAMES.map((name) => path.draw[name] ?? 0.5));
    const labelAt = (tau) => reallocate({ posteriors, labels, tau, draws }).labels[row];
    expect(labelAt(5)).toBe(npz.new_label[held[row]]);
    const first = page.locator('[data-first-tau]');
    if ((await first.count()) === 0) expect(labelAt(100)).toBe(labels[row]);
    else {
      const tau = Number(await first.getAttribute('data-first-tau'));
      expect(labelAt(tau + 0.01)).not.toBe(labels[row]);
      expect(labelAt(tau - 0.01)).toBe(labels[row]);
    }
  }
  await expectAccessible(page);
});

test('a point, a heatmap row and a thumbnail each open their sample, and images have a true boundary', async ({
  page,
}) => {
  await open(page, 'view.reallocator=heatmaps');
  const heatmaps = await page.locator('.heatmaps').boundingBox();
  await page.mouse.click(heatmaps.x + heatmaps.width / 2, heatmaps.y + heatmaps.height / 2);
  await expect(panel(page, 'sample-card')).toContainText(/Sample no. \d+ (stays|goes from)/);
  await page.keyboard.press('Escape');
  await expect(panel(page, 'sample-card')).toBeHidden();

  const plane = await panel(page, 'boundary').locator('canvas').first().boundingBox();
  await page.mouse.click(plane.x + 0.3 * plane.width, plane.y + 0.3 * plane.height);
  await expect(panel(page, 'sample-card')).toContainText(/Sample no. \d+ (stays|goes from)/);

  // On images, the share right of the line is the class's accuracy; an older link names a pair of classes.
  const images = 'data.source=fashion-mnist&training.rounds=4&model.hidden=16';
  await editLink(page, `${images}&view.pair=0,6`);
  await settled(page);
  const { names: classes, baseline, fedrela } = await accuracies(page);
  for (const label of [6, 0]) {
    await expect(page.locator('[data-lane="own"]')).toContainText(
      `${classes[label]}: 200 test samples found ${baseline[label].toFixed(1)}% → ${fedrela[label].toFixed(1)}%`,
    );
    await page.getByLabel('Class shown').selectOption('0');
  }
  const moved = panel(page, 'boundary')
    .getByRole('button', { name: /re-labelled T-shirt/ })
    .first();
  expect(classes).toContain(await moved.innerText());

  await editLink(page, `${images}&view.page=inspect`);
  const gallery = page.getByRole('list', { name: 'Changed samples' }).getByRole('button');
  await expect(gallery.locator('canvas')).toHaveCount(30);
  const names = await gallery.evaluateAll((all) => all.map((entry) => entry.ariaLabel));
  const rates = names.map((name) => Number(name.split('ρ ')[1]));
  expect(rates).toEqual(rates.toSorted((a, b) => b - a));
  await gallery.nth(7).click();
  await expect(panel(page, 'sample')).toContainText(names[7].split(',')[0]);
  await expectAccessible(page);
});

test('the matrices and the table of clients agree with the exported labels and models', async ({ page }) => {
  await open(page, 'version=2&view.page=inspect&relabel.tau=20');
  const npz = readNpz(await exported(page, 'Partition and labels (.npz)'));
  const models = await exported(page, 'Model (tfjs)');
  const moved = [...npz.label.keys()].filter((at) => npz.label[at] !== npz.new_label[at]);
  const movesOf = (rows) =>
    crossCount(...[npz.label, npz.new_label].map((list) => rows.map((at) => list[at])), 4);
  expect(await shownMatrix(page, 'federation-moves')).toEqual(movesOf(moved));

  const size = (label) => npz.label.filter((other) => other === label).length;
  const isRare = (label) => size(label) < 100;
  const toRare = moved.filter((at) => isRare(npz.new_label[at])).length;
  const between = moved.filter((at) => !isRare(npz.new_label[at]) && !isRare(npz.label[at])).length;
  await expect(panel(page, 'federation-moves')).toContainText(
    `${toRare} to rare${between} between common${moved.length - toRare - between} from rare`,
  );

  const client = npz.client[moved[0]];
  await panel(page, 'client-moves').getByLabel('Client', { exact: true }).selectOption(String(client));
  const own = movesOf(moved.filter((at) => npz.client[at] === client));
  expect(await shownMatrix(page, 'client-moves')).toEqual(own);
  const [from, to] = [npz.label[moved[0]], npz.new_label[moved[0]]];
  await panel(page, 'client-moves')
    .getByRole('button', { name: new RegExp(`${NAMES[from]}\\b.*\\b${NAMES[to]}:`) })
    .click();
  await expect(panel(page, 'sample-list')).toContainText(`${own[from][to]} sample`);
  await expect(panel(page, 'boundary')).toContainText('after a turn alone');

  const posteriors = await Promise.all(['baseline/', ''].map((arm) => posteriorsOf(models, npz.x_test, arm)));
  const [before, after] = posteriors.map((rows) =>
    crossCount(
      npz.label_test,
      rows.map((q) => maxIndex(q)),
      4,
    ),
  );
  expect(await shownMatrix(page, 'confusion')).toEqual(after);
  expect(await shownMatrix(page, 'confusion-difference')).toEqual(
    after.map((row, at) => row.map((value, column) => value - before[at][column])),
  );
  await page.getByLabel('Model shown').selectOption('baseline');
  expect(await shownMatrix(page, 'confusion')).toEqual(before);

  await panel(page, 'ranking').getByLabel('Class shown').selectOption('3');
  const alarms = sum(after, (row) => row[3]) - after[3][3];
  await expect(panel(page, 'ranking')).toContainText(`${alarms} false alarms too`);
  const areas = posteriors.map((rows) => {
    const leads = rows.map((q) => q[3] / Math.max(...q.slice(0, 3)));
    const own = leads.filter((_, row) => npz.label_test[row] === 3);
    const above = (list, lead) => list.filter((other) => other >= lead).length;
    return 100 * mean(own, (lead) => above(own, lead) / above(leads, lead));
  });
  const written = (await panel(page, 'ranking').innerText()).match(/precision: ([\d.]+)% → ([\d.]+)%/);
  for (const [arm, area] of areas.entries()) expect(Math.abs(written[arm + 1] - area)).toBeLessThan(0.06);

  await button(panel(page, 'client-table'), 'Samples').click();
  const table = await cellsOf(page.getByRole('table', { name: 'Clients' }));
  const sizes = Array.from({ length: 10 }, (_, at) => npz.client.filter((other) => other === at).length);
  expect(table.map((row) => Number(row[1]))).toEqual(sizes.toSorted((a, b) => b - a));
  await expectAccessible(page);

  await editLink(page, 'version=2&view.page=inspect&relabel.tau=1');
  await expect(page.getByRole('cell', { name: 'too small' })).toHaveCount(
    sizes.filter((samples) => samples > 0 && samples < 100).length,
  );
});

test('a pinned τ stays while τ moves, and travels in the link', async ({ page }) => {
  await open(page);
  const changedAtFive = await labelsChanged(page);
  const atFive = await accuracies(page);
  await page.getByRole('button', { name: /^Pin/ }).click();
  await tauSlider(page).fill('20');
  await settled(page);
  const changed = await labelsChanged(page);
  await expect(panel(page, 'boundary')).toContainText('pinned τ = 5%');
  await expect.poll(() => linkOf(page).get('view.pin')).toBe('5');

  await open(page, 'version=2&relabel.tau=20&view.pin=5&view.page=inspect');
  await expect(page.locator('[aria-busy="false"] > [data-panel="pin"]')).toBeVisible();
  const rows = await cellsOf(page.getByRole('table', { name: 'Against the pin' }));
  const row = (name) =>
    rows
      .find(([head]) => head.startsWith(name))
      .slice(1, 3)
      .map(Number.parseFloat);
  const minority = ({ fedrela }) => (fedrela[1] + fedrela[3]) / 2;
  expect(row('Labels')).toEqual([changedAtFive, changed]);
  expect(Math.abs(row('Rare')[0] - minority(atFive))).toBeLessThan(0.11);
  expect(
    Math.abs(row('Rare')[1] - minority(accuraciesInNode({ version: 2, relabel: { tau: 20 } }))),
  ).toBeLessThan(0.11);
});

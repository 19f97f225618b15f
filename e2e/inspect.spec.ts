import { readFileSync } from 'node:fs';
import { deviation, maxIndex, mean, mode, range, sum } from 'd3-array';
import { reallocate } from '../src/relabel/index';
import {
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
import { button, cellsOf, downloadBy, linkOf, notices, readCsv, save } from './files';

const NAMES = ['A', 'B', 'C', 'D'];
const INSPECT = 'version=2&view.page=inspect';

const numberIn = (text) => Number.parseFloat(text.replace('−', '-')) || 0;
const question = (page) => page.locator('.inspect-answer h2');
const compareWith = (page, name) => button(page.getByRole('group', { name: 'Compare with' }), name);

/** The explanation's unrounded numbers, as step → class → value. */
function shownPath(page) {
  return page.getByRole('table', { name: /^Path of/ }).evaluate((table) => {
    const classes = [...table.tHead.rows[0].cells].slice(1).map((cell) => cell.textContent.trim());
    const line = (row) =>
      Object.fromEntries(classes.map((name, at) => [name, Number(row.cells[at + 1].title)]));
    return Object.fromEntries([...table.tBodies[0].rows].map((row) => [row.dataset.step, line(row)]));
  });
}

/** The matrix on the page, in the order of the classes. */
async function shownMatrix(page) {
  const rows = await cellsOf(panel(page, 'matrix').getByRole('table'));
  const at = NAMES.map((label) => rows.findIndex(([head]) => head.trim() === label));
  return at.map((row) => at.map((column) => numberIn(rows[row][column + 1])));
}

/** Each class's accuracy under the two arms that are compared. */
async function shownChanges(page) {
  await settled(page);
  const rows = await cellsOf(page.getByRole('table', { name: 'Change in accuracy' }));
  const column = (at) => NAMES.map((name) => numberIn(rows.find(([head]) => head.trim() === name)[at]));
  return { before: column(1), after: column(2) };
}

const inNode = (relabel, rest = {}) => accuraciesInNode({ version: 2, relabel, ...rest });
const saveLabels = (page) => downloadBy(button(page, 'Save the new labels'));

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
    await editLink(page, `${INSPECT}&view.sample=${npz.sample[held[row]]}`);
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

test('the loop: from a class that loses to the moves behind it, a veto, and its control', async ({
  page,
}) => {
  await open(page, `${INSPECT}&relabel.tau=20`);
  const free = inNode({ tau: 20 });
  expect(await shownChanges(page)).toEqual({ before: free.baseline, after: free.fedrela });
  const loser = maxIndex(range(4), (label) => free.baseline[label] - free.fedrela[label]);
  await expect(page.locator('.inspect-answer')).toContainText(new RegExp(`lass(es)? ${NAMES[loser]} \\(−`));

  // Both matrices, from the exported labels and models.
  const npz = readNpz(await exported(page, 'Partition and labels (.npz)'));
  const models = await exported(page, 'Model (tfjs)');
  const posteriors = await Promise.all(['baseline/', ''].map((arm) => posteriorsOf(models, npz.x_test, arm)));
  const [was, is] = posteriors.map((rows) => rows.map((q) => maxIndex(q)));
  const [before, after] = [was, is].map((predicted) => crossCount(npz.label_test, predicted, 4));
  const change = after.map((row, at) => row.map((count, column) => count - before[at][column]));
  expect(await shownMatrix(page)).toEqual(change);
  await page.getByLabel('What the cells count').selectOption('before');
  expect(await shownMatrix(page)).toEqual(before);
  await button(page, 'Moves').first().click();
  const moved = [...npz.label.keys()].filter((at) => npz.label[at] !== npz.new_label[at]);
  const moves = crossCount(...[npz.label, npz.new_label].map((list) => moved.map((at) => list[at])), 4);
  expect(await shownMatrix(page)).toEqual(moves);

  await button(page.getByRole('table', { name: 'Change in accuracy' }), 'D').click();
  await button(page, 'Ranking, or threshold?').click();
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
  await page.keyboard.press('Escape');

  await button(page, 'Mistakes').click();
  const taken = maxIndex(change[loser]);
  const [from, to] = [NAMES[loser], NAMES[taken]];
  await page.getByRole('button', { name: `class ${from} taken for class ${to}:` }).click();
  const broken = sum(
    npz.label_test,
    (label, row) => label === loser && was[row] === loser && is[row] === taken,
  );
  await expect(panel(page, 'samples')).toContainText(`${broken} broken`);
  await expect(panel(page, 'samples')).toContainText(
    `${moves[loser][taken]} moves from class ${from} to class ${to}`,
  );
  await expectAccessible(page);

  // The veto takes those labels away and no other, and the branch is the one that trains without them.
  const all = readCsv(await saveLabels(page));
  await button(page, `Forbid the moves from class ${from} to class ${to}`).click();
  await expect(question(page)).toContainText(`forbidding ${moves[loser][taken]} moves`);
  const kept = all.filter(({ label, new_label }) => label !== from || new_label !== to);
  expect(kept).toHaveLength(moved.length - moves[loser][taken]);
  expect(readCsv(await saveLabels(page))).toEqual(kept);
  const veto = `move:${loser}-${taken}`;
  const vetoed = inNode({ tau: 20, veto: [veto] }).fedrela;
  expect(await shownChanges(page)).toEqual({ before: free.fedrela, after: vetoed });
  expect(vetoed[loser]).toBeGreaterThan(free.fedrela[loser]);
  await expect.poll(() => linkOf(page).get('relabel.veto')).toBe(veto);

  await compareWith(page, 'Random vetoes').click();
  await expect(question(page)).toContainText(`${moves[loser][taken]} moves at random`);
  const control = await shownChanges(page);
  expect(control.after).toEqual(vetoed);
  expect(control.before).not.toEqual(free.fedrela);
  expect(control.before[loser]).toBeLessThan(vetoed[loser]);

  // A client, a kind and one sample are forbidden where they are shown.
  await button(page, 'Show all').click();
  const [{ client }] = kept;
  await button(page, `Forbid the moves on client ${client}`).click();
  await button(page, 'Forbid the moves between common classes').click();
  const left = kept.filter(
    (move) => move.client !== client && !/^[AC]{2}$/.test(move.label + move.new_label),
  );
  await editLink(page, `${new URL(page.url()).hash.slice(1)}&view.sample=${left[0].sample}`);
  await button(page, 'Forbid this move').click();
  await expect(page.getByRole('list', { name: 'Vetoes' }).getByRole('listitem')).toHaveCount(4);
  expect(readCsv(await saveLabels(page))).toEqual(left.slice(1));
  await settled(page);
  await expectAccessible(page);

  await button(page, `Remove the veto on moves on client ${client}`).click();
  await button(page, 'Allow all 3').click();
  expect(await shownChanges(page)).toEqual({ before: free.baseline, after: free.fedrela });
});

test('a pin keeps a whole treatment, and a typed rule is compared with it', async ({ page }) => {
  await open(page, `${INSPECT}&relabel.veto=move:0-1&remedy.name=fedlc`);
  const { after: pinned } = await shownChanges(page);
  await button(page, 'Pin this run').click();
  await expect.poll(() => linkOf(page).get('view.pin')).toContain('move:0-1');
  await open(page, `${INSPECT}&view.pin=${encodeURIComponent(linkOf(page).get('view.pin'))}`);
  await tauSlider(page).fill('20');
  const free = inNode({ tau: 20 }).fedrela;
  expect(await shownChanges(page)).toEqual({ before: pinned, after: free });

  const field = page.getByLabel('The chance that a sample moves');
  const builtIn = await labelsChanged(page);
  await field.fill('w * max(0, tanh(z - t))');
  await expect.poll(() => linkOf(page).get('relabel.rule')).toBe('formula');
  expect(await labelsChanged(page)).toBe(builtIn);
  const formula = '2 * (z > t) * w';
  await field.fill(formula);
  await field.press('Enter');
  const own = inNode({ tau: 20, rule: 'formula', formula }).fedrela;
  expect(await shownChanges(page)).toEqual({ before: pinned, after: own });
  await expect(panel(page, 'rule')).toContainText('outside 0 to 1');

  await field.fill('z * alert(1)');
  await expect(panel(page, 'rule').getByRole('alert')).toContainText('At character 5');
  await expect(panel(page, 'rule').locator('mark')).toHaveText('a');
  expect(linkOf(page).get('relabel.formula')).toBe(formula);
  await expectAccessible(page);
  await panel(page, 'rule')
    .getByRole('button', { name: /^FedReLa/ })
    .click();
  await expect(field).toHaveValue('max(tanh(z - t), 0) * w');
  expect((await shownChanges(page)).after).toEqual(free);

  // An older link pins a bare τ, and the Lab draws its boundary.
  await editLink(page, 'version=2&relabel.tau=20&view.pin=5&view.page=inspect&view.panel=boundary');
  await expect(panel(page, 'boundary')).toContainText('pinned: FedReLa, τ = 5');
});

test('saved labels train to the same result, and a file with an unknown sample is refused', async ({
  page,
}) => {
  await open(page, `${INSPECT}&relabel.tau=20`);
  const atTwenty = await shownChanges(page);
  const labels = await saveLabels(page);
  const posteriors = readCsv(await downloadBy(button(page, 'Save the posteriors')));
  const saved = new Set(posteriors.map(({ sample, client, label }) => `${sample} ${client} ${label}`));
  for (const { sample, client, label } of readCsv(labels))
    expect(saved).toContain(`${sample} ${client} ${label}`);
  expect(sum(NAMES, (name) => Number(posteriors[0][name]))).toBeCloseTo(1, 5);

  await tauSlider(page).fill('1');
  const sizes = range(10).map((at) => sum(posteriors, ({ client }) => client === String(at)));
  await expect(page.getByRole('cell', { name: 'too small' })).toHaveCount(
    sizes.filter((samples) => samples > 0 && samples < 100).length,
  );
  const input = page.locator('.label-files input');
  await input.setInputFiles(labels);
  await expect(question(page)).toContainText('your file');
  expect(await shownChanges(page)).toEqual(atTwenty);

  const lines = readFileSync(labels, 'utf8').split('\r\n');
  await input.setInputFiles(save('bad.csv', lines.with(3, '99999,0,A,B').join('\r\n')));
  await expect(notices(page)).toContainText(/row 4\b.*no sample .99999/i);
  expect(await shownChanges(page)).toEqual(atTwenty);
  await button(page, 'Go back to the run’s own labels').click();
  await expect(question(page)).toContainText('FedReLa');
  expect((await shownChanges(page)).after).not.toEqual(atTwenty.after);

  // As on the Lab, the verdict takes in the rivals once idle work has trained them.
  await expect(page.locator('.inspect-verdict')).toContainText('a simpler remedy does better');
});

test('images are shown as thumbnails, and older links open the nearest view', async ({ page }) => {
  const images = 'data.source=fashion-mnist&training.rounds=4&model.hidden=16&view.page=inspect';
  await open(page, `${images}&view.sort=-weight&view.panel=federation-moves`);
  const cell = page
    .getByRole('dialog')
    .getByRole('button', { name: /^From .*: \d\d+ moves/ })
    .first();
  const [, pair, count] = (await cell.getAttribute('aria-label')).match(/^From (.*): (\d+)/);
  await cell.click();
  await page.keyboard.press('Escape');
  await button(page, `More: Moves from ${pair}`).click();
  const gallery = page.getByRole('list', { name: `Moves from ${pair}` }).getByRole('button');
  await expect(gallery.locator('canvas')).toHaveCount(Number(count));
  const names = await gallery.evaluateAll((all) => all.map((entry) => entry.ariaLabel));
  const chances = names.map((name) => Number(name.split('chance ')[1]));
  expect(chances).toEqual(chances.toSorted((a, b) => b - a));
  await gallery.nth(7).click();
  await expect(panel(page, 'sample-card')).toContainText(names[7].split(',')[0]);

  const sizes = (await cellsOf(page.getByRole('table', { name: 'Clients' }))).map(([, size]) =>
    Number(size.replace(',', '')),
  );
  expect(sizes).toEqual(sizes.toSorted((a, b) => b - a));
  await expectAccessible(page);
});

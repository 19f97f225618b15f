import { readFileSync } from 'node:fs';
import { accuracies, editLink, expect, expectAccessible, open, panel, settled, test } from './app';
import { exported } from './exported';
import { button, cellsOf, cli, drop, expectSameAs, linkOf, QUICK, readCsv, save, train } from './files';

const FALSE_ALARMS = 'src/cli/fixtures/misleading/false-alarms';
const openEvidence = (page) => page.getByRole('button', { name: 'False alarms, and the rival' }).click();
const tenths = (value) => Math.round(10 * Number(value.toFixed(1)));
const gainsIn = (text) =>
  text
    .replaceAll('−', '-')
    .match(/[+-]?\d+\.\d/g)
    .map((gain) => tenths(Number(gain)));

test('settings that name no data apply to the table dropped with them, as on the command line', async ({
  page,
}) => {
  const [table, settings] = ['csv', 'json'].map((ending) => `${process.cwd()}/${FALSE_ALARMS}.${ending}`);
  await open(page, QUICK);
  await drop(page, table, settings);
  await expect(page.locator('.claim')).toContainText('too few test samples to tell');
  await settled(page);
  expect(linkOf(page).get('clients.count')).toBe('1');
  await expectSameAs(page, cli('run', settings, '--data', table));
});

test('version 1 settings suit the two classes of the images dropped with them', async ({ page }) => {
  const images = `${process.cwd()}/src/data/fixtures/field/images.npz`;
  const settings = save('settings.json', '{ "training": { "rounds": 4 }, "clients": { "count": 2 } }');
  await open(page, QUICK);
  await drop(page, images, settings);
  await expect(page.locator('.claim')).toContainText('2 clients train');
  await settled(page);
  await expectSameAs(page, cli('run', settings, '--data', images));
});

test('a gain on two test rows is not green, shows its false alarms, and can be checked three ways', async ({
  page,
}) => {
  await open(page, QUICK);
  await drop(page, `${process.cwd()}/${FALSE_ALARMS}.csv`);
  await train(page);
  const link = linkOf(page);
  const settings = { 'clients.count': 1, 'relabel.tau': 30, 'data.testShare': 0.5 };
  for (const [key, value] of Object.entries(settings)) link.set(key, String(value));
  await editLink(page, String(link));
  await settled(page);
  const inNode = (changes, ...flags) => {
    const experiment = {
      version: 2,
      ...JSON.parse(readFileSync(`${FALSE_ALARMS}.json`, 'utf8')),
      ...changes,
    };
    return cli(
      'run',
      save('experiment.json', JSON.stringify(experiment)),
      '--data',
      `${FALSE_ALARMS}.csv`,
      ...flags,
    );
  };

  await expect(page.locator('.claim')).toContainText('too few test samples to tell');
  const lines = readCsv(await exported(page, 'Metrics (CSV)'));
  await expect(page.locator('.per-class .gain')).toHaveCount(0);
  await openEvidence(page);
  await expect(panel(page, 'per-class')).toContainText(
    'False alarms rise from 0 to 6, precision falls from 100.0% to 25.0%',
  );
  await expect(panel(page, 'per-class')).toContainText('F1 falls from 66.7% to 40.0%');

  const [rare] = await cellsOf(page.getByRole('table', { name: 'Scores of each class' }));
  const line = lines.find(({ level, name }) => level === 'class' && name === 'rare');
  expect(line).toMatchObject({
    test_samples: '2',
    verdict: 'too-few',
    fedrela_false_alarms: '6',
    fedrela_f1: '40',
  });
  expect(gainsIn(line.shown)).toEqual(gainsIn(`${rare[2]} ${rare[3]}`));
  expect(gainsIn(rare[3]).slice(1)).toEqual(
    [line.gain_low, line.gain_high].map((end) => tenths(Number(end))),
  );
  expect(lines[0]).toMatchObject({ to_rare: '4', between_common: '0', from_rare: '0' });

  const rival = inNode({ relabel: { tau: 0 }, remedy: { name: 'balanced-softmax' } }).fedrela;
  await expect(page.locator('[data-rival]')).toContainText(`${rival.overall.toFixed(1)}% against`);
  await button(page, 'Cross-validate, to test every row').click();
  const folds = inNode({}, '--folds');
  await expect(page.locator('[data-folds]')).toContainText(
    `on 4 rows of the rare class: ${folds.baseline.rare.recall.toFixed(1)}% → ${folds.fedrela.rare.recall.toFixed(1)}%`,
  );
  await expectAccessible(page);
});

test("other seeds' gains are those seeds' own results, and leave the run on screen as it was", async ({
  page,
}) => {
  const scene = {
    version: 2,
    data: { size: 100 },
    imbalance: { ratio: 4 },
    clients: { count: 2 },
    training: { rounds: 6 },
  };
  await open(page, 'version=2&data.size=100&imbalance.ratio=4&clients.count=2&training.rounds=6');
  const shown = await accuracies(page);
  await openEvidence(page);
  const strip = page.locator('[data-seeds="4"]');
  await strip.waitFor({ timeout: 120_000 });
  const { baseline, fedrela } = cli('run', save('seed.json', JSON.stringify({ ...scene, seed: 3 })));
  expect(gainsIn(await strip.innerText())[2]).toBe(
    tenths(fedrela.rare.recall) - tenths(baseline.rare.recall),
  );

  await button(page, 'Use both').click();
  await settled(page);
  await expect(panel(page, 'per-class').locator('.legend')).toContainText('+ FedReLa');
  await button(page, 'Drop it').click();
  await settled(page);
  expect(await accuracies(page)).toEqual(shown);
});

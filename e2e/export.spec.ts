import { readFileSync } from 'node:fs';
import { accuracies, expect, labelsChanged, open, test } from './app';
import { confusionOf, exported, readNpz } from './exported';
import { downloadBy, drop, HOSTILE, plantsCsv, QUICK, readCsv, save, train } from './files';

async function pictureOf(page, name, kind) {
  await page.locator(`[data-panel="${name}"]`).getByRole('button', { name: 'Picture of this panel' }).click();
  return readFileSync(await downloadBy(page.getByRole('menuitem', { name: kind })));
}

test('the tables hold what the page shows', async ({ page }) => {
  await open(page);
  const shown = await accuracies(page);
  const metrics = readCsv(await exported(page, 'Metrics (CSV)'));
  const last = metrics.filter(({ round, level }) => round === '50' && level === 'class');
  for (const arm of ['baseline', 'fedrela'])
    expect(last.map((line) => Number(Number(line[arm]).toFixed(1)))).toEqual(shown[arm]);
  expect(new Set(metrics.map(({ round }) => round)).size).toBe(51);

  const changed = readCsv(await exported(page, 'Changed labels (CSV)'));
  const npz = readNpz(await exported(page, 'Partition and labels (.npz)'));
  const moves = npz.sample.flatMap((sample, at) =>
    npz.label[at] === npz.new_label[at]
      ? []
      : `${sample} ${shown.names[npz.label[at]]} ${shown.names[npz.new_label[at]]}`,
  );
  expect(moves).toHaveLength(await labelsChanged(page));
  expect(changed.map(({ sample, from, to }) => `${sample} ${from} ${to}`).sort()).toEqual(moves.sort());
});

for (const algorithm of ['fedavg', 'fedetf', 'fedloge']) {
  test(`tfjs loads ${algorithm}'s two models, and scores them as the page does`, async ({ page }) => {
    await open(page, `algorithm.name=${algorithm}`);
    const shown = await accuracies(page);
    const npz = readNpz(await exported(page, 'Partition and labels (.npz)'));
    const models = await exported(page, 'Model (tfjs)');
    for (const [arm, folder] of Object.entries({ baseline: 'baseline/', fedrela: '' })) {
      const confusion = await confusionOf(models, npz, 4, folder);
      expect(confusion.map((row, label) => Number(row[label].toFixed(1)))).toEqual(shown[arm]);
    }
  });
}

test('every panel saves as a PNG with ink on it', async ({ page }) => {
  await open(page);
  for (const name of ['boundary', 'reallocator', 'per-class', 'by-tau', 'by-round', 'clients']) {
    const png = await pictureOf(page, name, 'Picture (PNG)');
    const { width, coloured } = await page.evaluate(async (base64) => {
      const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${base64}`)).blob());
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, image.width, image.height);
      let coloured = 0;
      for (let at = 0; at < data.length; at += 4) if (Math.abs(data[at] - data[at + 2]) > 60) coloured++;
      return { width: image.width, coloured };
    }, png.toString('base64'));
    expect(width, name).toBeGreaterThan(600);
    expect(coloured, name).toBeGreaterThan(500);
  }
});

test("a chart saves as SVG in which a file's class names stay text", async ({ page }) => {
  await open(page, QUICK);
  await drop(page, save('plants.csv', plantsCsv(['<b>x</b>', '</text>&', HOSTILE[1]])));
  await train(page);
  const svg = String(await pictureOf(page, 'per-class', 'Drawing (SVG)'));
  const parsed = await page.evaluate((source) => {
    const drawing = new DOMParser().parseFromString(source, 'image/svg+xml');
    return {
      foreign: drawing.querySelectorAll('parsererror, b, script, foreignObject').length,
      texts: [...drawing.querySelectorAll('text')].map((text) => text.textContent),
    };
  }, svg);
  expect(parsed.foreign).toBe(0);
  expect(parsed.texts).toEqual(expect.arrayContaining(['<b>x</b>', '</text>&', '=1+1']));
});

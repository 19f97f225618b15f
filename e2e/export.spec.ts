import { readFileSync } from 'node:fs';
import { accuracies, expect, labelsChanged, open, test } from './app';
import { confusionOf, exported, readNpz } from './exported';
import { downloadBy, drop, HOSTILE, plantsCsv, QUICK, readCsv, save, train } from './files';

async function pictureOf(page, name, kind) {
  await page
    .locator(`[data-panel="${name}"]`)
    .getByRole('button', { name: 'Picture of this panel' })
    .press('Enter');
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

for (const link of ['remedy.name=shift', 'algorithm.name=fedetf', 'algorithm.name=fedloge']) {
  test(`tfjs loads the two models of ${link}, and scores them as the page does`, async ({ page }) => {
    await open(page, link);
    const shown = await accuracies(page);
    const npz = readNpz(await exported(page, 'Partition and labels (.npz)'));
    const models = await exported(page, 'Model (tfjs)');
    for (const [arm, folder] of Object.entries({ baseline: 'baseline/', fedrela: '' })) {
      const confusion = await confusionOf(models, npz, 4, folder);
      expect(confusion.map((row, label) => Number(row[label].toFixed(1)))).toEqual(shown[arm]);
    }
  });
}

/** An SVG file as a viewer reads it. */
function readSvg(page, file) {
  return page.evaluate((source) => {
    const drawing = new DOMParser().parseFromString(source, 'image/svg+xml');
    const all = (selector) => [...drawing.querySelectorAll(selector)];
    return {
      size: drawing.documentElement.getAttribute('viewBox'),
      paper: drawing.querySelector('svg > g > path').getAttribute('fill'),
      foreign: all('parsererror, b, script, foreignObject').length,
      images: all('image').length,
      texts: all('text').map((text) => text.textContent),
      about: all('title, desc').map((text) => text.textContent),
    };
  }, String(file));
}

test('a panel saves as a figure of one size, on white, with its axes and legend but no caption', async ({
  page,
}) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await open(page, 'version=2');
  const svgs = {};
  const expected = {
    boundary: /feature 1.*without FedReLa/,
    reallocator: /most alike.*z-score.*tanh.*Chance of a new label/,
    federation: /Server.*new label/,
  };
  for (const [name, words] of Object.entries(expected)) {
    const title = await page.locator(`[data-panel="${name}"] h2`).innerText();
    svgs[name] = await pictureOf(page, name, 'Drawing (SVG)');
    const svg = await readSvg(page, svgs[name]);
    expect(svg).toMatchObject({ size: '0 0 720 450', paper: 'rgb(255,255,255)', foreign: 0, images: 0 });
    expect(svg.about).toEqual([title, expect.stringContaining('τ = 5%')]);
    expect(svg.texts.join(' ')).toMatch(words);
    expect(svg.texts.join(' ')).not.toMatch(
      new RegExp(`${title}|seed 0|pass the threshold|share only a model`),
    );
  }
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await expect(page.getByRole('dialog')).toHaveCount(0);

  // A viewer's rendering of the drawing is the picture that the page paints, whatever the window.
  await page.setViewportSize({ width: 1920, height: 1080 });
  const png = await pictureOf(page, 'boundary', 'Picture (PNG)');
  const viewer = await page.context().newPage();
  const files = [
    `data:image/png;base64,${png.toString('base64')}`,
    `data:image/svg+xml;base64,${svgs.boundary.toString('base64')}`,
  ];
  const { width, coloured, differing } = await viewer.evaluate(async (sources) => {
    const images = sources.map((src) => Object.assign(new Image(), { src }));
    await Promise.all(images.map((image) => image.decode()));
    const [painted, drawn] = images.map((image) => {
      const context = new OffscreenCanvas(2160, 1350).getContext('2d');
      context.drawImage(image, 0, 0, 2160, 1350);
      return context.getImageData(0, 0, 2160, 1350).data;
    });
    let [coloured, differing] = [0, 0];
    for (let at = 0; at < drawn.length; at += 4) {
      if (Math.abs(drawn[at] - drawn[at + 2]) > 60) coloured++;
      if (Math.abs(drawn[at] - painted[at]) > 25) differing++;
    }
    return {
      width: images[0].width,
      coloured: (4 * coloured) / drawn.length,
      differing: (4 * differing) / drawn.length,
    };
  }, files);
  expect(width).toBe(2160);
  expect(coloured).toBeGreaterThan(0.03);
  expect(differing).toBeLessThan(0.01);
});

test("a chart saves as SVG in which a file's class names stay text", async ({ page }) => {
  await open(page, QUICK);
  await drop(page, save('plants.csv', plantsCsv(['<b>x</b>', '</text>&', HOSTILE[1]])));
  await train(page);
  const parsed = await readSvg(page, await pictureOf(page, 'per-class', 'Drawing (SVG)'));
  expect(parsed.foreign).toBe(0);
  expect(parsed.texts).toEqual(expect.arrayContaining(['<b>x</b>', '</text>&', '=1+1']));
});

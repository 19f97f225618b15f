/** The engines inside the built app: what it ships, what `auto` does, and a ResNet from the page to its export. */
import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { randomLcg } from 'd3-random';
import { idx } from '../src/data/files.testkit';
import { accuracies, engineStatus, expect, expectAccessible, open, openSettings, settled, test } from './app';
import { confusionOf, exported, readNpz } from './exported';
import { cli, drop, expectSameAs, linkOf, QUICK, save } from './files';

const ASSETS = new URL('../dist/app/assets/', import.meta.url);
const scriptsWithTfjs = () =>
  readdirSync(ASSETS)
    .filter((name) => name.endsWith('.js'))
    .map((name) => ({ name, text: readFileSync(new URL(name, ASSETS), 'utf8') }))
    .filter(({ text }) => text.includes('WEBGPU_CPU_FORWARD'));

test('tfjs is built once, with only the kernels in use', () => {
  const scripts = scriptsWithTfjs();
  expect(scripts).toHaveLength(1);
  expect(scripts[0].text.length).toBeLessThan(500_000);
});

test('auto leaves a small model alone, tries the GPU on a slow one, and remembers', async ({
  page,
  context,
}) => {
  await page.addInitScript(() => {
    if (!navigator.gpu) return;
    navigator.gpu.requestAdapter = async () => ({ info: { vendor: 'Test', isFallbackAdapter: false } });
    const { Worker } = globalThis;
    globalThis.workerNames = [];
    globalThis.Worker = class extends Worker {
      constructor(url, options) {
        super(url, options);
        globalThis.workerNames.push(options?.name);
      }
    };
  });
  // The pool's clocks run ten million times too fast, so any GPU beats the CPU. Only the timing gets to use it.
  const hurry = `if (self.name === 'clients') {
    let ticks = 0;
    performance.now = () => 1e7 * ticks++;
    navigator.gpu.requestAdapter = () => new Promise(() => {});
  }`;
  await context.route('**/clients.worker-*.js', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `${hurry}\n${await response.text()}` });
  });
  const [{ name: tfjs }] = scriptsWithTfjs();
  const requests = [];
  context.on('request', (request) => requests.push(request.url()));
  const hasTried = () => page.evaluate(() => globalThis.workerNames.includes('timing'));

  await open(page, 'version=2');
  await expect(engineStatus(page)).toContainText(/SIMD .* needs no GPU/);
  expect([await hasTried(), requests.some((url) => url.endsWith(tfjs))]).toEqual([false, false]);

  const timed = /WebGPU .* a round takes about .* on the CPU and .* on the GPU/;
  await page.goto('./#version=2&data.size=2000&training.epochs=100&training.rounds=2');
  await expect(engineStatus(page)).toContainText(timed, { timeout: 90_000 });
  expect([await hasTried(), requests.some((url) => url.endsWith(tfjs))]).toEqual([true, true]);

  await page.reload();
  await expect(engineStatus(page)).toContainText(timed);
  expect(await hasTried()).toBe(false);
});

test('the chip says why, and switches to the GPU, where τ = 0 is still the baseline', async ({ page }) => {
  const scene = 'data.size=60&clients.count=6&clients.participation=0.7&algorithm.name=moon&model.hidden=8';
  await open(page, `version=2&${scene}&training.rounds=3&training.batchSize=8&relabel.tau=0`);
  const onCpu = await accuracies(page);
  await page.getByRole('button', { name: 'Runs here, on the CPU' }).click();
  await expect(page.getByText(/on your CPU.* A model this small needs no GPU\./)).toBeVisible();
  await expectAccessible(page, '.engine');

  await page.getByRole('radio', { name: /^The GPU/ }).check();
  await expect(page.getByRole('button', { name: 'Runs here, on the GPU' })).toBeVisible();
  await settled(page);
  await expect(engineStatus(page)).toContainText('WebGPU');
  const onGpu = await accuracies(page);
  expect(onGpu.fedrela).toEqual(onGpu.baseline);
  expect(onGpu.baseline).toEqual(onCpu.baseline.map((value) => expect.closeTo(value, 0)));
});

test('the device benchmark fills a table for both engines, and can be stopped and copied', async ({
  page,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await open(page, QUICK);
  await openSettings(page, 'This device');
  await page.getByRole('button', { name: 'Benchmark this device' }).click();
  const smallest = page.getByLabel('Benchmark result').getByRole('row', { name: 'MLP 2-32-32-4' });
  await expect(smallest).not.toContainText('–', { timeout: 90_000 });
  await page.getByRole('button', { name: 'Stop the benchmark' }).click();
  await expectAccessible(page, '.device');
  await page.getByRole('button', { name: 'Copy result' }).click();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toMatch(
    /^\| Network \| CPU step.*\| MLP 2-32-32-4( \| [\d.]+( \(of \d+\))?){5} \| 20 \| 33 .*\n- GPU: /s,
  );
});

test('before the first round of a long run, the page says how long it will take', async ({ page }) => {
  await page.goto('./#version=2&engine=simd&data.source=fashion-mnist&model.kind=resnet&training.epochs=100');
  await expect(page.getByText(/^Training, [\d.]+ (min|h|days) left/)).toBeVisible({ timeout: 90_000 });
});

/** Three classes of noisy 9 × 9 images that differ a little in brightness. Returns their folder. */
function saveImages(prefix: string, count: number): string {
  const random = randomLcg(count);
  const labels = Array.from({ length: count }, (_, at) => at % 3);
  const pixels = labels.flatMap((label) => Array.from({ length: 81 }, () => 200 * random() + 25 * label));
  save(`set/${prefix}-images-idx3-ubyte`, idx([count, 9, 9], pixels));
  return dirname(save(`set/${prefix}-labels-idx1-ubyte`, idx([count], labels)));
}

test('a ResNet gives the numbers of the command line, and so does its export in tfjs', async ({ page }) => {
  const [folder] = [saveImages('train', 180), saveImages('t10k', 45)];
  const settings = {
    version: 2,
    data: { source: 'images' },
    imbalance: { kind: 'none' },
    clients: { count: 2 },
    model: { kind: 'resnet', depth: 18, width: 4 },
    training: { rounds: 6, batchSize: 16, augment: 'crop-flip' },
  };
  const experiment = save('experiment.json', JSON.stringify(settings));
  const result = cli('run', experiment, '--data', folder, '--workers', '1');

  await open(page, QUICK);
  await drop(page, experiment);
  await expect(page.getByText('need your own image set')).toBeVisible();
  await drop(page, folder);
  await expect.poll(() => linkOf(page).get('data.hash')).toBeTruthy();
  await settled(page);
  await expectSameAs(page, result);

  const npz = readNpz(await exported(page, 'Partition and labels (.npz)'));
  const scaled = { ...npz, x_test: npz.x_test.map((level) => level / 255) };
  const confusion = await confusionOf(await exported(page, 'Model (tfjs)'), scaled, 3);
  const { fedrela } = await accuracies(page);
  expect(confusion.map((row, label) => Number(row[label].toFixed(1)))).toEqual(fedrela);
  expect(fedrela.filter(Boolean).length).toBeGreaterThan(1);
});

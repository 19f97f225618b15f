import { once } from 'node:events';
import { readFileSync, truncateSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { randomLcg } from 'd3-random';
import { cifar10Files, fileOf, fixture, idx, png, tar } from '../src/data/files.testkit';
import { fingerprints } from '../src/data/fingerprint';
import { accuracies, expect, fromMenu, open, settled, test } from './app';
import { button, cli, dialog, drop, expectSameAs, linkOf, notices, QUICK, save } from './files';

/** Six classes of noisy 6 × 6 images, each with one bright row. */
function stripes(prefix: string, count: number) {
  const random = randomLcg(count);
  const labels = Array.from({ length: count }, (_, at) => at % 6);
  const pixels = labels.flatMap((label) =>
    Array.from({ length: 36 }, (_, at) => 180 * random() + (Math.floor(at / 6) === label ? 70 : 0)),
  );
  return [
    fileOf(`${prefix}-images-idx3-ubyte.gz`, gzipSync(idx([count, 6, 6], pixels))),
    fileOf(`${prefix}-labels-idx1-ubyte`, idx([count], labels)),
  ];
}

test('a folder of images gives the numbers of the command line, also after a reload', async ({ page }) => {
  const files = [...stripes('train', 600), ...stripes('t10k', 120)];
  for (const { name, bytes } of files) save(`set/raw/${name}`, bytes);
  const folder = dirname(save('set/notes.csv', 'not,data'));
  const settings = {
    engine: 'simd',
    data: { source: 'images' },
    clients: { count: 3 },
    training: { rounds: 12 },
  };
  const experiment = save('experiment.json', JSON.stringify(settings));
  const result = cli('run', experiment, '--data', folder, '--workers', '1');
  expect(result.fedrela.relabelled).toBeGreaterThan(0);

  await open(page, QUICK);
  await drop(page, experiment);
  await expect(notices(page)).toContainText('need your own image set');
  await drop(page, folder);
  await expect.poll(() => linkOf(page).get('data.hash')).toBe(fingerprints(files).named);
  await settled(page);
  await expectSameAs(page, result);
  await page.reload();
  await settled(page);
  await expectSameAs(page, result);

  await open(page, QUICK);
  await fromMenu(page, 'Open…');
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    button(page, 'Choose a folder…').click(),
  ]);
  await chooser.setFiles(folder);
  await expect.poll(() => linkOf(page).get('data.hash')).toBe(fingerprints(files).named);
});

test('folders of pictures give the numbers of the command line, and rows of pixels open as images', async ({
  page,
}) => {
  const random = randomLcg(0.3);
  const pixels = (label: number) =>
    Array.from({ length: 64 }, (_, at) => Math.floor(200 * random() + (at >> 5 === label ? 30 : 0)));
  for (let at = 0; at < 90; at++) {
    const label = Number(at % 4 === 0);
    const flat = pixels(label);
    save(
      `pets/${['cat', 'dog'][label]}/${at}.png`,
      png(Array.from({ length: 8 }, (_, row) => flat.slice(8 * row, 8 * row + 8))),
    );
  }
  const folder = dirname(dirname(save('pets/dog/photo.jpg', fixture('saved/progressive.jpg')[0].bytes)));
  const settings = {
    version: 2,
    engine: 'simd',
    data: { source: 'images', side: 6 },
    clients: { count: 2 },
    training: { rounds: 12 },
  };
  const experiment = save('experiment.json', JSON.stringify(settings));
  const result = cli('run', experiment, '--data', folder, '--workers', '1');

  await open(page, QUICK);
  await drop(page, experiment, folder);
  await expect(notices(page)).toContainText('No imbalance was added');
  await page.reload();
  await settled(page);
  await expectSameAs(page, result);

  await drop(
    page,
    save('digits.csv', Array.from({ length: 40 }, (_, at) => [at % 2, ...pixels(at % 2)]).join('\n')),
  );
  await button(page, 'Read as images').click();
  await expect(dialog(page).getByRole('img', { name: /Some of the images/ })).toBeVisible();
  await button(page, 'Train on these images').click();
  await expect
    .poll(() => ['source', 'file'].map((key) => linkOf(page).get(`data.${key}`)))
    .toEqual(['images', 'digits.csv']);
  await settled(page);
  expect((await accuracies(page)).names).toEqual(['0', '1']);
});

test('wrong, cut-off and oversized files are refused by cause, and reading can be stopped', async ({
  page,
}) => {
  await open(page, QUICK);
  const link = page.url();
  const archive = gzipSync(tar(cifar10Files()));
  const python = gzipSync(tar([fileOf('cifar-10-batches-py/data_batch_1', [0x80, 2, 125])]));
  const sparse = (name: string, size: number) => {
    const path = save(name, '');
    truncateSync(path, size);
    return path;
  };
  const refusals = [
    [
      save('cifar-10-binary.tar.gz', archive.subarray(0, -40)),
      'cifar-10-binary.tar.gz is cut off or damaged',
    ],
    [save('cifar-10-python.tar.gz', python), 'Use the binary version, cifar-10-binary.tar.gz'],
    [sparse('huge.tar', 501e6), 'huge.tar is larger than the limit of 500 MB'],
    [sparse('huge.csv', 201e6), 'huge.csv is larger than the limit of 200 MB'],
    [dirname(save('holiday/beach.jpg', 'x')), 'Found no table, images or arrays in holiday'],
  ];
  for (const [path, message] of refusals) {
    await drop(page, path);
    await expect(dialog(page).getByRole('alert')).toContainText(message);
  }

  // A worker whose script never arrives stands for a reading of any length.
  await page.route('**/reader.worker-*', () => {});
  await drop(page, save('whole/cifar-10-binary.tar.gz', archive));
  await button(dialog(page), 'Stop').click();
  await expect(button(page, 'Choose files…')).toBeVisible();
  await expect(dialog(page).getByRole('alert')).toBeHidden();
  expect(page.url()).toBe(link);
});

test('a download shows its progress, and can be tried again when it fails or is cut off', async ({
  page,
  errors,
}) => {
  const bytes = readFileSync('public/fashion-mnist/train-images.idx.bin');
  const half = bytes.subarray(0, bytes.length >> 1);
  const server = createServer((_, response) => {
    response
      .writeHead(200, { 'content-length': bytes.length, 'access-control-allow-origin': '*' })
      .write(half);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const faults = [
    (route) => route.fulfill({ status: 503 }),
    (route) => route.continue({ url: `http://127.0.0.1:${server.address().port}/` }),
    (route) => route.fulfill({ body: half }),
  ];
  await page.route('**/train-images.idx.bin', (route) => faults.shift()?.(route) ?? route.continue());

  try {
    await open(page, 'engine=simd&data.source=fashion-mnist&training.rounds=2&model.hidden=4');
    await expect(notices(page)).toContainText('could not be downloaded: the server answered 503');
    await button(page, 'Try again').click();
    const share = () => page.getByLabel('Loading Fashion-MNIST').evaluate((bar) => bar.value);
    // Half of the training images, and all of the test images.
    await expect.poll(share).toBeCloseTo(0.58, 1);
  } finally {
    server.close();
    server.closeAllConnections();
  }
  await expect(notices(page)).toContainText('the connection failed');
  await button(page, 'Try again').click();
  await expect(notices(page)).toContainText('it arrived cut off or damaged');
  await button(page, 'Try again').click();
  await settled(page);
  expect((await accuracies(page)).names).toContain('Sandal');
  expect(errors.splice(0).filter((error) => !error.startsWith('Failed to load resource'))).toEqual([]);
});

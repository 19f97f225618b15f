import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { accuracies, editLink, expect, expectAccessible, open, settled, test } from './app';
import { button } from './files';

const area = (page: Page) => page.getByRole('application', { name: 'Drawing area' });
const source = (page: Page) => page.getByRole('combobox', { name: 'Data', exact: true });

/** The samples of each class that training had, as the legend gives them. */
async function trained(page: Page) {
  await settled(page);
  const entries = await page.locator('.boundary-legend li:has(.class-name)').allTextContents();
  return entries.map((entry) => Number(entry.replace(/\D/g, '')));
}

/** Places as shares of the picture's width and height. */
async function onPage(page: Page, path: number[][]) {
  const { x, y, width, height } = await area(page).boundingBox();
  return path.map(([across, down]) => ({ x: x + across * width, y: y + down * height }));
}

async function drag(page: Page, ...path: number[][]) {
  const [first, ...rest] = await onPage(page, path);
  await page.mouse.move(first.x, first.y);
  await page.mouse.down();
  for (const { x, y } of rest) await page.mouse.move(x, y);
}

async function stroke(page: Page, ...path: number[][]) {
  await drag(page, ...path);
  await page.mouse.up();
  return trained(page);
}

const upright = (across: number) => [
  [across, 0.25],
  [across, 0.75],
];

const inkedPixels = (page: Page) =>
  page.locator('.easel > canvas').evaluate((canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((value, at) => at % 4 === 3 && value > 0).length;
  });

test('paints, erases, undoes and clears by mouse, and the drawing is never lost', async ({ page }) => {
  await open(page, 'data.source=drawing');
  await button(page, 'Paint class A').click();
  const box = await area(page).boundingBox();
  expect(await inkedPixels(page)).toBe(0);
  await drag(page, ...upright(0.25));
  expect(await inkedPixels(page)).toBeGreaterThan(500);
  await page.mouse.up();
  const [common] = await trained(page);
  expect(common).toBeGreaterThan(100);
  await expect(page.getByText('Now pick a second class')).toBeVisible();

  await button(page, 'Paint class B').click();
  const both = await stroke(page, ...upright(0.75));
  expect(both[0]).toBe(common);
  await expect(page.getByText(/Tested on 1,000 fresh samples a class/)).toBeVisible();
  // Two strokes that lie a dozen deviations apart are told apart by any trained network.
  const result = await accuracies(page);
  expect(Math.min(...result.baseline)).toBeGreaterThan(95);
  expect(await area(page).boundingBox()).toEqual(box);
  await expectAccessible(page);

  await button(page, 'Erase').click();
  const erased = await stroke(page, ...upright(0.75));
  expect(erased[0]).toBe(common);
  expect(erased[1]).toBeLessThan(both[1] / 2);
  await page.keyboard.press('Control+z');
  expect(await trained(page)).toEqual(both);
  await button(page, 'Clear').click();
  expect(await trained(page)).toEqual([0, 0]);
  await button(page, 'Undo').click();
  expect(await trained(page)).toEqual(both);

  await expect.poll(() => page.url()).toContain(`data.points=1.${both[0] + both[1]}.`);
  await page.reload();
  await settled(page);
  expect(await accuracies(page)).toEqual(result);

  await open(page, 'data.source=drawing&data.points=1.2.QgA.wgA');
  await open(page, 'data.source=moons');
  await source(page).selectOption('drawing');
  expect(await trained(page)).toEqual(both);
});

test('starts from the scene, paints by keyboard, and gives the same numbers on the command line', async ({
  page,
}, info) => {
  await open(page);
  const scene = await accuracies(page);
  await button(page, 'Draw').click();
  await area(page).focus();
  expect(await trained(page)).toEqual([1000, 50, 1000, 50]);
  expect(await accuracies(page)).toEqual(scene);
  await page.keyboard.press('2');
  await page.keyboard.down('Space');
  await page.keyboard.press('ArrowUp');
  await page.keyboard.up('Space');
  const counts = await trained(page);
  expect(counts[1]).toBeGreaterThan(60);
  expect(counts.toSpliced(1, 1)).toEqual([1000, 1000, 50]);

  await expect.poll(() => page.url()).toContain(`data.points=1.${2050 + counts[1]}.`);
  const points = new URLSearchParams(new URL(page.url()).hash).get('data.points');
  const file = info.outputPath('drawing.json');
  writeFileSync(
    file,
    JSON.stringify({
      version: 2,
      data: { source: 'drawing', points },
      // The scene's own, which a drawing from scratch does not have.
      clients: { count: 10, alpha: 0.3 },
      model: { hidden: [16, 16] },
      training: { epochs: 1, batchSize: 32 },
    }),
  );
  const result = JSON.parse(
    String(execFileSync(process.execPath, ['dist/node/cli.js', 'run', file, '--json'])),
  );
  const { baseline, fedrela } = await accuracies(page);
  expect(result.trainCounts).toEqual(counts);
  expect(result.baseline.perClass).toEqual(baseline);
  expect(result.fedrela.perClass).toEqual(fedrela);

  await button(page, 'Undo').click();
  await expect(source(page)).toHaveValue('blobs');
  await settled(page);
  expect(await accuracies(page)).toEqual(scene);
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test('a finger and a pen paint, and do not scroll the page', async ({ page, context }) => {
    await open(page, 'data.source=drawing');
    const input = await context.newCDPSession(page);
    const path = await onPage(
      page,
      [0.7, 0.6, 0.5, 0.4, 0.3].map((down) => [0.3, down]),
    );
    for (const [at, point] of path.entries())
      await input.send('Input.dispatchTouchEvent', {
        type: at ? 'touchMove' : 'touchStart',
        touchPoints: [point],
      });
    await input.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await expect.poll(async () => (await trained(page))[0]).toBeGreaterThan(80);
    expect(await page.evaluate(() => scrollY)).toBe(0);

    await button(page, 'Paint class B').tap();
    const [from, to] = await onPage(page, upright(0.7));
    const pen = { pointerType: 'pen', button: 'left', buttons: 1, clickCount: 1, force: 0.5 };
    await input.send('Input.dispatchMouseEvent', { type: 'mousePressed', ...from, ...pen });
    await input.send('Input.dispatchMouseEvent', { type: 'mouseMoved', ...to, ...pen });
    await input.send('Input.dispatchMouseEvent', { type: 'mouseReleased', ...to, ...pen, buttons: 0 });
    await expect.poll(async () => (await trained(page))[1]).toBeGreaterThan(80);
  });
});

test('a drawing too large for the link survives a reload, and both ends are told', async ({ page }) => {
  const short = 'data.source=drawing&training.rounds=2';
  await open(page, `${short}&view.draw=on&data.points=1.4001.${'QgA'.repeat(4000)}.wgA`);
  await button(page, 'Paint class B').click();
  const counts = await stroke(page, [0.7, 0.5]);
  expect(counts[1]).toBeGreaterThan(1);
  await expect.poll(() => page.url()).not.toContain('data.points');
  await page.reload();
  expect(await trained(page)).toEqual(counts);
  await button(page, 'Share').click();
  await expect(page.getByRole('dialog')).toContainText('more than 4,000 dots and is not in this link');
  const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();

  await page.evaluate(() => localStorage.clear());
  await open(page, new URL(link).hash.slice(1));
  await expect(page.getByRole('alert')).toContainText('ask the sender for the experiment file');
  await editLink(page, `${short}&data.points=1.3.QgAwgA`);
  await expect(page.getByRole('alert')).toContainText('The drawing in data.points is cut off');
  await expect(area(page)).toBeVisible();
});

test('switches a client off, and on again', async ({ page }) => {
  await open(page);
  const before = await accuracies(page);
  const held = await page.getByRole('radio', { name: /^Client 3,/ }).getAttribute('aria-label');
  await page.getByRole('radio', { name: /^Client 3,/ }).click();
  await button(page, 'Switch client 3 off').click();
  const left = (await trained(page)).reduce((a, b) => a + b);
  expect(left).toBe(2100 - Number(/(\d+) samples/.exec(held)[1]));
  expect(await accuracies(page)).not.toEqual(before);
  await button(page, 'Switch client 3 on').click();
  await settled(page);
  expect(await accuracies(page)).toEqual(before);
});

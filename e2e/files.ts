/** Files as a user brings them, and the command line to hold the page against. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Locator, Page } from '@playwright/test';
import { randomLcg, randomNormal } from 'd3-random';
import Papa from 'papaparse';
import { accuracies, expect, labelsChanged, settled, test } from './app';

/** A scene that is over at once, for tests of something else. */
export const QUICK = 'engine=simd&data.size=50&training.rounds=2';

export const HOSTILE = ['<img src=x onerror=alert(1)>', '=1+1', 'plain "quoted", too'];

export const dialog = (page: Page) => page.getByRole('dialog');
export const notices = (page: Page) => page.getByRole('region', { name: 'Notices' });
export const button = (within: Page | Locator, name: string) =>
  within.getByRole('button', { name, exact: true });
export const linkOf = (page: Page) => new URLSearchParams(new URL(page.url()).hash.slice(1));

export function save(name: string, content: string | Uint8Array): string {
  const path = test.info().outputPath(name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

/** A real drag from outside the browser, so folders work too. */
export async function drop(page: Page, ...files: string[]) {
  const session = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await session.send('Input.dispatchDragEvent', {
      type,
      x: 200,
      y: 300,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  }
  await session.detach();
}

export async function train(page: Page) {
  await button(page, 'Train on this table').click();
  await expect(dialog(page)).toBeHidden();
  await settled(page);
}

/** 120, 40 and 20 rows of three overlapping classes. */
export function plantsCsv(classes = ['fern', 'moss', 'reed'], seed = 1): string {
  const noise = randomNormal.source(randomLcg(seed))();
  const rows = Array.from({ length: 180 }, (_, row) => {
    const label = [0, 0, 1, 0, 0, 2, 0, 0, 1][row % 9];
    const [height, width] = [label + noise(), (label % 2) + noise()].map((value) => value.toFixed(3));
    return [row + 1, height, width, ['north', 'south'][row % 2], row % 7, classes[label]];
  });
  return Papa.unparse([['id', 'height', 'width', 'site', 'soil', 'class'], ...rows]);
}

export function cli(...args: string[]) {
  const output = execFileSync(process.execPath, ['dist/node/cli.js', ...args, '--json'], { stdio: 'pipe' });
  return JSON.parse(output.toString());
}

export async function expectSameAs(page: Page, result) {
  const shown = await accuracies(page);
  expect(shown.names).toEqual(result.classes);
  for (const arm of ['baseline', 'fedrela']) {
    expect(shown[arm]).toEqual(result[arm].perClass.map((value) => Number(value.toFixed(1))));
  }
  expect(await labelsChanged(page)).toBe(result.fedrela.relabelled);
}

export async function downloadBy(control: Locator): Promise<string> {
  const [download] = await Promise.all([control.page().waitForEvent('download'), control.click()]);
  const path = test.info().outputPath(download.suggestedFilename());
  await download.saveAs(path);
  return path;
}

export function readCsv(path: string): Record<string, string>[] {
  return Papa.parse(readFileSync(path, 'utf8'), { header: true, skipEmptyLines: true }).data;
}

export function cellsOf(table: Locator): Promise<string[][]> {
  return table
    .locator('tbody tr')
    .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent)));
}

/** The page as a user meets it: by roles and names. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { test as base, expect, type Page } from '@playwright/test';

export { expect };

export const test = base.extend<{
  errors: string[];
  idleWork: 'on' | `off, ${string}`;
  visibility: undefined;
}>({
  // As for users, unless a test says why not. Idle work rests in a hidden tab, so that is how it is turned off.
  idleWork: ['on', { option: true }],
  visibility: [
    async ({ context, idleWork }, use) => {
      await context.addInitScript((isShown) => {
        Object.defineProperty(document, 'hidden', { get: () => !(window.isShown ?? isShown) });
      }, idleWork === 'on');
      await use(undefined);
    },
    { auto: true },
  ],
  // Any error that reaches the console fails the test, unless the test takes it off the list.
  errors: [
    async ({ page }, use) => {
      const errors: string[] = [];
      page.on('pageerror', (error) => errors.push(error.message));
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
      await use(errors);
      expect(errors).toEqual([]);
    },
    { auto: true },
  ],
});

export const panel = (page: Page, name: string) => page.locator(`[data-panel="${name}"]`);

export async function settled(page: Page, timeout = 150_000) {
  await page.locator('main[aria-busy="false"]').waitFor({ timeout });
}

/** A fresh load of a link. */
export async function open(page: Page, fragment = '') {
  await page.goto('about:blank');
  await page.goto(`./#${fragment}`);
  await settled(page);
}

/** Starts or rests the open page's idle work: other values of τ, rivals and other seeds. */
export function allowIdleWork(page: Page, isAllowed = true) {
  return page.evaluate((isShown) => {
    window.isShown = isShown;
    document.dispatchEvent(new Event('visibilitychange'));
  }, isAllowed);
}

/** Edits the link in the address bar, with no reload. */
export async function editLink(page: Page, fragment: string) {
  await page.evaluate(
    (hash) =>
      new Promise((done) => {
        addEventListener('hashchange', () => setTimeout(done), { once: true });
        location.hash = hash;
      }),
    fragment,
  );
}

/** Presses an item of the header's ⋯ menu. */
export async function fromMenu(page: Page, name: string | RegExp) {
  await page.getByRole('button', { name: 'More', exact: true }).click();
  await page.locator('#more').getByRole('button', { name }).click();
}

export async function openSettings(page: Page, group: string) {
  const tray = page.getByRole('complementary', { name: 'Settings' });
  if (!(await tray.isVisible())) await fromMenu(page, 'Settings');
  await tray.getByRole('button', { name: group, exact: true }).click();
  return tray;
}

export const tauSlider = (page: Page) => page.getByRole('slider', { name: /τ/ });
export const engineStatus = (page: Page) => page.getByRole('status', { name: 'Engine' });

export async function accuracies(page: Page) {
  const rows = await page
    .getByRole('table', { name: 'Per-class accuracy' })
    .locator('tbody tr')
    .evaluateAll((found) => found.map((row) => [...row.children].map((cell) => cell.textContent)));
  return {
    names: rows.map((row) => row[0]),
    baseline: rows.map((row) => Number.parseFloat(row[1])),
    fedrela: rows.map((row) => Number.parseFloat(row[2])),
  };
}

export async function labelsChanged(page: Page) {
  return Number((await page.locator('[data-figure="changed"] b').innerText()).replaceAll(',', ''));
}

const resultsInNode = new Map();

/**
 * What `fedrela-lab run` gives for an experiment, in the shape and precision of `accuracies`. Like a link, one
 * without a version is version 1: a bare address takes the newest.
 */
export function accuraciesInNode(experiment: object) {
  const text = JSON.stringify(experiment);
  if (!resultsInNode.has(text)) {
    const file = test.info().outputPath('experiment.json');
    writeFileSync(file, text);
    resultsInNode.set(text, execFileSync(process.execPath, ['dist/node/cli.js', 'run', file, '--json']));
  }
  const result = JSON.parse(String(resultsInNode.get(text)));
  const shown = ({ perClass }) => perClass.map((value) => Number(value.toFixed(1)));
  return { names: result.classes, baseline: shown(result.baseline), fedrela: shown(result.fedrela) };
}

/** axe finds no violation of WCAG 2.1 AA in the page as it stands. */
export async function expectAccessible(page: Page, within = 'html') {
  const { violations } = await new AxeBuilder({ page })
    .include(within)
    .withTags(['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'])
    .analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target)}`)).toEqual([]);
}

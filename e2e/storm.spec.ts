import { ALGORITHM_NAMES } from '../src/algorithms/registry';
import { SCENE_NAMES } from '../src/data/scenes';
import { randomStream } from '../src/math/random';
import { accuracies, expect, labelsChanged, open, settled, tauSlider, test } from './app';

const ACTIONS = 300;

test('a storm of random actions ends with the numbers of its final link, and leaks no worker', async ({
  page,
}) => {
  test.setTimeout(400_000);
  await open(page, 'seed=1');
  const workers = page.workers().length;
  const random = randomStream(8, 'display');
  const pick = (list) => list[Math.floor(random() * list.length)];
  // Dispatched and not clicked, so that no action waits for the page to hold still.
  const press = (name) => () => page.getByRole('button', { name }).dispatchEvent('click');
  const travel = (way) => () =>
    page.evaluate((to) => navigation[`canGo${to}`] && void history[to.toLowerCase()](), way);
  const moveTau = () => tauSlider(page).fill(String(Math.round(random() * 500) / 10));
  const actions = [
    moveTau,
    moveTau,
    () => tauSlider(page).press(pick(['ArrowLeft', 'ArrowRight'])),
    () => page.getByLabel('Data', { exact: true }).selectOption(pick(SCENE_NAMES)),
    () => page.getByLabel('Algorithm', { exact: true }).selectOption(pick(ALGORITHM_NAMES)),
    press(/^(Play|Pause)$/),
    press('Reset to round 0'),
    press('Step one round'),
    travel('Back'),
    travel('Forward'),
    () => page.waitForTimeout(random() * 300),
  ];
  for (let count = 0; count < ACTIONS; count++) await pick(actions)();

  // The last round shows the most, and scrubbing there also ends any playing.
  await page.waitForTimeout(500);
  await page.getByRole('slider', { name: 'Round' }).fill('1');
  await settled(page);
  await page.getByRole('slider', { name: 'Round' }).press('End');
  await settled(page);
  await expect(page).not.toHaveURL(/view.round/);
  const afterStorm = [await accuracies(page), await labelsChanged(page)];
  await expect(page.getByRole('alert')).toHaveCount(0);
  await expect.poll(() => page.workers().length).toBe(workers);

  await open(page, new URL(page.url()).hash.slice(1));
  expect([await accuracies(page), await labelsChanged(page)]).toEqual(afterStorm);
});

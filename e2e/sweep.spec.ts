import { accuracies, accuraciesInNode, allowIdleWork, expect, open, tauSlider, test } from './app';

const SMALL = { data: { size: 200 }, training: { rounds: 12 }, relabel: { round: 8 } };

test.use({ idleWork: 'off, until the test shows the tab' });

test('a hidden tab prepares no τ; a visible one has each result ready before the next paint', async ({
  page,
}) => {
  await page.addInitScript(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (message, ...rest) {
      if (message.path?.[0] === 'train') window.trainings = (window.trainings ?? 0) + 1;
      postMessage.call(this, message, ...rest);
    };
  });
  await open(
    page,
    'version=2&engine=simd&data.size=200&training.rounds=12&relabel.round=8&view.panel=by-tau',
  );
  const trainings = () => page.evaluate(() => window.trainings);
  const atRest = await trainings();
  await page.waitForTimeout(1000);
  expect(await trainings()).toBe(atRest);

  await allowIdleWork(page);
  await expect(page.getByText('501 so far')).toBeVisible({ timeout: 120_000 });
  await page.keyboard.press('Escape');

  const busyAtPaint = await tauSlider(page).evaluate(async (slider) => {
    const states = [];
    for (const tau of [0.3, 49.9, 23.7]) {
      requestAnimationFrame(() => {
        Reflect.set(HTMLInputElement.prototype, 'value', tau, slider);
        slider.dispatchEvent(new Event('input', { bubbles: true }));
      });
      await new Promise(requestAnimationFrame);
      states.push(`${slider.value} ${document.querySelector('main').ariaBusy}`);
    }
    return states;
  });
  expect(busyAtPaint).toEqual(['0.3 false', '49.9 false', '23.7 false']);
  expect(await accuracies(page)).toEqual(
    accuraciesInNode({ version: 2, ...SMALL, relabel: { round: 8, tau: 23.7 } }),
  );
});

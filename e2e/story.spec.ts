/** The story and the lessons, on real runs. */
import {
  accuracies,
  allowIdleWork,
  editLink,
  expect,
  expectAccessible,
  open,
  settled,
  tauSlider,
  test,
} from './app';

const story = (page) => page.getByRole('article', { name: 'Story' });
const button = (page, name) => story(page).getByRole('button', { name, exact: true });
const title = (page) => story(page).getByRole('heading', { level: 2 });
const words = (page) => story(page).locator('.story-text');
const task = (page) => story(page).locator('.story-task');
const card = (page, name) => story(page).getByRole('figure').filter({ hasText: name });
const overflow = (page) =>
  page.evaluate(() => [
    document.documentElement.scrollWidth - innerWidth,
    document.documentElement.scrollHeight - innerHeight,
  ]);
const meanOf = (scores, labels) => labels.reduce((total, label) => total + scores[label], 0) / labels.length;
const figuresIn = async (part) => (await part.innerText()).match(/[\d.]+(?=%)/g).map(Number);

async function arrive(page, step) {
  await expect(story(page)).toContainText(`Step ${step} of 12`);
  await expect(task(page)).toBeVisible();
  // That step draws the curve against τ, which is idle work.
  await allowIdleWork(page, step === 11);
  await settled(page);
}

const press = (name) => (page) => button(page, name).click();
const raiseTau = (page) => tauSlider(page).press('ArrowRight');

/** For each step: what it says, the thing to do, and what it then notices. */
const STEPS = [
  [/10 hospitals.*100 of 2,100 patients/, press('Pool the records'), /No hospital ever gets this view/],
  [/called a client.*Trained alone/, press('Another client'), /Alone, client.\d gets/],
  [/server.*388 numbers.*round.*no sample or label ever is/, press('Play a round'), /That was round.3/],
  [
    /outvotes/,
    async (page) => {
      const picture = story(page).getByRole('application');
      const { width } = await picture.boundingBox();
      await picture.click({ position: { x: width / 2, y: 40 } });
    },
    /Here class B wins/,
  ],
  [/20 flips at random/, (page) => story(page).getByRole('application').press('Space'), /With your 1 flip/],
  [/the marked one, at the border of/, press('Mark a typical sample'), /chance of class . at 0\.0/],
  [/looks far more like/, press('Slide to Q'), /the order never changes/],
  [/τ.=.5% lets \d+ of/, raiseTau, /the clients change \d+ labels/],
  [/takes the false label/, press('Another client'), /no one had to tell it/],
  [/crossing moves toward class [AC]/, raiseTau, /now lie on their own side/],
  [/balanced softmax/, raiseTau, /overall accuracy rises/],
];

test('each step fits a laptop, says its piece, and notices what the reader does', async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 650 });
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await page.clock.install();
  await open(page);
  await page.getByRole('button', { name: 'Story', exact: true }).click();
  for (const [at, [said, act, noticed]] of STEPS.entries()) {
    await arrive(page, at + 1);
    await expect(words(page)).toContainText(said);
    await expect(task(page)).toContainText('Try it.');
    await act(page);
    // The slow round of step 3 would otherwise take its nine seconds.
    await expect
      .poll(() => page.clock.fastForward(2500).then(() => task(page).textContent()), { intervals: [30] })
      .toMatch(noticed);
    expect(await overflow(page)).toEqual([0, 0]);
    await button(page, 'Next').click();
  }
  await arrive(page, 12);
  await expect(button(page, 'Next')).toBeFocused();
  await expectAccessible(page);

  await page.goBack();
  await arrive(page, 11);
  const { baseline, fedrela } = await accuracies(page);
  const [tau, ...ends] = await figuresIn(words(page));
  const expected = [
    [1, 3],
    [0, 2],
  ].flatMap((labels) => [baseline, fedrela].map((arm) => meanOf(arm, labels)));
  expect(tau).toBe(8);
  for (const [at, score] of expected.entries()) expect(Math.abs(ends[at] - score)).toBeLessThan(0.06);
  await page.goBack();
  await arrive(page, 10);
  await button(page, 'Back').click();
  await arrive(page, 9);
});

test('flips at the border retrain the federation and beat chance, by keyboard, and the link keeps them', async ({
  page,
}) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await open(page, 'version=2&view.page=story&view.step=5');
  await arrive(page, 5);
  await story(page).getByRole('application').focus();
  // From the middle to the edge of class B, and one flip more than is allowed.
  for (const key of ['Shift+ArrowUp', 'Shift+ArrowUp', 'Shift+ArrowRight', ...Array(21).fill('Space')])
    await page.keyboard.press(key);
  await expect(card(page, 'Yours')).toContainText('20 of 20');
  await expect(task(page)).toContainText(/With your 20 flips.* better than chance/);
  const own = await figuresIn(card(page, 'Yours'));
  expect(own[1]).toBeGreaterThan((await figuresIn(card(page, 'At random')))[1]);
  await expectAccessible(page);

  await expect(page).toHaveURL(/view\.flips=(\d+%2C){19}\d+/);
  await page.reload();
  await expect(task(page)).toContainText('With your 20 flips');
  expect(await figuresIn(card(page, 'Yours'))).toEqual(own);
  await button(page, 'Start again').click();
  await expect.poll(() => figuresIn(card(page, 'Yours'))).toEqual([own[0], own[0]]);
});

test('on a phone, older links land on their step or lesson, and other settings are told truly', async ({
  page,
}) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await page.goto('./#version=1&view.tour=8');
  await arrive(page, 11);
  await allowIdleWork(page, false);
  await expect(words(page)).toContainText('from 27.5% to 66.8%');
  await expect(button(page, 'Next')).toBeInViewport({ ratio: 1 });
  expect((await overflow(page))[0]).toBe(0);

  await editLink(page, 'version=1&relabel.tau=0&view.tour=7');
  await expect(words(page)).toContainText('exactly the baseline');
  await editLink(page, 'version=1&imbalance.kind=none&data.size=100&view.tour=2');
  await expect(words(page)).toContainText('there is none');
  await editLink(page, 'version=1&relabel.rule=no-z&view.tour=4');
  await button(page, 'Tell it with FedReLa alone').click();
  await expect(words(page)).toContainText('looks far more like');

  await editLink(page, 'version=1&relabel.rule=no-z&view.lesson=no-z');
  await expect(title(page)).toHaveText('No z-scores');
  await expect(card(page, 'Without z-scores')).toContainText('27.5% → 45.0%');
  await expect(card(page, 'FedReLa')).toContainText('27.5% → 66.8%');
  await tauSlider(page).press('ArrowLeft');
  await expect(words(page)).toContainText(/at τ.=.4%, it rises from 27.5% to (?!66.8)/);
  expect((await overflow(page))[0]).toBe(0);
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Lab', exact: true }).click();
  await expect(page).not.toHaveURL(/lesson/);
  await page.goBack();
  await expect(title(page)).toHaveText('No z-scores');

  await editLink(page, 'version=1&view.lesson=rivals&data.size=100');
  await page.getByRole('button', { name: 'Open the lesson' }).click();
  await expect(title(page)).toHaveText('A simpler remedy');
});

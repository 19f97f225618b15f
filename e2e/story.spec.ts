/** The story, its lessons and its exercises, on real runs. */
import { SCENES } from '../src/experiment/lessons/scenes';
import { writeLink } from '../src/experiment/settings/link';
import { accuracies, editLink, expect, expectAccessible, open, settled, tauSlider, test } from './app';

const story = (page) => page.getByRole('article', { name: 'Story' });
const button = (page, name) => story(page).getByRole('button', { name, exact: true });
const title = (page) => story(page).getByRole('heading', { level: 2 });
const words = (page) => story(page).locator('.story-text');
const task = (page) => story(page).locator('.story-task');
const picture = (page) => story(page).getByRole('application');
const card = (page, name) => story(page).getByRole('figure').filter({ hasText: name });
const figuresIn = async (part) => (await part.innerText()).match(/[\d.]+(?=%)/g).map(Number);
const linkTo = (lesson) => writeLink({ choices: SCENES[lesson], view: { page: 'story', lesson } });

async function arrive(page, count) {
  await expect(story(page)).toContainText(typeof count === 'number' ? `Step ${count} of 12` : count);
  await expect(task(page)).toBeVisible();
  await settled(page);
}

/** What is on the first screen. It runs in the page. */
async function measure() {
  // Figures take their size from observers, one inside another.
  for (let frames = 0; frames < 3; frames++) await new Promise(requestAnimationFrame);
  const boxes = (selector) =>
    [...document.querySelectorAll(selector)].map((one) => one.getBoundingClientRect());
  const [[figure], [task]] = [boxes('.story-figure'), boxes('.story-task')];
  const texts = [];
  const walker = document.createTreeWalker(document.querySelector('.story'), NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const { data, parentElement } = walker.currentNode;
    if (data.trim() && parentElement.checkVisibility() && !parentElement.closest('.visually-hidden'))
      texts.push({ data, size: Number.parseFloat(getComputedStyle(parentElement).fontSize) });
  }
  const drawn = boxes('.story-figure :is(canvas, svg.fill, svg.recharts-surface, [data-large])');
  const { scrollWidth, scrollHeight } = document.documentElement;
  return {
    overflow: [scrollWidth - innerWidth, scrollHeight - innerHeight],
    isApart: figure.bottom <= task.top || figure.left >= task.right,
    largest: Math.max(...drawn.map(({ width, height }) => Math.min(width, height))),
    hasBlank: drawn.some(({ width, height }) => width * height === 0),
    smallestType: Math.min(...texts.map(({ size }) => size)),
    numbers: texts.flatMap(({ data }) => data.match(/\d[\d.,]*/g) ?? []).length,
  };
}

const SCREENS = [
  [390, 844],
  [844, 390],
  [820, 1180],
  [1366, 650],
  [360, 640],
];

/** The figure has a real size, and shares one screen with its task. It ends on the smallest screen. */
async function expectToFit(page, mostNumbers = 40) {
  for (const [width, height] of SCREENS) {
    await page.setViewportSize({ width, height });
    const { largest, smallestType, numbers, ...rest } = await page.evaluate(measure);
    const where = `${await title(page).innerText()} at ${width} × ${height}`;
    expect(rest, where).toEqual({ overflow: [0, 0], isApart: true, hasBlank: false });
    expect(largest, where).toBeGreaterThan(120);
    expect(smallestType, where).toBeGreaterThanOrEqual(width > 1000 ? 13 : 12);
    expect(numbers, where).toBeLessThanOrEqual(mostNumbers);
  }
}

async function spotOn(part, across, down) {
  const { x, y, width, height } = await part.boundingBox();
  return { x: x + across * width, y: y + down * height };
}

const press = (name) => (page) => button(page, name).tap();
const tapOn = (find, across, down) => async (page) => {
  const { x, y } = await spotOn(find(page), across, down);
  await page.touchscreen.tap(x, y);
};

/** For each step: what it says, the thing to do with a finger, and what it then notices. */
const STEPS = [
  [/10 hospitals.*100 of 2,100 patients/, press('Pool the records'), /No hospital ever gets this view/],
  [/called a client/, press('Another client'), /Alone, client.\d gets every test sample/],
  [/server.*388 numbers.*round.*No sample or label/, press('Play a round'), /That was round.3/],
  [/outvotes/, tapOn(picture, 0.5, 0.12), /Here class B wins/],
  [/rig the vote/, tapOn(picture, 0.42, 0.3), /Accuracy on the rare classes/],
  [
    /lies at the border/,
    tapOn((page) => page.locator('.story-picker'), 0.6, 0.4),
    /a typical sample of class A/,
  ],
  [
    /Each row of this heatmap/,
    tapOn((page) => page.locator('.ranked'), 0.25, 0.57),
    /It looks (far )?more like class B/,
  ],
  [/τ.=.5% keeps \d+ of/, tapOn(tauSlider, 0.3, 0.5), /The marked sample is kept/],
  [/chance of a new label is/, press('Mark a gap'), /its place stays empty/],
  [/In the circle's vote/, tapOn(tauSlider, 0.2, 0.5), /common classes falls/],
  [/other data/, tapOn(tauSlider, 0.99, 0.5), /FedReLa does harm/],
  [/balanced softmax/, press('Start the race'), /FedReLa helps.*the best rival/],
];

test.describe('by touch', () => {
  test.use({ hasTouch: true, viewport: { width: 360, height: 640 } });

  test('each step fits every screen, notices what a finger does, and still has it on return', async ({
    page,
  }) => {
    await page.emulateMedia({ reducedMotion: 'reduce' });
    await open(page, 'version=2&view.page=story');
    for (const [at, [said, act, noticed]] of STEPS.entries()) {
      await arrive(page, at + 1);
      await expect(words(page)).toContainText(said);
      await expect(task(page)).toContainText('Try it.');
      await expect(task(page)).not.toContainText(/click|key|space/i);
      await expectToFit(page);
      await act(page);
      await expect(task(page)).toContainText(noticed);
      await button(page, 'Next').tap();
      if (at + 1 !== 11) continue;
      await expect(words(page)).toContainText(/Here that picks τ/);
      await expectToFit(page);
      await button(page, 'Next').tap();
    }
    await expect(title(page)).toHaveText('Where to go next');
    await expectAccessible(page);

    for (let step = 12; step > 0; step--) {
      await button(page, 'Back').tap();
      await arrive(page, step);
      await expect(task(page)).toContainText('✓');
      if (step === 12) await expectToFit(page);
      if (step === 10) {
        const { baseline, fedrela } = await accuracies(page);
        const ends = await figuresIn(words(page));
        for (const [at, arm] of [baseline, fedrela].entries())
          expect(Math.abs(ends[at] - (arm[1] + arm[3]) / 2)).toBeLessThan(0.06);
      }
      if ([12, 9].includes(step)) await expectAccessible(page);
    }
  });

  test('a swipe over the picture scrolls, and changes no label', async ({ page, context }) => {
    await page.setViewportSize({ width: 360, height: 490 });
    await open(page, 'version=2&view.page=story&view.step=5');
    await arrive(page, 5);
    const { x, y } = await spotOn(picture(page), 0.4, 0.5);
    const device = await context.newCDPSession(page);
    const touch = (type, ...touchPoints) => device.send('Input.dispatchTouchEvent', { type, touchPoints });
    for (const [across, up] of [
      [10, 0],
      [0, 10],
    ]) {
      await touch('touchStart', { x, y });
      for (let at = 1; at < 9; at++) await touch('touchMove', { x: x + at * across, y: y - at * up });
      await touch('touchEnd');
    }
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(20);
    await expect(card(page, 'Yours')).toContainText('0 of 20');
  });

  test('each lesson and exercise is calm and fits every screen, and its settings end with it', async ({
    page,
  }) => {
    await open(page, 'version=2&seed=2&view.page=story&view.step=contents');
    const own = await accuracies(page);
    for (const count of [
      ...[1, 2, 3, 4, 5, 6].map((at) => `Lesson ${at} of 6`),
      ...[1, 2, 3, 4, 5].map((at) => `Exercise ${at} of 5`),
    ]) {
      await button(page, 'Next').tap();
      await arrive(page, count);
      await expectToFit(page, 20);
    }
    await editLink(page, linkTo('privacy'));
    await page.reload();
    await arrive(page, 'Lesson 6');
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Lab', exact: true }).tap();
    await expect(page).toHaveURL(/#version=\d&seed=2$/);
    await settled(page);
    expect(await accuracies(page)).toEqual(own);
    await page.goBack();
    await expect(title(page)).toHaveText('Who pays for privacy?');
  });
});

test("new labels at the border beat chance, by keyboard, and FedReLa's stay hidden until then", async ({
  page,
}) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await open(page, 'version=2&view.page=story&view.step=5');
  await arrive(page, 5);
  await expect(story(page).getByRole('figure')).toHaveCount(1);
  await expect(words(page)).not.toContainText('%');
  await expect(button(page, 'Compare')).toBeDisabled();
  await picture(page).focus();
  // From the middle to the edge of class B, and one label more than is allowed.
  for (const key of ['Shift+ArrowUp', 'Shift+ArrowUp', 'Shift+ArrowRight', ...Array(21).fill('Space')])
    await page.keyboard.press(key);
  await expect(card(page, 'Yours')).toContainText('20 of 20');
  await expect(task(page)).toContainText(/With 20 labels.* better than chance/);
  const [own] = await figuresIn(card(page, 'Yours'));
  expect(own).toBeGreaterThan((await figuresIn(card(page, 'At random')))[0]);
  await expectAccessible(page);

  await expect(page).toHaveURL(/view\.flips=(\d+(%2C|,)){19}\d+/);
  await page.reload();
  await expect(task(page)).toContainText(`With 20 labels you reach ${own.toFixed(1)}%`);
});

test('an exercise shows its answer only after the reader has given one', async ({ page }) => {
  await open(page, linkTo('random'));
  await expect(card(page, 'Random samples')).toContainText('?');
  await expect(story(page)).not.toContainText('outvote');
  await button(page, 'As much').click();
  await expect(task(page)).toContainText(/Not quite.* falls from/);
  await expect(words(page)).toContainText('outvote');
  await expectAccessible(page);

  await button(page, 'Back').click();
  for (const verdict of ['Not quite.', 'Right.']) {
    await tauSlider(page).press('ArrowRight');
    await expect(task(page)).toContainText('Your turn.');
    await button(page, 'Check').click();
    await expect(task(page)).toContainText(verdict);
  }
  await button(page, 'Next').click();
  await expect(button(page, 'As much')).toHaveAttribute('aria-pressed', 'true');
});

test('older links land on their step or lesson, and other settings are told truly', async ({ page }) => {
  await open(page, 'version=1&view.tour=7');
  await expect(words(page)).toContainText('from 27.5% to 66.8%');
  await editLink(page, 'version=1&relabel.tau=0&view.tour=7');
  await expect(words(page)).toContainText('exactly the baseline');
  await editLink(page, 'version=1&imbalance.kind=none&data.size=100&view.tour=2');
  await expect(words(page)).toContainText('there is none');
  await editLink(page, 'version=1&relabel.rule=no-z&relabel.veto=client:1&view.tour=4');
  await button(page, 'Tell it with FedReLa alone').click();
  await expect(words(page)).toContainText('Each row of this heatmap');

  await editLink(page, 'version=1&relabel.rule=no-z&view.lesson=no-z');
  await button(page, 'Less').click();
  await expect(task(page)).toContainText('from 27.5% to 45.0%, where FedReLa reaches 66.8%');
  await editLink(page, 'version=1&view.lesson=absent&data.size=100');
  await page.getByRole('button', { name: 'Open the lesson' }).click();
  await expect(title(page)).toContainText('never seen');
});

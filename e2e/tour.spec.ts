/** The guided tour and the lessons, on real runs. */
import { LESSONS } from '../src/experiment/lessons';
import { editLink, expect, expectAccessible, labelsChanged, open, settled, tauSlider, test } from './app';

const STEPS = [1, 2, 3, 4, 5, 6, 7, 8];
const tour = (page) => page.getByRole('region', { name: 'Tour' });
const button = (page, name) => tour(page).getByRole('button', { name, exact: true });
const words = (page) => tour(page).locator('.tour-words');
const title = (page) => tour(page).getByRole('heading');
const panel = (page, name) => page.locator(`[data-panel="${name}"]`);
const scrolls = (page) => page.evaluate(() => document.documentElement.scrollHeight > innerHeight);

async function arrive(page, step) {
  await expect(tour(page)).toContainText(`Step ${step} of 8`);
  await settled(page);
}

async function goTo(page, step, settings = '') {
  await editLink(page, `${settings}&view.tour=${step}`);
  await arrive(page, step);
}

/** The headline's percentages: the baseline's, then FedReLa's. */
async function headline(page, measure) {
  return (await page.locator(`[data-figure="${measure}"] dd`).innerText()).match(/\d+%/g);
}

async function worked(page, stage) {
  return (await page.locator(`.worked-numbers [data-stage="${stage}"]`).textContent()).split(' ').at(-1);
}

const sampleName = (page) => page.locator('.worked-outcome b').first().innerText();

/** For each step, phrases made of what the panels show. */
const PHRASES = {
  1: async (page) => [
    `${await page.getByRole('radio', { name: /^Client / }).count()} clients`,
    `${(await page.locator('[data-figure="changed"] small').innerText()).slice('of '.length)} samples`,
  ],
  2: async (page) => [
    `gets ${(await headline(page, 'majority'))[0]} of A and C`,
    `only ${(await headline(page, 'minority'))[0]} of B and D`,
  ],
  3: async (page) => [`${await sampleName(page)} gets ${await worked(page, 'posterior')}.`],
  4: async (page) => [`${await worked(page, 'posterior')} gives z = ${await worked(page, 'z')}:`],
  5: async (page) => [
    `τ = ${await tauSlider(page).inputValue()}%`,
    (await page.locator('.worked-outcome').innerText()).replaceAll('\u00a0', ' ').match(/t = −?\d+\.\d+/)[0],
    `margin into ${await worked(page, 'squashed')}.`,
  ],
  6: async (page) => [
    `ϖ is ${await worked(page, 'weight')} from`,
    `ρ comes to ${await worked(page, 'rate')},`,
  ],
  7: async (page) => {
    const [before, after] = await headline(page, 'minority');
    return [`${await labelsChanged(page)} labels changed`, `is ${after}, against the baseline's ${before}`];
  },
  8: async (page) => [
    `falls from ${(await headline(page, 'majority')).join(' to ')}`,
    `rises from ${(await headline(page, 'overall')).join(' to ')}`,
  ],
};

async function expectAgreement(page, step) {
  for (const phrase of await PHRASES[step](page)) await expect(words(page)).toContainText(phrase);
}

test('Next walks all steps with the panels in view, and each link gives the same step', async ({ page }) => {
  await open(page);
  await expect(tour(page)).toBeHidden();
  await page.getByRole('button', { name: 'Tour', exact: true }).click();
  await expect(button(page, 'Next')).toBeFocused();
  const [told, boxes] = [[], new Set()];
  for (const step of STEPS) {
    await arrive(page, step);
    await expectAgreement(page, step);
    told.push(await words(page).textContent());
    boxes.add(JSON.stringify(await panel(page, 'boundary').boundingBox()));
    expect(await scrolls(page)).toBe(false);
    for (const part of [
      tauSlider(page),
      ...['boundary', 'reallocator', 'per-class'].map((name) => panel(page, name)),
    ])
      await expect(part).toBeInViewport({ ratio: 1 });
    await page.keyboard.press('Enter');
  }
  expect(boxes.size).toBe(1);
  await expect(tour(page)).toBeHidden();
  await expect(page.getByRole('button', { name: 'Tour', exact: true })).toBeFocused();
  await expect(page).not.toHaveURL(/view\./);

  await open(page, 'view.tour=4');
  await expect(words(page)).toHaveText(told[3]);
  const links = await tour(page)
    .getByRole('link')
    .evaluateAll((found) => found.map(({ hash }) => hash));
  for (const step of STEPS) {
    await editLink(page, links[step - 1]);
    await expect(words(page)).toHaveText(told[step - 1]);
  }
  await button(page, 'Back').click();
  await expect(words(page)).toHaveText(told[6]);
  await tour(page).getByRole('link', { name: 'Step 2' }).click();
  await expect(words(page)).toHaveText(told[1]);
  await page.keyboard.press('Escape');
  await expect(tour(page)).toBeHidden();
});

test('its numbers follow the seed, τ, the client and the round', async ({ page }) => {
  const settings = 'seed=3&relabel.tau=12&clients.count=6';
  await open(page, settings);
  for (const step of STEPS) {
    await goTo(page, step, settings);
    await expectAgreement(page, step);
  }

  await goTo(page, 5);
  await expectAgreement(page, 5);
  await button(page, 'Try τ = 15%').click();
  await expect(tauSlider(page)).toHaveValue('15');
  await settled(page);
  await expectAgreement(page, 5);
  await page.getByRole('radio', { name: /^Client 2,/ }).click();
  await expect(words(page)).toContainText("client 2's");
  await expectAgreement(page, 5);

  // A drag leaves the step's round for the last one, and a reload must not undo that.
  await tauSlider(page).press('ArrowRight');
  await expect(page).toHaveURL(/view\.round=50/);

  await goTo(page, 7);
  await button(page, 'Replay it').click();
  await expect(words(page)).toContainText(/After 1?\d more round/);
  await expect(words(page)).toContainText('After 20 more rounds');
});

test('it says so when the story does not hold', async ({ page }) => {
  await open(page);
  const tooEarly = 'imbalance.ratio=3&relabel.round=0&relabel.tau=30';
  for (const [settings, step, said] of [
    ['relabel.tau=0', 5, 'lets none of'],
    ['relabel.tau=0', 7, 'No label changes, so nothing moves'],
    ['relabel.tau=0', 8, 'costs the majority nothing'],
    ['relabel.rule=no-z', 5, 'Here τ does nothing'],
    ['relabel.rule=no-weight', 6, 'labels move both ways'],
    ['view.round=10', 8, 'Nothing has changed yet'],
    ['clients.off=3&view.client=3', 4, 'This client has no data'],
    [tooEarly, 7, 'Here the new labels do not help'],
    [tooEarly, 8, 'here FedReLa loses'],
    ['imbalance.kind=none&data.size=200', 2, 'Here no class is rare'],
  ]) {
    await goTo(page, step, settings);
    await expect(words(page)).toContainText(said);
    await expect(words(page)).not.toContainText(/NaN|undefined|–/);
  }
  await editLink(page, 'view.tour=9');
  await expect(tour(page)).toBeHidden();
});

test('on a phone each panel comes into view, clear of the text', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await open(page, 'view.tour=1');
  const panels = ['clients', 'boundary', ...Array(4).fill('reallocator'), 'boundary', 'per-class'];
  for (const step of STEPS) {
    await arrive(page, step);
    await expect(title(page)).toBeInViewport({ ratio: 1 });
    await expect(panel(page, panels[step - 1])).toBeInViewport({ ratio: 1 });
    const [slider, shown, text] = await Promise.all(
      [tauSlider(page), panel(page, panels[step - 1]), tour(page)].map((part) => part.boundingBox()),
    );
    expect(shown.y).toBeGreaterThanOrEqual(slider.y + slider.height);
    expect(shown.y + shown.height).toBeLessThanOrEqual(text.y);
    await button(page, step < 8 ? 'Next' : 'Finish').click();
  }
});

test('a lesson opens its scene, and its sentence lasts while the settings do', async ({ page }) => {
  await open(page);
  const note = page.getByRole('region', { name: 'Lesson', exact: true });
  // The first has the most classes and the longest sentence; the unit tests train them all.
  for (const name of ['long-tail', 'absent', 'too-early']) {
    const lesson = LESSONS[name];
    await page.getByRole('button', { name: 'Lessons' }).click();
    await page.getByRole('list', { name: 'Lessons' }).getByRole('button', { name: lesson.question }).click();
    await settled(page);
    await expect(note).toContainText(lesson.notice);
    await expect(page).toHaveURL(new RegExp(`view.lesson=${name}`));
    expect(await scrolls(page)).toBe(false);
  }
  const [before, after] = (await headline(page, 'overall')).map(Number.parseFloat);
  expect(after).toBeLessThan(before);

  await page.reload();
  await tauSlider(page).press('ArrowLeft');
  await expect(note).toBeVisible();
  await editLink(page, 'imbalance.ratio=4&relabel.round=0&view.lesson=too-early');
  await expect(note).toBeHidden();
});

for (const colorScheme of ['light', 'dark'] as const) {
  test(`axe finds nothing in the ${colorScheme} tour and lessons`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await open(page, 'view.tour=5');
    await arrive(page, 5);
    await expectAccessible(page);
    await editLink(page, 'relabel.rule=no-z&view.lesson=no-z');
    await settled(page);
    await page.getByRole('button', { name: 'Lessons' }).click();
    await page.getByRole('list', { name: 'Lessons' }).waitFor();
    await expectAccessible(page, '#lessons, .lesson-note');
  });
}

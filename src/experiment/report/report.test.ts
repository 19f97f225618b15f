import { expect, test } from 'vitest';
import { cli, scratchFile } from '../../cli/cli.testkit';
import { readDataFlags } from '../../cli/data-flags';
import { withLab } from '../../cli/node-lab';
import { REMEDY_NAMES } from '../../federation/remedies';
import { randomStream } from '../../math/random';
import { runTrials } from '../choosing/trials';
import { experimentOf } from '../training/lab.testkit';
import { decisionOf } from './decision';
import { reportHtml } from './report';

async function evidenceFor(choices, load) {
  const experiment = experimentOf(choices);
  return withLab({ workers: 1, load }, async (lab) => {
    const federation = await lab.prepare(experiment, 'simd');
    const trials = await runTrials(federation, experiment, { rivals: REMEDY_NAMES });
    return { experiment, population: federation.population, trials };
  });
}

const textOf = (markup) =>
  markup.replace(/<[^>]*>/g, '').replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
const block = (report, id) => textOf(report.match(new RegExp(`<pre id="${id}">(.*?)</pre>`, 's'))[1]);

test('the settings in a report repeat its numbers and its verdict', async () => {
  const choices = { seed: 3, 'data.size': 300, 'training.rounds': 12 };
  const evidence = await evidenceFor(choices);
  const decision = decisionOf(evidence, 'balanced');
  const report = reportHtml(decision, { choices });
  const settings = scratchFile('experiment.json', JSON.parse(block(report, 'settings')));
  const { baseline, fedrela } = JSON.parse(cli('run', settings, '--json').stdout);
  const [before, after] = [baseline, fedrela].map(({ overall }) => `${overall.toFixed(1)}%`);
  expect(decision.chosen).toBeGreaterThan(0);
  expect(textOf(report)).toContain(`from ${before} to ${after}`);
  expect(cli('run', settings).stdout).toContain(decision.verdict.evidence);
  expect(decision.sites.lines.map((line) => line.after)).toEqual(
    fedrela.perClient.filter((score) => score !== null).sort((a, b) => a - b),
  );

  // The other goal is judged on its own score.
  const { verdict, candidates, judged } = decisionOf(evidence, 'f1');
  const f1 = candidates.find(({ tau }) => tau === judged).test;
  expect(verdict.evidence).toMatch(new RegExp(`^Mean F1 .* to ${f1.toFixed(1)}%`));
});

test("a user's names stay text, and no value of theirs is in it", async () => {
  const random = randomStream(0, 'display');
  const NAMES = ['<script>alert(1)</script>', '</td><img src=x onerror=alert(2)>', "<b>O'Neil & co"];
  const values = Array.from({ length: 240 }, (_, row) => (7000 + random() + (row % 6 ? 0 : 0.4)).toFixed(5));
  const rows = values.map((value, row) => [value, row % 5 ? NAMES[2] : 'west', NAMES[Number(row % 6 > 0)]]);
  const path = scratchFile("my data's.csv", ['<i>dose,site,label', ...rows].join('\n'));
  const { settings, load } = await readDataFlags({ data: [path], client: 'site', label: 'label' });
  const choices = { ...settings, 'training.rounds': 6 };
  const decision = decisionOf(await evidenceFor(choices, load), 'balanced');
  const report = reportHtml(decision, { choices, dataArgs: ['--data', "my data's.csv"] });

  for (const name of [...NAMES, '<i>dose']) expect(textOf(report)).toContain(name);
  expect(report).not.toMatch(/<(script|img|i|link|iframe)\b|<b>O'|https?:/);
  expect(report).not.toMatch(/700[01]\.\d/);
  expect(block(report, 'command')).toContain(String.raw`--data 'my data'\''s.csv' --goal balanced`);
});

test('a notice keeps its column, and not the cells that it quotes', async () => {
  const rows = Array.from({ length: 60 }, (_, row) => [
    row * 0.37,
    ['Okafor', 'okafor'][row % 2],
    row % 3 ? 'well' : 'ill',
  ]);
  const path = scratchFile('visits.csv', ['Export for Lindqvist', 'dose,doctor,label', ...rows].join('\n'));
  const { settings, load } = await readDataFlags({ data: [path] });
  const choices = { ...settings, 'training.rounds': 4 };
  const evidence = await evidenceFor(choices, load);
  expect(evidence.population.dataset.notices.join()).toMatch(/Lindqvist.*Okafor/);
  const report = textOf(reportHtml(decisionOf(evidence, 'balanced'), { choices }));
  expect(report).toContain('In column "doctor", "…" and "…" count as different values.');
  expect(report).not.toMatch(/Lindqvist|okafor/i);
});

test('where the estimate says nothing, no τ is advised, and the usual one is judged', async () => {
  const evidence = await evidenceFor({ 'data.size': 200, 'training.rounds': 10 });
  const { baseline } = evidence.trials;
  const ownRows = baseline.ownRows.map((row, label) => row.map((_, given) => (given === label ? 50 : 0)));
  const decision = decisionOf(
    { ...evidence, trials: { ...evidence.trials, baseline: { ...baseline, ownRows } } },
    'balanced',
  );
  expect(decision).toMatchObject({
    isTrusted: false,
    judged: 5,
    reasons: expect.stringMatching(/^At the usual τ = 5%/),
  });
  const report = reportHtml(decision, { choices: {} });
  expect(textOf(report)).toMatch(/cannot tell which τ to use.*The estimate says nothing/s);
  expect(report).not.toContain('class="chosen"');
});

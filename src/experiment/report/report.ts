/** A decision as one HTML file that needs nothing else, prints well, and holds no sample. */
import { GOALS } from '../../federation/goal';
import type { Choices } from '../settings/experiment';
import { writeExperimentFile } from '../settings/file';
import type { Decision, GainSection } from './decision';
import { candidateTable, choiceChart, costTable, gainTable } from './figures';
import { html } from './html';

export interface Repeat {
  choices: Choices;
  /** The flags that give the command the user's data, such as `['--data', 'wine.csv']`. The page knows no paths. */
  dataArgs?: readonly string[];
}

const STYLE = html`
body { max-width: 46rem; margin: 2.5rem auto; padding: 0 1rem; font: 15px/1.5 system-ui, sans-serif; color: #1b2230; background: #fff; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1rem; font-weight: 500; color: #596273; }
h2 { margin: 2rem 0 0.25rem; font-size: 1.125rem; break-after: avoid; }
h2 + p { break-after: avoid; }
p, ul { margin: 0.5rem 0; }
ul { padding-left: 1.25rem; }
.verdict { margin: 0.25rem 0 0.75rem; font-size: 1.625rem; font-weight: 650; line-height: 1.2; }
.warning { padding: 0.5rem 0.75rem; border-left: 3px solid #8a6a00; background: #fff4d9; }
small, footer, thead, figcaption, .unclear, .too-few { color: #596273; }
small, footer, figcaption { font-size: 13px; font-weight: 400; }
small { white-space: nowrap; }
footer { margin-top: 2rem; }
figure { margin: 1rem 0 0; }
section, figure, ul, pre { break-inside: avoid; }
figcaption { display: flex; flex-wrap: wrap; gap: 0 1rem; }
figcaption b { flex: 100%; color: #1b2230; }
.wide { overflow-x: auto; }
table { width: 100%; margin: 0.75rem 0; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
tr { break-inside: avoid; border-bottom: 1px solid #d9dde4; }
th, td { padding: 0.2rem 0.4rem; text-align: right; font-weight: 400; }
td { white-space: nowrap; }
thead th { overflow-wrap: normal; }
th:first-child { min-width: 7rem; padding-left: 0; text-align: left; }
.finding { width: 11rem; text-align: left; }
.gains th:last-child { padding-left: 6.9rem; text-align: left; }
.gain { color: #06603c; font-weight: 600; }
.loss { color: #8a3200; font-weight: 600; }
.tau { color: #a8123f; font-weight: 650; }
.strip { width: 6rem; height: 1.1rem; margin-right: 0.5rem; vertical-align: middle; stroke: currentcolor; fill: currentcolor; stroke-width: 1.5; }
.zero { stroke: #1b2230; stroke-width: 0.75; }
text { font-size: 12px; fill: #596273; }
polyline { fill: none; }
.rule { stroke: #e6e9ee; }
.estimate { stroke: #1b2230; stroke-width: 2; fill: #1b2230; }
.test { stroke: #6b7484; stroke-width: 1.5; stroke-dasharray: 5 4; fill: #fff; }
.test circle { stroke-dasharray: none; }
.rival { stroke: #8a6a00; stroke-width: 1.5; stroke-dasharray: 1.5 3; }
.chosen { stroke: #a8123f; stroke-width: 2.5; fill: none; }
pre { padding: 0.6rem 0.75rem; background: #f4f5f7; font-size: 13px; white-space: pre-wrap; }
@page { margin: 16mm; }
@media print { body { max-width: none; margin: 0; padding: 0; font-size: 13px; } .wide { overflow: visible; } pre { font-size: 11px; } }
`;

function shellWord(word: string): string {
  return /^[\w./:=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** A line for each section, in place of one for each setting. */
function compact(json: string): string {
  const lines = Object.entries(JSON.parse(json)).map(
    ([key, value]) => `  "${key}": ${JSON.stringify(value, null, 1).replace(/\n */g, ' ')}`,
  );
  return `{\n${lines.join(',\n')}\n}`;
}

function repeatSection({ goal, judged }: Decision, { choices, dataArgs }: Repeat) {
  const lacksPaths = !dataArgs && (choices['data.source'] === 'table' || choices['data.source'] === 'images');
  // A drawing's setting is its samples.
  const { 'data.points': points, ...settings } = choices;
  const words = [
    'fedrela-lab',
    'choose',
    'experiment.json',
    ...(lacksPaths ? ['--data', 'YOUR_DATA'] : (dataArgs ?? [])),
    '--goal',
    goal,
    '--report',
    'report.html',
  ];
  return html`<h2>To repeat it</h2>
<p>Save these settings as experiment.json, and run the command below them.${lacksPaths && ' In place of YOUR_DATA, give the files that you opened, each with its own --data.'}${points !== undefined && ' The drawing itself is left out, so export the experiment from the page to have it.'}</p>
<pre id="settings">${compact(writeExperimentFile({ ...settings, 'relabel.tau': judged }))}</pre>
<pre id="command">${words.map(shellWord).join(' ')}</pre>`;
}

const gainSection = (section: GainSection) =>
  section.lines.length > 0 &&
  html`<section><h2>${section.title}</h2>\n<p>${section.note}</p>\n${gainTable(section)}</section>`;
const list = (sentences: string[]) =>
  html`<ul>${sentences.map((sentence) => html`<li>${sentence}</li>\n`)}</ul>`;

export function reportHtml(decision: Decision, repeat: Repeat): string {
  const { title, goal, headline, reasons, warnings, onTau, onTest, rivals, classes, sites } = decision;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>FedReLa on ${title}</title>
<style>${STYLE}</style>
</head>
<body>
<main>
<h1>Should FedReLa be used on <bdi>${title}</bdi>, and at which τ?</h1>
<p class="verdict">${headline}</p>
<p>${reasons}</p>
${decision.price && html`<p>${decision.price}</p>`}
${warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
<h2>The choice of τ</h2>
<p>The goal is that ${GOALS[goal].title.toLowerCase()}. ${onTau} ${onTest}</p>
${choiceChart(decision)}
${candidateTable(decision)}
<p>${decision.cost}</p>
${gainSection(rivals)}
${gainSection(classes)}
${classes.lines.length > 0 && costTable(classes)}
${gainSection(sites)}
<h2>How the data was read</h2>
${list([...decision.data, `It was trained with ${decision.training}`])}
<h2>Limits</h2>
${list(decision.limits)}
${repeatSection(decision, repeat)}
</main>
<footer>Made by FedReLa Lab. This file holds names and counts, and no sample of the data.</footer>
</body>
</html>
`.markup;
}

/** The report's chart and tables. They are inline SVG and HTML, as the file must stand alone and run no script. */
import { extent, nice, ticks } from 'd3-array';
import { GOALS } from '../../federation/goal';
import { clamp } from '../../math/arrays';
import { fixed, formatCount, gainOf, percent, points, span } from '../../text/format';
import { VERDICT_NAMES } from '../results/outcome';
import type { Decision, GainLine, GainSection } from './decision';
import { type Html, html } from './html';

const PLOT = { left: 44, right: 628, top: 12, bottom: 196 };
/** In points. A narrower axis would make noise look like an effect. */
const LEAST_SPAN = 4;

/** The ends and ticks of the chart of a choice, on the page too. */
export function scoreAxis({ candidates, topRival }: Decision) {
  const scores = [...candidates.flatMap(({ estimate, test }) => [estimate, test]), topRival?.test];
  const [least = 0, most = 100] = extent(scores.filter((score) => typeof score === 'number'));
  const low = clamp(Math.min(least, (least + most - LEAST_SPAN) / 2), 0, 100 - LEAST_SPAN);
  const [from, to] = nice(low, Math.max(most, low + LEAST_SPAN), 5);
  return { from, to, ticks: ticks(from, to, 5).filter(Number.isInteger) };
}

/** Where a gain lies on a strip that holds zero and every interval, in percent of its width. */
export function stripScale(lines: readonly GainLine[]): (gain: number) => number {
  const from = Math.min(0, ...lines.map(({ gain }) => gain.low));
  const to = Math.max(0, from + LEAST_SPAN, ...lines.map(({ gain }) => gain.high));
  return (gain) => Number((4 + (92 * (gain - from)) / (to - from)).toFixed(1));
}

export function choiceChart(decision: Decision): Html {
  const { candidates, chosen, isTrusted, topRival, goal } = decision;
  const { from, to, ticks } = scoreAxis(decision);
  const { left, right, top, bottom } = PLOT;
  const x = (at: number) => Math.round(left + ((right - left) * (at + 0.5)) / candidates.length);
  const y = (score: number) => (bottom - ((bottom - top) * (score - from)) / (to - from)).toFixed(1);
  const level = (kind: string, score: number) =>
    html`<path class="${kind}" d="M${left} ${y(score)}H${right}"/>`;
  const curve = (kind: 'estimate' | 'test') => {
    const spots = candidates.flatMap((one, at) => (one[kind] === null ? [] : [[x(at), y(one[kind])]]));
    return html`<g class="${kind}"><polyline points="${spots.join(' ')}"/>${spots.map(([cx, cy]) => html`<circle cx="${cx}" cy="${cy}" r="3.5"/>`)}</g>`;
  };
  const key = (kind: string, words: string) =>
    html`<span><svg width="26" height="10" aria-hidden="true"><path class="${kind}" d="M0 5H26"/></svg> ${words}</span>`;
  const at = candidates.findIndex(({ tau }) => tau === chosen);
  return html`<figure>
<figcaption><b>${GOALS[goal].score}, %</b>${key('estimate', 'Estimate, from training samples')}${key('test', 'Test set, afterwards')}${topRival && key('rival', `${topRival.name}, on the test set`)}</figcaption>
<svg viewBox="0 0 640 236" role="img" aria-label="The estimate and the test result for each τ, as in the table below">
${ticks.map((tick) => html`${level('rule', tick)}<text x="${left - 8}" y="${y(tick)}" dy="4" text-anchor="end">${tick}</text>`)}
${candidates.map(({ tau }, place) => html`<text x="${x(place)}" y="${bottom + 18}" text-anchor="middle">${tau}</text>`)}
<text x="${(left + right) / 2}" y="${bottom + 36}" text-anchor="middle">Re-labelling strength τ, %</text>
${topRival && level('rival', topRival.test)}${curve('test')}${curve('estimate')}
${isTrusted && html`<circle class="chosen" cx="${x(at)}" cy="${y(candidates[at].estimate)}" r="9"/>`}
</svg></figure>`;
}

export function candidateTable({ candidates, chosen, isTrusted }: Decision): Html {
  const mark = (tau: number) => isTrusted && tau === chosen && html` class="tau"`;
  const row = (name: string, kind: 'estimate' | 'test') =>
    html`<tr><th scope="row">${name}</th>${candidates.map((one) => html`<td${mark(one.tau)}>${fixed(one[kind], 1)}</td>`)}</tr>`;
  return html`<table><thead><tr><th scope="col">τ, %</th>${candidates.map(({ tau }) => html`<th scope="col"${mark(tau)}>${tau}</th>`)}</tr></thead>
<tbody>${row('Estimate', 'estimate')}${row('Test set', 'test')}</tbody></table>`;
}

function table(kind: string, head: readonly string[], rows: Html[]): Html {
  return html`<div class="wide ${kind}"><table><thead><tr>${head.map((title) => html`<th scope="col">${title}</th>`)}</tr></thead>
<tbody>${rows.map((cells) => html`<tr>${cells}</tr>\n`)}</tbody></table></div>`;
}

export function gainTable({ subject, arm, lines }: GainSection): Html {
  const place = stripScale(lines);
  const rows = lines.map(
    ({ name, note, before, after, gain, verdict }) =>
      html`<th scope="row"><bdi>${name}</bdi> <small>${note}</small></th><td>${percent(before)}</td><td>${percent(after)}</td>
<td class="${verdict}">${points(gainOf(before, after))}</td><td>${span(gain)}</td>
<td class="${verdict} finding"><svg class="strip" aria-hidden="true"><line class="zero" x1="${place(0)}%" x2="${place(0)}%" y2="100%"/><line x1="${place(gain.low)}%" x2="${place(gain.high)}%" y1="50%" y2="50%"/><circle cx="${place(gain.value)}%" cy="50%" r="3"/></svg>${verdict === 'too-few' ? 'too few' : VERDICT_NAMES[verdict]}</td>`,
  );
  return table('gains', [subject, 'Baseline', arm, 'Gain', '95% interval', 'Verdict'], rows);
}

export function costTable({ arm, lines }: Decision['classes']): Html {
  const rows = lines.map(({ name, outcome: { before, after } }) => {
    const change = (key: 'precision' | 'f1') => `${percent(before[key])} → ${percent(after[key])}`;
    return html`<th scope="row"><bdi>${name}</bdi></th><td>${change('precision')}</td><td>${change('f1')}</td><td>${formatCount(before.falseAlarms)} → ${formatCount(after.falseAlarms)}</td>`;
  });
  return table('costs', [`Baseline → ${arm}`, 'Precision', 'F1 at the test mix', 'False alarms'], rows);
}

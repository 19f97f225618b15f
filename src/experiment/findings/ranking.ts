/** Did the arm rank a class's samples better, or only move the threshold? */
import { sum } from '../../math/arrays';
import {
  averagePrecision,
  curveOf,
  type Ranking,
  rankingGain,
  recallWithin,
} from '../../pictures/precision-recall';
import { type Change, changeOf, inFigures, say } from '../../text/claim';
import { gainOf, percent, plural } from '../../text/format';

/** With fewer, a resampled test set is too like the real one for the interval to be trusted. */
const FEWEST_ROWS = 20;

export function describeRanking(before: Ranking, after: Ranking, actor: string): string {
  const rows = sum(before.isOwn);
  if (rows < FEWEST_ROWS) return `Too few test rows to tell: this class has ${rows}.`;
  const area = changeOf(averagePrecision(before), averagePrecision(after), rankingGain(before, after));
  const [baseline, arm] = [curveOf(before), curveOf(after)];
  const [was, is] = [baseline, arm].map(({ working }) => working?.recall ?? 0);
  const falseAlarms = arm.working?.falseAlarms ?? 0;
  const matched = recallWithin(baseline.points, falseAlarms);
  const figures = `Average precision: ${inFigures(area as Change)}.`;

  if ((gainOf(was, is) ?? 0) <= 0) {
    const unclear = `${actor} finds no more, and does not clearly rank better.`;
    const answer = say(area, {
      rose: `${actor} ranks better, but finds no more.`,
      fell: `${actor} ranks worse, and finds no more.`,
      level: unclear,
      unclear,
    });
    return `${answer} ${figures}`;
  }
  const isMostlyThreshold = matched - was >= is - matched;
  const unclear = isMostlyThreshold
    ? `${actor} moved the threshold, and does not clearly rank better.`
    : 'This test cannot tell a better ranking from a moved threshold.';
  const answer = say(area, {
    rose: isMostlyThreshold
      ? `${actor} mostly moved the threshold, but also ranks better.`
      : `${actor} ranks better.`,
    fell: `${actor} moved the threshold, and ranks worse.`,
    level: unclear,
    unclear,
  });
  const allowed = `With its threshold set for ${plural(falseAlarms, 'false alarm')} too`;
  return `${answer} ${allowed}, the baseline would find ${percent(matched)}, against ${percent(is)}. ${figures}`;
}

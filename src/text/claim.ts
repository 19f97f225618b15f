/**
 * Sentences about results. A writer never picks a verb: they give a wording for every way that a score
 * could have gone, and the run's own numbers pick the one that is true.
 */
import { gainOf, type Interval, percent, points, span } from './format';

/** `level`: the two ends are shown alike. `unclear`: they differ, but the interval holds zero. */
export type Trend = 'rose' | 'fell' | 'level' | 'unclear';

/** A claim that a score went from one value to another, in percent. */
export interface Change {
  before: number;
  after: number;
  /** Of the ends as shown. */
  gain: number;
  interval?: Interval;
  trend: Trend;
}

type Maybe = number | null | undefined;

function trendOf(gain: number, interval?: Interval): Trend {
  if (gain === 0) return 'level';
  if (gain > 0) return !interval || interval.low > 0 ? 'rose' : 'unclear';
  return !interval || interval.high < 0 ? 'fell' : 'unclear';
}

/** Nothing can be claimed where an end is unknown. Without an interval, the trend is that of the two numbers alone. */
export function changeOf(before: Maybe, after: Maybe, interval?: Interval | null): Change | undefined {
  const gain = gainOf(before, after);
  if (gain === null) return undefined;
  const known = interval ?? undefined;
  return {
    before: before as number,
    after: after as number,
    gain,
    interval: known,
    trend: trendOf(gain, known),
  };
}

/** The wording that is true. `unknown` is for a score that has no value, and says nothing by default. */
export function say(
  change: Change | undefined,
  wordings: Record<Trend, string> & { unknown?: string },
): string {
  return change ? wordings[change.trend] : (wordings.unknown ?? '');
}

/** A predicate for a singular subject, such as "rises from 27.3% to 67.1%". */
export function goes(change: Change | undefined): string {
  const ends = `from ${percent(change?.before)} to ${percent(change?.after)}`;
  return say(change, {
    rose: `rises ${ends}`,
    fell: `falls ${ends}`,
    level: `stays at ${percent(change?.after)}`,
    unclear: `goes ${ends}, which could be chance`,
    unknown: 'cannot be measured',
  });
}

/** For tables: "27.3% → 67.1% (+39.8; +36.1 to +43.0)". */
export function inFigures({ before, after, gain, interval }: Change): string {
  return `${percent(before)} → ${percent(after)} (${points(gain)}${interval ? `; ${span(interval)}` : ''})`;
}

/** The page's class for a gain's colour: none unless the evidence is clear. */
export function toneOf(change: Change | undefined): 'gain' | 'loss' | undefined {
  return change?.trend === 'rose' ? 'gain' : change?.trend === 'fell' ? 'loss' : undefined;
}

/** Joins sentences, leaving out those whose condition failed. */
export function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

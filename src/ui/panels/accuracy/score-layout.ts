/** Fits the table of scores to its box. Container queries could, but they tripled the cost of each τ in a drag. */
import type { CSSProperties } from 'react';
import { clamp } from '../../../math/arrays';
import { rem, type Size } from '../../kit/canvas';

/** In drawing units. With less room, a brief table gives the classes that are not rare one line each. */
const TWO_LINES = 26;
const TALLEST_ROW = 84;
/** Of a row's height, for a row of one line. */
const ONE_LINE_SHARE = 0.55;
/** The width of all columns, in ems. */
const EMS = { brief: 30, full: 44 };

export function scoreLayout(
  rows: readonly { text: string; isRare: boolean }[],
  { width, height }: Size,
  { isBrief, hasCounts }: Record<'isBrief' | 'hasCounts', boolean>,
) {
  const isTight = isBrief && height > 0 && height < TWO_LINES * (rows.length + 1);
  const shares = rows.reduce((total, { isRare }) => total + (isTight && !isRare ? ONE_LINE_SHARE : 1), 0);
  const ems = isBrief ? EMS.brief : EMS.full;
  const type = Math.floor(clamp(Math.min(height / (2.5 * rows.length + 3), width / ems), 12, 16));
  const row = Math.min(Math.floor((height - (isBrief ? 1.75 : 2.75) * type) / shares), TALLEST_ROW);
  const name = Math.max(hasCounts ? 7.5 : 3.5, ...rows.map(({ text }) => 2 + 0.55 * text.length));
  const style = {
    fontSize: rem(type),
    minWidth: isBrief ? undefined : `${ems}em`,
    '--row-height': rem(row),
    '--line-row-height': rem(Math.floor(ONE_LINE_SHARE * row)),
    '--name-width': `${Math.min(name, ems / 4)}em`,
  };
  return { isTight, style: style as CSSProperties };
}

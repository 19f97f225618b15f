import { textTable } from '../cli/text-table';

/** A measurement that is held against a limit, not against a peer. */
export interface Figure {
  what: string;
  value: number;
  unit: string;
  atMost?: number;
}

export function figureTable(figures: Figure[]): string {
  const rows = figures.map(({ what, value, unit, atMost }) => [
    what,
    `${Number(value.toPrecision(3))}${unit}`,
    ...(atMost === undefined ? [] : [`${atMost}${unit}`, value <= atMost ? 'met' : 'missed']),
  ]);
  return textTable([['Stopwatch', 'Here', 'At most', ''], ...rows]);
}

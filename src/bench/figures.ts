import { textTable } from '../cli/text-table';

/** A measurement that is held against a limit, not against a peer. */
export interface Figure {
  what: string;
  value: number;
  unit: string;
  atMost?: number;
  atLeast?: number;
}

function goalCells({ value, unit, atMost, atLeast }: Figure): string[] {
  if (atMost !== undefined) return [`≤ ${atMost}${unit}`, value <= atMost ? 'met' : 'missed'];
  return atLeast === undefined ? [] : [`≥ ${atLeast}${unit}`, value >= atLeast ? 'met' : 'missed'];
}

export function figureTable(figures: Figure[]): string {
  const rows = figures.map((figure) => [
    figure.what,
    `${Number(figure.value.toPrecision(3))}${figure.unit}`,
    ...goalCells(figure),
  ]);
  return textTable([['Measure', 'Here', 'Goal', ''], ...rows]);
}

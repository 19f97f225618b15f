import type { Population } from '../experiment/population';
import type { Experiment } from '../experiment/settings/experiment';
import { warningsOf } from '../experiment/warnings';
import { printable } from './text-table';

/** Gives a function that prints what was guessed of the data, and what does not suit it. Each note comes once. */
export function notePrinter() {
  const printed = new Set<string>();
  return (experiment: Experiment, population: Population, about?: string): void => {
    const warnings = Object.values(warningsOf(experiment, population)).filter((text) => text !== undefined);
    const notes = [
      ...population.dataset.notices,
      ...warnings.map((text) => (about ? `${about}: ${text}` : text)),
    ];
    for (const note of notes) {
      if (!printed.has(note)) console.error(printable(`Note: ${note}`));
      printed.add(note);
    }
  };
}

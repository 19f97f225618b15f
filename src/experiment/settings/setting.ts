/** What a setting is, and shorthands for writing one. */
import type { ChoiceParameter, NumberParameter } from '../../algorithms/algorithm';
import type { Experiment } from './experiment';

type Explained = Pick<NumberParameter, 'label' | 'help'>;

export type Setting = {
  /** Whether it has any effect in this experiment. */ appliesTo?(experiment: Experiment): boolean;
} & (
  | NumberParameter
  | (ChoiceParameter & { /** Its values are numbers, which may also be given as text. */ numeric?: true })
  | (Explained & { kind: 'numbers'; min: number; max: number; fewest: number; most: number })
  | (Explained & { kind: 'text' })
  | (Explained & { kind: 'texts' })
  | (Explained & { kind: 'drawing' })
  | (Explained & { kind: 'formula' })
  | (Explained & { kind: 'vetoes' })
);

export const number = (label: string, min: number, max: number, help: string): NumberParameter => ({
  kind: 'number',
  label,
  min,
  max,
  help,
});
export const whole = (label: string, min: number, max: number, help: string): NumberParameter => ({
  ...number(label, min, max, help),
  whole: true,
});
export const choice = (label: string, options: Record<string, string>, help: string): ChoiceParameter => ({
  kind: 'choice',
  label,
  options,
  help,
});

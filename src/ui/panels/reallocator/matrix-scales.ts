/** The paper's five matrices: what each shows, and in which shades. */

import { interpolateRgb, piecewise } from 'd3-interpolate';
import { clamp, indices } from '../../../math/arrays';
import type { Path } from '../../../relabel/explain';
import { ruleOf } from '../../../relabel/rules';
import { fixed, probability } from '../../../text/format';
import type { TermName } from '../../kit/glossary';
import type { Palette } from '../../kit/palette';
import type { AnyRule } from '../live-rule';

/** Whether a rule uses a matrix at all. */
export function usesMatrix(rule: AnyRule, key: Heatmap['key']): boolean {
  const { usesZ, hasThreshold } = ruleOf(rule);
  return key === 'z' ? usesZ : key !== 'squashed' || hasThreshold;
}

export interface Heatmap {
  key: keyof Pick<Path, 'posterior' | 'z' | 'squashed' | 'weight' | 'rate'>;
  term: TermName;
  meaning: string;
  /** The sign that leads to it from the one before. */
  sign: string;
  /** The ends of its scale. */
  ends: [string, string];
  /** A value's place on that scale, from 0 to 1. */
  position(value: number): number;
  /** Red, green and blue for 256 positions. */
  ramps: Record<'light' | 'dark', number[][]>;
  format(value: number): string;
}

function rampOf(...colours: string[]): number[][] {
  const colourAt: (position: number) => string = piecewise(interpolateRgb, colours);
  return indices(256).map((step) => (colourAt(step / 255).match(/\d+/g) ?? []).map(Number));
}

/** Hues belong to the classes, so more is only ever darker. Below zero, z turns to sand. */
const [LIGHT, DARK] = [
  ['#b9a67c', '#f1f2f5', '#1b2230'],
  ['#7d6c45', '#242a35', '#e9ecf2'],
];
const RISING = { light: rampOf(...LIGHT.slice(1)), dark: rampOf(...DARK.slice(1)) };
const DIVERGING = { light: rampOf(...LIGHT), dark: rampOf(...DARK) };

const DECADES = 4;
const Z_REACH = 4;
const share = {
  ends: ['0', '1'] as [string, string],
  position: (value: number) => value,
  ramps: RISING,
  format: (value: number) => fixed(value, 2),
};

export const HEATMAPS: Heatmap[] = [
  {
    key: 'posterior',
    term: 'Q',
    meaning: 'belief',
    sign: '',
    ends: ['10⁻⁴', '1'],
    position: (value) => 1 + Math.log10(value) / DECADES,
    ramps: RISING,
    format: probability,
  },
  {
    key: 'z',
    term: 'z',
    meaning: 'score',
    sign: '→',
    ends: [`−${Z_REACH}`, `+${Z_REACH}`],
    position: (value) => 0.5 + value / (2 * Z_REACH),
    ramps: DIVERGING,
    format: share.format,
  },
  { key: 'squashed', term: 'tanh', meaning: 'past τ', sign: '→', ...share },
  { key: 'weight', term: 'varpi', meaning: 'rarity', sign: '×', ...share },
  { key: 'rate', term: 'rho', meaning: 'chance', sign: '=', ...share },
];

const rampIn = ({ isDark }: Pick<Palette, 'isDark'>, { ramps }: Heatmap) => ramps[isDark ? 'dark' : 'light'];

export function rgbOf(map: Heatmap, value: number, palette: Palette): number[] {
  return rampIn(palette, map)[Math.round(255 * clamp(map.position(value), 0, 1))];
}

/** For a number written on that colour. */
export function textOn([red, green, blue]: number[]): string {
  return 0.3 * red + 0.59 * green + 0.11 * blue > 135 ? '#111' : '#fff';
}

export function gradientOf(map: Heatmap, isDark: boolean): string {
  const ramp = rampIn({ isDark }, map);
  return `linear-gradient(to right, ${[0, 128, 255].map((step) => `rgb(${ramp[step]})`)})`;
}

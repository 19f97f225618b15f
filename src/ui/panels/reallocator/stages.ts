/** The five heatmaps: what each shows, and in which colours. */
import { interpolateRgb, piecewise } from 'd3-interpolate';
import { interpolateBlues, interpolateGreys, interpolateRdBu, interpolateRdPu } from 'd3-scale-chromatic';
import { clamp, indices } from '../../../math/arrays';
import type { Path } from '../../../relabel/explain';
import { fixed, probability } from '../../../text/format';
import type { Ink } from '../../kit/ink';

export interface Stage {
  key: keyof Pick<Path, 'posterior' | 'z' | 'squashed' | 'weight' | 'rate'>;
  symbol: string;
  meaning: string;
  /** The sign that leads to it from the stage before. */
  sign: string;
  /** The ends of its colour scale. */
  ends: [string, string];
  /** A value's place on that scale, from 0 to 1. */
  position(value: number): number;
  /** Red, green and blue for 256 positions. */
  ramps: Record<'light' | 'dark', number[][]>;
  format(value: number): string;
}

const rampOf = (colour: (position: number) => string) =>
  indices(256).map((step) => (colour(step / 255).match(/\d+/g) ?? []).map(Number));

/** In both themes nothing looks like the page, and much stands out from it. */
const rampsOf = (light: (position: number) => string, ...dark: string[]) => ({
  light: rampOf(light),
  dark: rampOf(piecewise(interpolateRgb, dark)),
});

const DARK_NOTHING = '#242a35';
const DECADES = 4;
const Z_REACH = 4;
const HEAT = rampsOf(interpolateRdPu, DARK_NOTHING, '#b8327f', '#ffb3d1');
const share = {
  ends: ['0', '1'] as [string, string],
  position: (value: number) => value,
  format: (value: number) => fixed(value, 2),
};

export const STAGES: Stage[] = [
  {
    key: 'posterior',
    symbol: 'Q',
    meaning: "model's belief",
    sign: '',
    ends: ['10⁻⁴', '1'],
    position: (value) => 1 + Math.log10(value) / DECADES,
    ramps: rampsOf(interpolateBlues, DARK_NOTHING, '#2468a8', '#b5dcff'),
    format: probability,
  },
  {
    key: 'z',
    symbol: 'z',
    meaning: 'how unusual',
    sign: '→',
    ends: [`−${Z_REACH}`, `+${Z_REACH}`],
    position: (value) => 0.5 + value / (2 * Z_REACH),
    ramps: rampsOf(
      (position) => interpolateRdBu(1 - position),
      '#a8d4ff',
      '#2f74b5',
      DARK_NOTHING,
      '#c24a3a',
      '#ffbf9e',
    ),
    format: share.format,
  },
  { key: 'squashed', symbol: 'tanh(z−t)', meaning: 'the top τ%', sign: '→', ...share, ramps: HEAT },
  {
    key: 'weight',
    symbol: 'ϖ',
    meaning: 'is it rarer?',
    sign: '×',
    ...share,
    ramps: rampsOf((position) => interpolateGreys(0.08 + 0.62 * position), DARK_NOTHING, '#a9b1bf'),
  },
  { key: 'rate', symbol: 'ρ', meaning: 'its chance', sign: '=', ...share, ramps: HEAT },
];

const rampIn = ({ isDark }: Pick<Ink, 'isDark'>, { ramps }: Stage) => ramps[isDark ? 'dark' : 'light'];

export function rgbOf(stage: Stage, value: number, ink: Ink): number[] {
  return rampIn(ink, stage)[Math.round(255 * clamp(stage.position(value), 0, 1))];
}

/** For a number written on that colour. */
export function textOn([red, green, blue]: number[]): string {
  return 0.3 * red + 0.59 * green + 0.11 * blue > 135 ? '#111' : '#fff';
}

export function gradientOf(stage: Stage, isDark: boolean): string {
  const ramp = rampIn({ isDark }, stage);
  return `linear-gradient(to right, ${[0, 32, 64, 96, 128, 160, 192, 224, 255].map((step) => `rgb(${ramp[step]})`)})`;
}

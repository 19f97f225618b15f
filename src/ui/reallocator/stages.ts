/** The five heatmaps: what each shows, and in which colours. */
import { interpolateBlues, interpolateGreys, interpolateRdBu, interpolateRdPu } from 'd3-scale-chromatic';
import { clamp, indices } from '../../math/arrays';
import type { Path } from '../../relabel/explain';
import { fixed, probability } from '../kit/format';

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
  ramp: number[][];
  format(value: number): string;
}

const rampOf = (colour: (position: number) => string) =>
  indices(256).map((step) => (colour(step / 255).match(/\d+/g) ?? []).map(Number));

const DECADES = 4;
const Z_REACH = 4;
const HEAT = rampOf(interpolateRdPu);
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
    ramp: rampOf(interpolateBlues),
    format: probability,
  },
  {
    key: 'z',
    symbol: 'z',
    meaning: 'how unusual',
    sign: '→',
    ends: [`−${Z_REACH}`, `+${Z_REACH}`],
    position: (value) => 0.5 + value / (2 * Z_REACH),
    ramp: rampOf((position) => interpolateRdBu(1 - position)),
    format: share.format,
  },
  { key: 'squashed', symbol: 'tanh(z−t)', meaning: 'the top τ%', sign: '→', ...share, ramp: HEAT },
  {
    key: 'weight',
    symbol: 'ϖ',
    meaning: 'is it rarer?',
    sign: '×',
    ...share,
    ramp: rampOf((position) => interpolateGreys(0.08 + 0.62 * position)),
  },
  { key: 'rate', symbol: 'ρ', meaning: 'its chance', sign: '=', ...share, ramp: HEAT },
];

export function rgbOf({ ramp, position }: Stage, value: number): number[] {
  return ramp[Math.round(255 * clamp(position(value), 0, 1))];
}

export function gradientOf({ ramp }: Stage): string {
  return `linear-gradient(to right, ${[0, 32, 64, 96, 128, 160, 192, 224, 255].map((step) => `rgb(${ramp[step]})`)})`;
}

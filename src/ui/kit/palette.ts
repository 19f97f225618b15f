/** The stylesheet's colours and sizes, for pictures that are drawn by code. */
import { create } from 'zustand';

export interface Palette {
  text: string;
  muted: string;
  line: string;
  paper: string;
  accent: string;
  isDark: boolean;
  /** CSS pixels in one drawing unit. A unit is a sixteenth of a rem, so pictures scale with the type. */
  unit: number;
  /** A factor on line widths. */
  weight: number;
  font(size: number, weight?: number): string;
}

function readPalette(): Palette {
  const style = getComputedStyle(document.documentElement);
  const value = (name: string) => style.getPropertyValue(name).trim();
  const { fontFamily } = style;
  return {
    text: value('--text'),
    muted: value('--muted'),
    line: value('--line'),
    paper: value('--paper'),
    accent: value('--accent'),
    isDark: style.colorScheme === 'dark',
    unit: Number.parseFloat(style.fontSize) / 16,
    weight: Number(value('--line-weight')) || 1,
    font: (size, weight = 400) => `${weight} ${size}px ${fontFamily}`,
  };
}

export const usePalette = create<Palette>(readPalette);

/** Pictures redraw when the theme, the size of type or the fonts change. */
export function followPalette(): void {
  const refresh = () => usePalette.setState(readPalette());
  refresh();
  addEventListener('resize', refresh);
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', refresh);
  document.fonts.addEventListener('loadingdone', refresh);
  // Safari sends no `loadingdone`, and a canvas alone never asks for a font's Greek letters.
  document.fonts.load(usePalette.getState().font(12), 'aτ').then(refresh, refresh);
  new MutationObserver(refresh).observe(document.documentElement, { attributes: true });
}

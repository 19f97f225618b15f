/** Computed styles as plain values, which any program can read. */
import { type Font, fontText } from './marks';

const probe = new OffscreenCanvas(1, 1).getContext('2d', {
  willReadFrequently: true,
}) as OffscreenCanvasRenderingContext2D;

/** As `rgb()` or `rgba()`; nothing for what paints nothing. */
export function plainColour(colour: string, opacity = 1): string | undefined {
  if (colour === '' || colour === 'none' || colour.startsWith('url')) return undefined;
  let channels = colour.startsWith('rgb') ? colour.match(/[\d.]+/g)?.map(Number) : undefined;
  if (!channels) {
    probe.clearRect(0, 0, 1, 1);
    probe.fillStyle = colour;
    probe.fillRect(0, 0, 1, 1);
    channels = [...probe.getImageData(0, 0, 1, 1).data].map((value, at) => (at < 3 ? value : value / 255));
  }
  const [rgb, alpha] = [channels.slice(0, 3), (channels[3] ?? 1) * opacity];
  if (alpha === 0) return undefined;
  return alpha === 1 ? `rgb(${rgb})` : `rgba(${rgb},${alpha})`;
}

export function fontOf({ fontStyle, fontWeight, fontSize, fontFamily }: CSSStyleDeclaration): Font {
  return { style: fontStyle, weight: fontWeight, size: Number.parseFloat(fontSize), family: fontFamily };
}

export function measure(text: string, font: Font): TextMetrics {
  probe.font = fontText(font);
  return probe.measureText(text);
}

/** Where the baseline lies in a line's box, from 0 at the top to 1 at the bottom. */
export function baselineShare(font: Font): number {
  const { fontBoundingBoxAscent: ascent, fontBoundingBoxDescent: descent } = measure('', font);
  return ascent / (ascent + descent);
}

/** The colours along a legend's scale, which is a gradient of evenly spaced stops from left to right. */
export function scaleColours(backgroundImage: string, steps: number): string[] {
  if (!backgroundImage.startsWith('linear-gradient(to right')) return [];
  const stops = backgroundImage.match(/(rgba?|color|okl\w+)\([^)]*\)/g) ?? [];
  return Array.from({ length: stops.length > 1 ? steps : 0 }, (_, step) => {
    const place = ((step + 0.5) / steps) * (stops.length - 1);
    const [from, to] = stops.slice(Math.floor(place));
    return plainColour(`color-mix(in srgb, ${from}, ${to} ${100 * (place % 1)}%)`) ?? 'none';
  });
}

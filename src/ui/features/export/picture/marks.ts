/**
 * A picture as a flat list of marks, which a canvas and an SVG file can both hold. The page's security
 * policy forbids the usual trick of loading the DOM as an image, so panels are traced mark by mark.
 */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** The six numbers of an SVG `matrix()`. */
export type Transform = [number, number, number, number, number, number];

export interface Clip {
  path: string;
  rule?: CanvasFillRule;
  transform?: Transform;
}

interface Placed {
  /** From the mark's own coordinates to the window's. */
  transform?: Transform;
  /** It shows only where all of these overlap. */
  clips: Clip[];
  opacity: number;
}

export interface Stroke {
  colour: string;
  width: number;
  dash: number[];
  cap: CanvasLineCap;
  join: CanvasLineJoin;
}

export interface Shape extends Placed {
  kind: 'shape';
  path: string;
  fill?: string;
  rule?: CanvasFillRule;
  stroke?: Stroke;
}

/** One line. `y` is its baseline, and `width` what it took on the page. */
export interface Words extends Placed {
  kind: 'words';
  text: string;
  x: number;
  y: number;
  width: number;
  colour: string;
  font: Font;
}

export interface Font {
  style: string;
  weight: string;
  size: number;
  family: string;
}

export interface Bitmap extends Placed {
  kind: 'bitmap';
  source: HTMLCanvasElement;
  box: Box;
}

export type Mark = Shape | Words | Bitmap;

/** What an element inherits from those round it. */
export type Surround = Pick<Placed, 'clips' | 'opacity'>;

export interface Picture {
  title: string;
  /** Which run it shows. It goes into the file, but not into the picture. */
  description: string;
  box: Box;
  marks: Mark[];
}

export function fontText({ style, weight, size, family }: Font): string {
  return `${style} ${weight} ${size}px ${family}`;
}

export function transformOf({ a, b, c, d, e, f }: DOMMatrix): Transform {
  return [a, b, c, d, e, f];
}

export function clippedTo(surround: Surround, box: Box, transform?: Transform): Surround {
  return { ...surround, clips: [...surround.clips, { path: boxPath(box), transform }] };
}

export function boxPath({ x, y, width, height }: Box, radius = 0): string {
  const r = Math.min(radius, width / 2, height / 2);
  if (r <= 0) return `M${x} ${y}h${width}v${height}h${-width}z`;
  const [across, down] = [width - 2 * r, height - 2 * r];
  const turn = (dx: number, dy: number) => `a${r} ${r} 0 0 1 ${dx} ${dy}`;
  return `M${x + r} ${y}h${across}${turn(r, r)}v${down}${turn(-r, r)}h${-across}${turn(-r, -r)}v${-down}${turn(r, -r)}z`;
}

/** A canvas layer as vectors: its drawing is run again, on a context that only takes notes. */
import { path as newPath, type Path } from 'd3-path';
import { drawings } from '../../../kit/canvas';
import { usePalette } from '../../../kit/palette';
import { type Bitmap, type Box, type Clip, clippedTo, type Mark, type Surround, transformOf } from './marks';
import { plainColour } from './styles';

/** Pixels in the file for each on the page: enough for print. */
export const DENSITY = 3;

/** Its types do not declare the class. */
const WrittenPath = newPath().constructor as new () => Path;

/** Stands in for `Path2D`, which cannot be read back. */
class ReadablePath extends WrittenPath {
  constructor(private readonly start = '') {
    super();
  }

  override toString(): string {
    // On a canvas a line may open a path.
    return (this.start + super.toString()).replace(/^L/, 'M');
  }
}

/** A copy, as a drawing may use one canvas for several images. Hard-edged pixels are enlarged, or a viewer would blur them. */
function bitmapOf(
  image: HTMLCanvasElement,
  box: Box,
  isPixelated: boolean,
): Pick<Bitmap, 'kind' | 'source' | 'box'> {
  const size = isPixelated ? [box.width * DENSITY, box.height * DENSITY] : [image.width, image.height];
  const [width, height] = size.map(Math.ceil);
  const source = Object.assign(document.createElement('canvas'), { width, height });
  const context = source.getContext('2d') as CanvasRenderingContext2D;
  context.imageSmoothingEnabled = false;
  context.drawImage(image, 0, 0, width, height);
  return { kind: 'bitmap', source, box };
}

/** What a real context keeps for the recorder: styles, the transform and the measure of text. */
const KEPT = /^(scale|translate|rotate|transform|getTransform|[gs]etLineDash|measureText)$/;

function recorder(marks: Mark[], corner: Box, outer: Surround): CanvasRenderingContext2D {
  const real = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;
  real.scale(DENSITY, DENSITY);
  const toWindow = new DOMMatrix().translate(corner.x, corner.y).scale(1 / DENSITY);
  const transform = () => transformOf(toWindow.multiply(real.getTransform()));
  const saved: Clip[][] = [];
  let { clips } = outer;
  let current = new ReadablePath();
  const placed = () => ({ clips, opacity: outer.opacity * real.globalAlpha, transform: transform() });

  const pathIn = ([first, second]: unknown[]) => {
    const [path, rule] = typeof first === 'object' ? [first, second] : [current, first];
    if (!(path instanceof ReadablePath)) throw new TypeError('This path was made before the drawing began.');
    return { path: String(path), rule: rule as CanvasFillRule | undefined };
  };
  const fill = (shape: Omit<Clip, 'transform'>) =>
    shape.path &&
    marks.push({ kind: 'shape', ...placed(), ...shape, fill: plainColour(String(real.fillStyle)) });
  const stroke = (path: string) => {
    const [colour, dash] = [plainColour(String(real.strokeStyle)), real.getLineDash()];
    const line = colour
      ? { colour, dash, width: real.lineWidth, cap: real.lineCap, join: real.lineJoin }
      : undefined;
    if (path) marks.push({ kind: 'shape', ...placed(), path, stroke: line });
  };
  const rect = ([x, y, width, height]: number[]) => `M${x} ${y}h${width}v${height}h${-width}z`;

  const noted = {
    save() {
      saved.push(clips);
      real.save();
    },
    restore() {
      clips = saved.pop() ?? clips;
      real.restore();
    },
    beginPath() {
      current = new ReadablePath();
    },
    clip(...given: unknown[]) {
      clips = [...clips, { ...pathIn(given), transform: transform() }];
    },
    fill: (...given: unknown[]) => fill(pathIn(given)),
    stroke: (...given: unknown[]) => stroke(pathIn(given).path),
    fillRect: (...box: number[]) => fill({ path: rect(box) }),
    strokeRect: (...box: number[]) => stroke(rect(box)),
    fillText(text: string, x: number, y: number, most = Infinity) {
      const { width: natural, alphabeticBaseline } = real.measureText(text);
      const width = Math.min(natural, most);
      const left = x - width * ({ center: 0.5, right: 1, end: 1 }[real.textAlign as string] ?? 0);
      const [, weight, size, family] = /^(.*?) ?([\d.]+)px (.*)$/.exec(real.font) as string[];
      const font = {
        style: 'normal',
        weight: weight.replace('bold', '700') || '400',
        size: Number(size),
        family,
      };
      const colour = plainColour(String(real.fillStyle));
      if (colour)
        marks.push({
          kind: 'words',
          ...placed(),
          text,
          x: left,
          y: y - alphabeticBaseline,
          width,
          colour,
          font,
        });
    },
    drawImage(image: HTMLCanvasElement, x: number, y: number, width = image.width, height = image.height) {
      marks.push({ ...placed(), ...bitmapOf(image, { x, y, width, height }, !real.imageSmoothingEnabled) });
    },
  };
  return new Proxy(real, {
    set: (_, key, value) => Reflect.set(real, key, value),
    get(_, key: string) {
      if (key in noted) return Reflect.get(noted, key);
      if (key in current) return Reflect.get(current, key).bind(current);
      const value = Reflect.get(real, key);
      if (typeof value !== 'function') return value;
      if (KEPT.test(key)) return value.bind(real);
      throw new TypeError(`A drawing that uses ${key} cannot be traced.`);
    },
  });
}

/** A canvas that is no layer, or whose drawing cannot be traced, is copied as pixels. */
export function traceCanvas(
  canvas: HTMLCanvasElement,
  box: Box,
  style: CSSStyleDeclaration,
  surround: Surround,
): Mark[] {
  const asPixels = () => [{ ...surround, ...bitmapOf(canvas, box, style.imageRendering === 'pixelated') }];
  const draw = drawings.get(canvas);
  if (!draw) return asPixels();
  const marks: Mark[] = [];
  const { Path2D: native } = window;
  Object.assign(window, { Path2D: ReadablePath });
  try {
    draw(recorder(marks, box, clippedTo(surround, box)), usePalette.getState());
    return marks;
  } catch {
    return asPixels();
  } finally {
    window.Path2D = native;
  }
}

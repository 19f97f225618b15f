/** The shapes and labels of an inline SVG, such as a chart. */
import { boxPath, clippedTo, type Mark, type Stroke, type Surround, transformOf } from './marks';
import { baselineShare, fontOf, plainColour } from './styles';

function pathOf(element: SVGGraphicsElement): string | undefined {
  if (element instanceof SVGPathElement) return element.getAttribute('d') ?? undefined;
  if (element instanceof SVGPolygonElement) return `M${element.getAttribute('points')}z`;
  if (element instanceof SVGPolylineElement) return `M${element.getAttribute('points')}`;
  if (element instanceof SVGRectElement) return boxPath(element.getBBox(), element.rx.baseVal.value);
  if (element instanceof SVGLineElement) {
    const { x1, y1, x2, y2 } = element;
    return `M${[x1, y1, x2, y2].map((length) => length.baseVal.value)}`;
  }
  if (!(element instanceof SVGCircleElement || element instanceof SVGEllipseElement)) return undefined;
  const { x, y, width, height } = element.getBBox();
  const half = (across: number) => `a${width / 2} ${height / 2} 0 0 1 ${across} 0`;
  return `M${x} ${y + height / 2}${half(width)}${half(-width)}z`;
}

function strokeOf(style: CSSStyleDeclaration): Stroke | undefined {
  const colour = plainColour(style.stroke, Number(style.strokeOpacity));
  const lengths = (text: string) => text.match(/[\d.]+/g)?.map(Number) ?? [];
  const [width] = lengths(style.strokeWidth);
  if (!colour || !width) return undefined;
  const [cap, join] = [style.strokeLinecap as CanvasLineCap, style.strokeLinejoin as CanvasLineJoin];
  return { colour, width, dash: lengths(style.strokeDasharray), cap, join };
}

/** Charts clip their lines to one rectangle. */
export function svgClip(element: SVGGraphicsElement, style: CSSStyleDeclaration, outer: Surround) {
  const id = /#([^")]+)/.exec(style.clipPath)?.[1];
  const rect = id ? document.getElementById(id)?.querySelector('rect') : undefined;
  const matrix = element.getScreenCTM();
  if (!rect || !matrix) return outer;
  const [x, y, width, height] = [rect.x, rect.y, rect.width, rect.height].map(({ baseVal }) => baseVal.value);
  return clippedTo(outer, { x, y, width, height }, transformOf(matrix));
}

/** A label's own characters, less those of any element inside it. */
function labelRuns(label: SVGTextContentElement) {
  const total = label.getNumberOfChars();
  if (label.childElementCount === 0)
    return [{ text: label.textContent.replace(/\s+/g, ' ').trim(), start: 0, length: total }];
  let start = 0;
  return [...label.childNodes].flatMap((node) => {
    const text = node.textContent ?? '';
    const run = { text, start, length: Math.min(text.length, total - start) };
    start += node instanceof SVGTitleElement ? 0 : text.length;
    return node instanceof Text ? [run] : [];
  });
}

export function traceSvg(
  element: SVGGraphicsElement,
  style: CSSStyleDeclaration,
  surround: Surround,
): Mark[] {
  const matrix = element.getScreenCTM();
  if (!matrix) return [];
  const transform = transformOf(matrix);
  const fill = plainColour(style.fill, Number(style.fillOpacity));
  if (!(element instanceof SVGTextContentElement)) {
    const path = pathOf(element);
    return path
      ? [
          {
            kind: 'shape',
            ...surround,
            transform,
            path,
            fill,
            rule: style.fillRule as CanvasFillRule,
            stroke: strokeOf(style),
          },
        ]
      : [];
  }
  const font = fontOf(style);
  return labelRuns(element).flatMap(({ text, start, length }): Mark[] => {
    if (!fill || length <= 0) return [];
    const { x, y, height } = element.getExtentOfChar(start);
    const place = {
      x,
      y: y + height * baselineShare(font),
      width: element.getSubStringLength(start, length),
    };
    return [{ kind: 'words', ...surround, transform, text, ...place, colour: fill, font }];
  });
}

/** A standalone SVG file: no stylesheet, no variable and no script, and text stays text. */
import type { Clip, Mark, Picture, Transform } from './marks';

const NAMESPACE = 'http://www.w3.org/2000/svg';
/** XML 1.0 cannot hold these, even escaped. */
const UNWRITABLE = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

type Attributes = Record<string, string | number | undefined>;

const shorten = (numbers: string | number) => String(numbers).replace(/(\.\d{3})\d+(?![\de])/g, '$1');
const matrixOf = (transform?: Transform) =>
  transform && `matrix(${transform.map((part) => Number(part.toFixed(3))).join(' ')})`;

function element(name: string, attributes: Attributes, ...children: (Element | string)[]): Element {
  const made = document.createElementNS(NAMESPACE, name);
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== '') made.setAttribute(key, shorten(value));
  }
  made.append(
    ...children.map((child) => (typeof child === 'string' ? child.replace(UNWRITABLE, '\ufffd') : child)),
  );
  return made;
}

/** SVG 1.1, which drawing programs read, has no `rgba()`. */
function paintOf(name: 'fill' | 'stroke', colour?: string): Attributes {
  const channels = colour?.match(/[\d.]+/g);
  if (!channels) return { [name]: 'none' };
  return { [name]: `rgb(${channels.slice(0, 3)})`, [`${name}-opacity`]: channels[3] };
}

function draw(mark: Mark): Element {
  const placed = {
    transform: matrixOf(mark.transform),
    opacity: mark.opacity < 1 ? mark.opacity : undefined,
  };
  if (mark.kind === 'bitmap') {
    const { x, y, width, height } = mark.box;
    const image = element('image', { x, y, width, height, preserveAspectRatio: 'none', ...placed });
    image.setAttributeNS('http://www.w3.org/1999/xlink', 'xlink:href', mark.source.toDataURL());
    return image;
  }
  if (mark.kind === 'words') {
    const { x, y, width, font, colour, text } = mark;
    const type = {
      'font-family': `Inter, ${font.family}`,
      'font-size': font.size,
      'font-weight': 100 * Math.round(Number(font.weight) / 100),
      'font-style': font.style === 'normal' ? undefined : font.style,
      // The reader's font may be wider than the page's.
      textLength: width,
      lengthAdjust: 'spacingAndGlyphs',
    };
    return element('text', { x, y, ...type, ...paintOf('fill', colour), ...placed }, text);
  }
  const { path, fill, rule, stroke } = mark;
  const line = stroke && {
    ...paintOf('stroke', stroke.colour),
    'stroke-width': stroke.width,
    'stroke-dasharray': stroke.dash.join(' '),
    'stroke-linecap': stroke.cap,
    'stroke-linejoin': stroke.join,
  };
  return element('path', { d: path, ...paintOf('fill', fill), 'fill-rule': rule, ...line, ...placed });
}

export function toSvg({ title, description, box, marks }: Picture): string {
  const { x, y, width, height } = box;
  const [definitions, figure] = [
    element('defs', {}),
    element('g', { transform: matrixOf([1, 0, 0, 1, -x, -y]) }),
  ];
  // Marks in a row that share a clip share its group.
  const open: { clip: Clip; group: Element }[] = [];
  for (const mark of marks) {
    while (open.some(({ clip }, depth) => clip !== mark.clips[depth])) open.pop();
    for (const clip of mark.clips.slice(open.length)) {
      const id = `clip${definitions.childElementCount}`;
      const outline = { d: clip.path, 'clip-rule': clip.rule, transform: matrixOf(clip.transform) };
      definitions.append(element('clipPath', { id }, element('path', outline)));
      const group = element('g', { 'clip-path': `url(#${id})` });
      (open.at(-1)?.group ?? figure).append(group);
      open.push({ clip, group });
    }
    (open.at(-1)?.group ?? figure).append(draw(mark));
  }
  const parts = [element('title', {}, title), element('desc', {}, description), definitions, figure];
  const svg = element('svg', { width, height, viewBox: `0 0 ${width} ${height}` }, ...parts);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(svg)}\n`;
}

/** A standalone SVG file: no stylesheet, no variable and no script, and text stays text. */
import { boxPath, type Picture, type Shape, type Words } from './marks';

const NAMESPACE = 'http://www.w3.org/2000/svg';
/** XML 1.0 cannot hold these, even escaped. */
const UNWRITABLE = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

type Attributes = Record<string, string | number | undefined>;

const shorten = (numbers: string | number) => String(numbers).replace(/(\.\d{3})\d+(?![\de])/g, '$1');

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

function draw(mark: Shape | Words): Element {
  const placed = {
    transform: mark.transform && `matrix(${mark.transform.join(' ')})`,
    opacity: mark.opacity < 1 ? mark.opacity : undefined,
  };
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
  const { path, fill, stroke } = mark;
  const line = stroke && {
    ...paintOf('stroke', stroke.colour),
    'stroke-width': stroke.width,
    'stroke-dasharray': stroke.dash.join(' '),
    'stroke-linecap': stroke.cap,
    'stroke-linejoin': stroke.join,
  };
  return element('path', { d: path, ...paintOf('fill', fill), ...line, ...placed });
}

export function toSvg({ title, box, marks }: Picture): string {
  const { x, y, width, height } = box;
  const svg = element(
    'svg',
    { width, height, viewBox: `${x} ${y} ${width} ${height}` },
    element('title', {}, title),
  );
  const clips = new Map<string, string>();
  for (const mark of marks) {
    if (mark.kind === 'bitmap') continue;
    if (!mark.clip) {
      svg.append(draw(mark));
      continue;
    }
    const d = boxPath(mark.clip);
    if (!clips.has(d)) {
      clips.set(d, `clip${clips.size}`);
      svg.append(element('clipPath', { id: clips.get(d) }, element('path', { d })));
    }
    svg.append(element('g', { 'clip-path': `url(#${clips.get(d)})` }, draw(mark)));
  }
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(svg)}\n`;
}

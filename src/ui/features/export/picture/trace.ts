/** Turns a panel into marks. What is hidden while it poses (enlarge.css) is left out. */
import { type Box, boxPath, clippedTo, type Mark, type Picture, type Shape, type Surround } from './marks';
import { plainColour, scaleColours } from './styles';
import { traceCanvas } from './trace-canvas';
import { svgClip, traceSvg } from './trace-svg';
import { traceText, traceValue } from './trace-text';

const LEFT_OUT = '.visually-hidden, .katex-mathml, input, defs, clipPath, title';
const SIDES = ['top', 'right', 'bottom', 'left'] as const;
const SCALE_STEPS = 32;

function traceBox(box: Box, style: CSSStyleDeclaration, surround: Surround): Shape[] {
  const filled = (area: Box, fill?: string, radius = 0): Shape[] =>
    fill ? [{ kind: 'shape', ...surround, path: boxPath(area, radius), fill }] : [];
  const radius = Number.parseFloat(style.borderTopLeftRadius);
  const { x, y, width, height } = box;
  const step = width / SCALE_STEPS;
  const scale = scaleColours(style.backgroundImage, SCALE_STEPS).flatMap((colour, at) =>
    // Each step reaches to the end, so that no seam shows between two.
    filled({ x: x + at * step, y, width: width - at * step, height }, colour),
  );
  const behind = [...filled(box, plainColour(style.backgroundColor), radius), ...scale];

  const widths = SIDES.map((side) => Number.parseFloat(style.getPropertyValue(`border-${side}-width`)));
  const colours = SIDES.map((side) => plainColour(style.getPropertyValue(`border-${side}-color`)));
  if (widths.every((size) => size > 0) && colours[0]) {
    const inner = {
      x: x + widths[0] / 2,
      y: y + widths[0] / 2,
      width: width - widths[0],
      height: height - widths[0],
    };
    const stroke = { colour: colours[0], width: widths[0], cap: 'butt', join: 'miter' } as const;
    return [
      ...behind,
      { kind: 'shape', ...surround, path: boxPath(inner, radius), stroke: { ...stroke, dash: [] } },
    ];
  }
  const edges: Box[] = [
    { x, y, width, height: widths[0] },
    { x: x + width - widths[1], y, width: widths[1], height },
    { x, y: y + height - widths[2], width, height: widths[2] },
    { x, y, width: widths[3], height },
  ];
  return [...behind, ...edges.flatMap((edge, side) => (widths[side] > 0 ? filled(edge, colours[side]) : []))];
}

/** Generated text has no box to ask for, so for a moment a real element stands in for it. */
function traceGenerated(element: Element, surround: Surround): Mark[] {
  const generated = getComputedStyle(element, '::before');
  const text = /^"(.+?)"/.exec(generated.content)?.[1];
  if (!text) return [];
  const standIn = Object.assign(document.createElement('span'), { textContent: text });
  for (const property of generated) standIn.style.setProperty(property, generated.getPropertyValue(property));
  element.setAttribute('data-standing-in', '');
  element.prepend(standIn);
  const marks = traceElement(standIn, surround);
  standIn.remove();
  element.removeAttribute('data-standing-in');
  return marks;
}

function traceOwn(element: Element, box: Box, style: CSSStyleDeclaration, surround: Surround): Mark[] {
  if (element instanceof SVGGraphicsElement) return traceSvg(element, style, surround);
  const marks: Mark[] = [...element.getClientRects()].flatMap((part) => traceBox(part, style, surround));
  if (element instanceof HTMLCanvasElement && element.width > 0 && element.height > 0)
    return marks.concat(traceCanvas(element, box, style, surround));
  if (element instanceof HTMLSelectElement) {
    const inside = clippedTo(surround, box);
    return [...marks, ...traceValue(element.selectedOptions[0]?.text ?? '', box, style, inside)];
  }
  return [...marks, ...traceGenerated(element, surround)];
}

/** A framed button with words does something. Others stand for a cell, a client or the choice in force. */
function isCommand(element: Element, style: CSSStyleDeclaration): boolean {
  if (!element.matches('button:not(th *, [aria-pressed="true"], :has(canvas))')) return false;
  const isFramed = Number.parseFloat(style.borderTopWidth) > 0 && !!plainColour(style.borderTopColor);
  return isFramed && /\p{L}{3}/u.test(element.textContent);
}

function traceElement(element: Element, outer: Surround, isPanel = false): Mark[] {
  const style = getComputedStyle(element);
  if (element.matches(LEFT_OUT) || style.display === 'none' || style.visibility === 'hidden') return [];
  if (isCommand(element, style)) return [];
  const box = element.getBoundingClientRect();
  const isSvg = element instanceof SVGGraphicsElement;
  const faded = { ...outer, opacity: outer.opacity * Number(style.opacity) };
  const surround = isPanel ? outer : isSvg ? svgClip(element, style, faded) : faded;
  const isCut =
    element.scrollWidth > element.clientWidth + 1 || element.scrollHeight > element.clientHeight + 1;
  const clips = !isPanel && style.overflowX !== 'visible' && (element instanceof SVGSVGElement || isCut);
  const inside = clips ? clippedTo(surround, box) : surround;
  const own = isPanel ? [] : traceOwn(element, box, style, surround);
  if (element instanceof HTMLSelectElement) return own;
  const isClosed = element instanceof HTMLDetailsElement && !element.open;
  const children = [...(isClosed ? element.querySelectorAll(':scope > summary') : element.childNodes)];
  return own.concat(
    children.flatMap((child): Mark[] => {
      if (child instanceof Element) return traceElement(child, inside);
      return child instanceof Text && !isSvg ? traceText(child, style, inside) : [];
    }),
  );
}

/** The panel as it stands, on paper of its own size. */
export function tracePanel(panel: HTMLElement, description: string): Picture {
  const { x, y, width, height } = panel.getBoundingClientRect();
  const [box, surround] = [
    { x, y, width, height },
    { opacity: 1, clips: [] },
  ];
  const fill = plainColour(getComputedStyle(panel).backgroundColor);
  const paper: Shape = { kind: 'shape', ...surround, path: boxPath(box), fill };
  const title = panel.querySelector('h2')?.textContent ?? '';
  return { title, description, box, marks: [paper, ...traceElement(panel, surround, true)] };
}

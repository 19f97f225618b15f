/** Dense pictures: canvases stacked in a box, so that each layer redraws only for what it shows. */
import { type CSSProperties, type RefObject, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { magnificationAt, useMagnification } from './Magnified';
import { type Palette, usePalette } from './palette';

/** In drawing units. */
export interface Size {
  width: number;
  height: number;
}

export interface Point {
  x: number;
  y: number;
}

export type Draw = (context: CanvasRenderingContext2D, palette: Palette) => void;

export function useBox<Box extends HTMLElement = HTMLDivElement>(): [RefObject<Box | null>, Size] {
  const box = useRef<Box>(null);
  const [width, setWidth] = useState(0);
  const [height, setHeight] = useState(0);
  const unit = usePalette((palette) => palette.unit);
  useLayoutEffect(() => {
    const element = box.current as Box;
    const measure = () => {
      setWidth(element.clientWidth);
      setHeight(element.clientHeight);
    };
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [box, useMemo(() => ({ width: width / unit, height: height / unit }), [width, height, unit])];
}

/** What each layer's canvas shows, so that an export can draw it again as vectors. */
export const drawings = new WeakMap<HTMLCanvasElement, Draw>();

/** Redraws when `draw` changes, so memoise it. Make its paths inside it, or an export cannot trace them. */
export function Layer({ size, draw }: { size: Size; draw: Draw }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const palette = usePalette();
  const magnification = useMagnification();
  useLayoutEffect(() => {
    const element = canvas.current;
    const context = element?.getContext('2d');
    if (!element || !context || size.width === 0 || size.height === 0) return;
    const scale = palette.unit * magnification * devicePixelRatio;
    const [width, height] = [Math.round(size.width * scale), Math.round(size.height * scale)];
    if (element.width !== width || element.height !== height) Object.assign(element, { width, height });
    drawings.set(element, draw);
    context.clearRect(0, 0, width, height);
    context.save();
    context.scale(scale, scale);
    draw(context, palette);
    context.restore();
  }, [size, draw, palette, magnification]);
  return <canvas ref={canvas} className="layer" />;
}

/** A length in drawing units, for CSS. */
export const rem = (units: number) => `${units / 16}rem`;

/** Lays an element over part of a picture. */
export function placedAt({ x, y, width, height }: Point & Size): CSSProperties {
  const [left, top, across, down] = [x, y, width, height].map(rem);
  return { left, top, width: across, height: down };
}

/** Where a pointer is in the element that handles its event, in drawing units. */
export function pointerAt(event: { clientX: number; clientY: number; currentTarget: Element }): Point {
  const { left, top } = event.currentTarget.getBoundingClientRect();
  const unit = usePalette.getState().unit * magnificationAt(event.currentTarget);
  return { x: (event.clientX - left) / unit, y: (event.clientY - top) / unit };
}

/** The item nearest to a point, if any is within reach. */
export function nearest<Item>(items: Iterable<Item>, place: (item: Item) => Point, to: Point, reach = 12) {
  let best: Item | undefined;
  let bestDistance = reach;
  for (const item of items) {
    const { x, y } = place(item);
    const distance = Math.hypot(x - to.x, y - to.y);
    if (distance < bestDistance) [best, bestDistance] = [item, distance];
  }
  return best;
}

export function traceCircle(path: CanvasPath, { x, y }: Point, radius: number): void {
  path.moveTo(x + radius, y);
  path.arc(x, y, radius, 0, 2 * Math.PI);
}

/** Marks the selected sample, the same way in every picture. */
export function drawSelection(context: CanvasRenderingContext2D, palette: Palette, at: Point): void {
  context.beginPath();
  traceCircle(context, at, 9);
  for (const [colour, width] of [
    [palette.paper, 5],
    [palette.text, 2],
  ] as const) {
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.stroke();
  }
}

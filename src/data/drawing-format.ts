/**
 * A drawing as text that needs no escaping in a link: `1.3.gAAgAB.gAC`. Between the full stops stand the
 * format's version, the number of dots (so that a cut-off link is noticed), and each class's dots.
 */
import { sum } from '../math/arrays';
import { InputError } from './input-error';

/** A place on the grid: column × GRID + row, counted from the bottom left. */
export type Dot = number;
/** The dots of each class. */
export type Drawing = readonly (readonly Dot[])[];

export const GRID = 512;
export const MAX_DOTS = 20_000;
export const MAX_DRAWN_CLASSES = 10;

const VERSION = 1;
/** Base64url. Three digits hold one dot. */
const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';
const SHIFTS = [12, 6, 0];
const LONGEST_TEXT = SHIFTS.length * MAX_DOTS + 100;

export function countDots(drawing: Drawing): number {
  return sum(drawing.map((dots) => dots.length));
}

/** An empty drawing is the empty text. */
export function writeDrawing(drawing: Drawing): string {
  const classes = drawing
    .slice(0, drawing.findLastIndex((dots) => dots.length > 0) + 1)
    .map((dots) => dots.flatMap((dot) => SHIFTS.map((shift) => DIGITS[(dot >> shift) & 63])).join(''));
  return classes.length === 0 ? '' : [VERSION, countDots(drawing), ...classes].join('.');
}

/** Completes "The drawing …". Undefined for a sound one. */
export function drawingProblem(text: string): string | undefined {
  if (text === '') return undefined;
  const version = Number(/^(\d{1,6})\./.exec(text)?.[1]);
  if (version > VERSION) return `has format version ${version}, from a newer FedReLa Lab: update this one`;
  const tooMany = `has more than the limit of ${MAX_DOTS.toLocaleString('en')} dots`;
  if (text.length > LONGEST_TEXT) return tooMany;
  if (version !== VERSION || !/^\d+\.\d+\.[\w.-]*$/.test(text)) return 'is not one that FedReLa Lab wrote';
  const [, stated, ...classes] = text.split('.');
  if (classes.length > MAX_DRAWN_CLASSES) return `has more than the limit of ${MAX_DRAWN_CLASSES} classes`;
  const counts = classes.map((digits) => digits.length / SHIFTS.length);
  if (!counts.every(Number.isInteger) || sum(counts) !== Number(stated)) return 'is cut off or damaged';
  return sum(counts) > MAX_DOTS ? tooMany : undefined;
}

export function readDrawing(text: string): Drawing {
  const problem = drawingProblem(text);
  if (problem) throw new InputError(`The drawing ${problem}.`);
  const toDot = (digits: string) => sum(SHIFTS.map((shift, at) => DIGITS.indexOf(digits[at]) << shift));
  return text
    .split('.')
    .slice(2)
    .map((digits) => (digits.match(/.../g) ?? []).map(toDot));
}

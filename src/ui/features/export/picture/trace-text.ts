/** Text as the browser has laid it out, line by line. */
import type { Box, Surround, Transform, Words } from './marks';
import { baselineShare, fontOf, measure, plainColour } from './styles';

/** A word, or the part of one up to where a line may break. */
const PIECE = /[^\s/-]*[/-]+|[^\s/-]+/g;

function linesOf(node: Text, isUpright: boolean): { text: string; box: Box }[] {
  const lines: Range[] = [];
  const level = (range: Range) => range.getClientRects()[0]?.[isUpright ? 'left' : 'top'];
  const rangeOf = (start: number, length: number) => {
    const range = new Range();
    range.setStart(node, start);
    range.setEnd(node, start + length);
    return range;
  };
  for (const { 0: piece, index } of node.data.matchAll(PIECE)) {
    const whole = rangeOf(index, piece.length);
    const isBroken = new Set([...whole.getClientRects()].map((box) => Math.round(box.top))).size > 1;
    const parts = isBroken
      ? [...piece.matchAll(/./gu)].map((found) => rangeOf(index + found.index, found[0].length))
      : [whole];
    for (const part of parts) {
      const line = lines.at(-1);
      if (line && Math.abs(level(line) - level(part)) < 2) line.setEnd(node, part.endOffset);
      else lines.push(part);
    }
  }
  return lines.map((line) => ({
    text: line.toString().replace(/\s+/g, ' '),
    // Text that an ellipsis cuts short has two boxes, and the picture clips it instead.
    box: line.getBoundingClientRect(),
  }));
}

export function wordsIn(box: Box, text: string, style: CSSStyleDeclaration, surround: Surround): Words[] {
  const colour = plainColour(style.color);
  if (!colour || box.width === 0 || box.height === 0) return [];
  const font = fontOf(style);
  const words = { kind: 'words' as const, ...surround, text, colour, font };
  const share = baselineShare(font);
  if (style.writingMode === 'horizontal-tb')
    return [{ ...words, x: box.x, y: box.y + box.height * share, width: box.width }];
  const transform: Transform =
    style.writingMode === 'sideways-lr' || style.rotate === '180deg'
      ? [0, -1, 1, 0, box.x, box.y + box.height]
      : [0, 1, -1, 0, box.x + box.width, box.y];
  return [{ ...words, transform, x: 0, y: box.width * share, width: box.height }];
}

export function traceText(node: Text, style: CSSStyleDeclaration, surround: Surround): Words[] {
  return linesOf(node, style.writingMode !== 'horizontal-tb').flatMap(({ text, box }) =>
    wordsIn(box, text, style, surround),
  );
}

/** A control shows its value, which is no text node. */
export function traceValue(text: string, box: Box, style: CSSStyleDeclaration, surround: Surround): Words[] {
  const { width, fontBoundingBoxAscent, fontBoundingBoxDescent } = measure(text, fontOf(style));
  const height = fontBoundingBoxAscent + fontBoundingBoxDescent;
  const place = { x: box.x + Number.parseFloat(style.paddingLeft), y: box.y + (box.height - height) / 2 };
  return wordsIn({ ...place, width, height }, text, style, surround);
}

/** Each client's class counts before and after re-labelling: as bars where there is room, else stacked. */
import { sum } from '../../../math/arrays';
import { shortened } from '../../../text/format';
import type { Draw, Size } from '../../kit/canvas';
import { classColour } from '../../kit/class-style';

export const KEPT_OPACITY = 0.45;
const CAPTION_HEIGHT = 15;

export interface ClientCounts {
  name: string;
  before: number[];
  after: number[];
  changed: number;
  isOff: boolean;
}

export function hasRoomForBars(clients: number, classes: number, width: number): boolean {
  return width / clients >= 2.6 * classes + 8;
}

type Cell = { left: number; width: number; height: number };

/** Heights go by the square root, or a rare class's few samples would not show. */
function drawBars(
  context: CanvasRenderingContext2D,
  { before, after }: ClientCounts,
  cell: Cell,
  largest: number,
) {
  const step = Math.min((cell.width - 8) / before.length, 16);
  const width = step - (step > 5 ? 1.5 : 0.5);
  const top = (count: number) => cell.height - (cell.height - 3) * Math.sqrt(count / largest);
  before.forEach((count, label) => {
    const x = cell.left + cell.width / 2 + (label - before.length / 2) * step;
    const kept = Math.min(count, after[label]);
    context.fillStyle = context.strokeStyle = classColour(label);
    context.globalAlpha = KEPT_OPACITY;
    context.fillRect(x, top(kept), width, cell.height - top(kept));
    context.globalAlpha = 1;
    context.fillRect(x, top(after[label]), width, top(kept) - top(after[label]));
    if (count > kept)
      context.strokeRect(x + 0.4, top(count) + 0.4, width - 0.8, Math.max(top(kept) - top(count) - 0.8, 0.1));
  });
}

function drawStacks(context: CanvasRenderingContext2D, { before, after }: ClientCounts, cell: Cell) {
  const height = (cell.height - 5) / 2;
  const scale = height / (sum(before) || 1);
  [before, after].forEach((counts, half) => {
    let y = 2 + half * (height + 3);
    counts.forEach((count, label) => {
      if (count === 0) return;
      context.fillStyle = classColour(label);
      context.fillRect(cell.left + 0.1 * cell.width, y, 0.8 * cell.width, count * scale);
      y += count * scale;
    });
  });
}

export function drawClients(clients: ClientCounts[], size: Size): Draw {
  return (context, ink) => {
    const width = size.width / clients.length;
    const height = size.height - CAPTION_HEIGHT;
    const asBars = hasRoomForBars(clients.length, clients[0].before.length, size.width);
    const largest = Math.max(...clients.map(({ before }) => Math.max(...before)));
    const captionEvery = [1, 2, 5, 10, 20, 50].find((every) => every * width >= 24) ?? 100;
    Object.assign(context, { lineWidth: 0.8, font: ink.font(11), textAlign: 'center' });
    clients.forEach((client, at) => {
      const cell = { left: at * width, width, height };
      const middle = cell.left + width / 2;
      if (asBars) drawBars(context, client, cell, largest);
      else drawStacks(context, client, cell);
      context.fillStyle = ink.line;
      context.fillRect(cell.left + 0.05 * width, height, 0.9 * width, 1);
      context.fillStyle = ink.muted;
      if (sum(client.before) === 0 && width > 34)
        context.fillText(client.isOff ? 'off' : 'empty', middle, height - 6);
      if (at % captionEvery !== 0) return;
      const name = shortened(client.name, Math.max(Math.floor((width * captionEvery) / 7), 3));
      const caption =
        width > 76 && name.length < 3 && client.changed > 0 ? `${name}: ${client.changed} changed` : name;
      context.fillText(caption, Math.max(middle, 4), size.height - 3, width * captionEvery - 4);
    });
  };
}

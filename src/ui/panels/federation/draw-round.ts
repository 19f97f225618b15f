/** One moment of a round: the models at the server and the clients, and what is on the wires. */
import { clamp } from '../../../math/arrays';
import type { Extent } from '../../../pictures/regions';
import type { Draw, Point } from '../../kit/canvas';
import type { Phase } from '../../state/store';
import { type Easel, outlineModel, paintBareModel, paintModel } from './draw-models';
import { alongWire, type ClientSlot, type FloorPlan, lengthOf } from './floor-plan';
import type { Portrait, Portraits } from './portraits';
import type { Standing } from './round';

export interface Moment {
  plan: FloorPlan;
  standings: Standing[];
  focus?: Extent;
  portraits?: Portraits;
  /** None at rest. */
  phase?: Phase;
  /** How far the phase has got; undefined in a still. */
  share?: number;
}

const GHOST = 0.3;
/** More lines than this only blacken the server's picture. */
const MOST_MERGED_LINES = 20;

/** Each client's own model. On the plane it lies under the points; other data it covers while it is there. */
export function drawClientModels({ plan, focus, portraits, phase, share = 1 }: Moment): Draw {
  return (context, palette) => {
    if (!portraits || phase === 'send' || (!focus && phase !== 'train')) return;
    const easel = { context, palette, focus };
    plan.slots.forEach(({ picture }, client) => {
      const own = portraits.training(client, phase === 'train' ? share : 1);
      if (!own) return;
      const [x, side] = [picture.x + 0.2 * picture.side, 0.8 * picture.side];
      const square = focus ? picture : { x, y: picture.y, side };
      if (focus) paintModel(easel, square, own, 0.16);
      else paintBareModel(easel, square, own);
      if (phase === 'train') outlineModel(easel, square, portraits.sent, GHOST);
    });
  };
}

/** `outcome` is the global model of the frame on screen. */
export function drawServer({ plan, focus, portraits, phase, share }: Moment, outcome: Portrait): Draw {
  return (context, palette) => {
    const easel = { context, palette, focus };
    if (!phase || phase === 'relabel' || !portraits) return paintBareModel(easel, plan.server, outcome);
    const global = phase === 'merge' ? portraits.merging(undefined, share ?? 1) : portraits.sent;
    paintBareModel(easel, plan.server, global ?? outcome);
    if (phase !== 'merge') return;
    const returned = [...plan.slots.keys()].filter((client) => portraits.training(client, 1));
    for (const client of returned.slice(0, MOST_MERGED_LINES))
      outlineModel(easel, plan.server, portraits.merging(client, share ?? 0) as Portrait, 0.45);
  };
}

function traceWire(context: CanvasRenderingContext2D, [start, ...rest]: Point[]): void {
  context.moveTo(start.x, start.y);
  for (const { x, y } of rest) context.lineTo(x, y);
}

/** The wires, and a veil over each client that sits this round out. One that is off has none, and is crossed out. */
export function drawWires({ slots }: FloorPlan, standings: Standing[]): Draw {
  return (context, palette) => {
    context.lineJoin = 'round';
    for (const isLive of [false, true]) {
      context.beginPath();
      slots.forEach(({ wire }, client) => {
        if (standings[client] !== 'off' && (standings[client] === 'sampled') === isLive)
          traceWire(context, wire);
      });
      context.strokeStyle = isLive ? palette.muted : palette.line;
      context.lineWidth = isLive ? 1.25 : 1;
      context.stroke();
    }
    slots.forEach(({ picture: { x, y, side } }, client) => {
      if (standings[client] === 'sampled') return;
      Object.assign(context, { fillStyle: palette.paper, globalAlpha: 0.7 });
      context.fillRect(x - 1, y - 1, side + 2, side + 2);
      if (standings[client] !== 'off') return;
      Object.assign(context, { strokeStyle: palette.text, globalAlpha: 1, lineWidth: 1.25 });
      context.beginPath();
      traceWire(context, [
        { x, y },
        { x: x + side, y: y + side },
      ]);
      traceWire(context, [
        { x: x + side, y },
        { x, y: y + side },
      ]);
      context.stroke();
    });
  };
}

/** The sign for weights, as in the legend: four numbers in a box. */
function drawWeights({ context, palette }: Easel, { x, y }: Point, side: number): void {
  context.fillStyle = palette.text;
  context.fillRect(x - side / 2, y - side / 2, side, side);
  context.fillStyle = palette.paper;
  for (const across of [-0.34, 0.08])
    for (const down of [-0.34, 0.08])
      context.fillRect(x + across * side, y + down * side, 0.26 * side, 0.26 * side);
}

function drawArrow(
  { context, palette }: Easel,
  { x, y, angle }: Point & { angle: number },
  size: number,
): void {
  const corner = (turn: number) => ({
    x: x + size * Math.cos(angle + turn),
    y: y + size * Math.sin(angle + turn),
  });
  context.beginPath();
  traceWire(context, [corner(0), corner(2.3), corner(-2.3)]);
  context.fillStyle = palette.text;
  context.fill();
}

/** What is on the wires. Where there is room it is the model itself, with none of the points. */
export function drawPackets({ plan, standings, focus, portraits, phase, share }: Moment): Draw {
  const isTravelling = phase === 'send' || phase === 'return';
  const drawOn = (easel: Easel, { wire, picture }: ClientSlot, client: number) => {
    const length = lengthOf(wire);
    const [last, end] = wire.slice(-2);
    const inStill = plan.isBundled ? length - Math.abs(end.y - last.y) : 0.58 * length;
    const distance = share === undefined ? inStill : length * (phase === 'send' ? share : 1 - share);
    const model = phase === 'send' ? portraits?.sent : portraits?.training(client, 1);
    const isPictured = isTravelling && model && !plan.isBundled && picture.side > 56;
    const side = isPictured ? 0.34 * picture.side : clamp(picture.side / 5, 5, 11);
    const { x, y } = alongWire(wire, distance);
    if (isPictured) paintBareModel(easel, { x: x - side / 2, y: y - side / 2, side }, model);
    else drawWeights(easel, { x, y }, side);
    if (!isTravelling) return;
    const lead = 0.7 * side + 3;
    const ahead = alongWire(wire, clamp(distance + (phase === 'send' ? lead : -lead), 0, length));
    drawArrow(
      easel,
      { ...ahead, angle: ahead.angle + (phase === 'send' ? 0 : Math.PI) },
      Math.min(side / 2, 5),
    );
  };
  return (context, palette) => {
    if ((phase && !isTravelling) || share === 1) return;
    plan.slots.forEach((slot, client) => {
      if (standings[client] === 'sampled') drawOn({ context, palette, focus }, slot, client);
    });
  };
}

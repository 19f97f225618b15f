import { type Clip, fontText, type Mark, type Picture } from './marks';
import { DENSITY } from './trace-canvas';

/** Safari draws no larger canvas. */
const MOST_PIXELS = 16e6;

function clipTo(context: CanvasRenderingContext2D, { path, rule, transform }: Clip): void {
  const placed = new Path2D();
  placed.addPath(new Path2D(path), new DOMMatrix(transform));
  context.clip(placed, rule);
}

function paint(context: CanvasRenderingContext2D, mark: Mark): void {
  for (const clip of mark.clips) clipTo(context, clip);
  if (mark.transform) context.transform(...mark.transform);
  context.globalAlpha = mark.opacity;
  if (mark.kind === 'bitmap') {
    context.drawImage(mark.source, mark.box.x, mark.box.y, mark.box.width, mark.box.height);
  } else if (mark.kind === 'words') {
    Object.assign(context, { font: fontText(mark.font), fillStyle: mark.colour, textAlign: 'center' });
    context.fillText(mark.text, mark.x + mark.width / 2, mark.y, mark.width);
  } else {
    const path = new Path2D(mark.path);
    context.fillStyle = mark.fill ?? 'transparent';
    context.fill(path, mark.rule);
    if (!mark.stroke) return;
    const { colour, width, cap, join, dash } = mark.stroke;
    Object.assign(context, { strokeStyle: colour, lineWidth: width, lineCap: cap, lineJoin: join });
    context.setLineDash(dash);
    context.stroke(path);
  }
}

export function toPng({ box, marks }: Picture): Promise<Blob> {
  const density = Math.min(DENSITY, Math.sqrt(MOST_PIXELS / (box.width * box.height)));
  const size = { width: Math.floor(box.width * density), height: Math.floor(box.height * density) };
  const canvas = Object.assign(document.createElement('canvas'), size);
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.scale(density, density);
  context.translate(-box.x, -box.y);
  for (const mark of marks) {
    context.save();
    paint(context, mark);
    context.restore();
  }
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('the picture is too large.')))),
  );
}

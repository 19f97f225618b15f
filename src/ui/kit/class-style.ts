/** One colour and one shape for each class, the same in every panel. */

/** Okabe and Ito's colour-blind-safe set first, then four more. All show on white and on black. */
const COLOURS = [
  '#1f7fc4',
  '#e08a00',
  '#009e73',
  '#cc5fa0',
  '#d55e00',
  '#56b4e9',
  '#8468d8',
  '#a3a020',
  '#9a6b4a',
  '#149aa8',
];

type Outline = readonly (readonly [number, number])[];

function polygon(corners: number, radiusAt: (corner: number) => number, turn = 0): Outline {
  return Array.from({ length: corners }, (_, corner) => {
    const angle = 2 * Math.PI * (corner / corners + turn);
    return [radiusAt(corner) * Math.sin(angle), -radiusAt(corner) * Math.cos(angle)];
  });
}

/** Of about equal weight. Ten shapes against ten colours give a hundred classes a mark of their own. */
const SHAPES: Outline[] = [
  polygon(12, () => 1),
  polygon(3, () => 1.35),
  polygon(4, () => 1.22, 1 / 8),
  polygon(4, () => 1.3),
  polygon(3, () => 1.35, 1 / 2),
  polygon(10, (corner) => (corner % 2 ? 0.65 : 1.4)),
  polygon(8, (corner) => (corner % 2 ? 0.6 : 1.45), 1 / 8),
  polygon(3, () => 1.35, 1 / 4),
  polygon(8, (corner) => (corner % 2 ? 0.6 : 1.45)),
  polygon(3, () => 1.35, 3 / 4),
];

const shapeOf = (label: number) => SHAPES[(label + Math.floor(label / COLOURS.length)) % SHAPES.length];

export function classColour(label: number): string {
  return COLOURS[label % COLOURS.length];
}

/** For an SVG polygon round the origin. */
export function markPoints(label: number, radius: number): string {
  return shapeOf(label)
    .map((corner) => corner.map((part) => (part * radius).toFixed(2)))
    .join(' ');
}

export function traceMark(path: CanvasPath, label: number, x: number, y: number, radius: number): void {
  const outline = shapeOf(label);
  const [lastX, lastY] = outline[outline.length - 1];
  path.moveTo(x + lastX * radius, y + lastY * radius);
  // No closePath: on a path of thousands of marks, Chromium's takes time in proportion to the whole path.
  for (const [dx, dy] of outline) path.lineTo(x + dx * radius, y + dy * radius);
}

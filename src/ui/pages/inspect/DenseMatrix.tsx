import { type KeyboardEvent, type MouseEvent, useCallback, useMemo, useState } from 'react';
import { clamp } from '../../../math/arrays';
import { ClassName } from '../../kit/ClassMark';
import { type Draw, Layer, pointerAt, useBox } from '../../kit/canvas';
import { type Cell, cellName, largestCells, type Matrix, strength } from './matrix';
import { themeColour } from './theme-colour';

const LARGEST_LISTED = 5;
/** So that a single sample is seen. */
const FAINTEST = 0.16;
const KEY_MOVES: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

function drawCells(matrix: Matrix, side: number): Draw {
  const { order, valueAt, colourAt } = matrix;
  const step = side / order.length;
  return (context, palette) => {
    const colours: Record<string, string> = {};
    context.strokeStyle = palette.line;
    context.stroke(new Path2D(`M0 0L${side} ${side}`));
    order.forEach((row, y) => {
      order.forEach((column, x) => {
        const value = valueAt(row, column);
        if (!value) return;
        const colour = colourAt(row, column, value);
        context.fillStyle = colours[colour] ??= themeColour(colour);
        context.globalAlpha = FAINTEST + (1 - FAINTEST) * strength(matrix, value);
        context.fillRect(x * step, y * step, Math.max(step, 1), Math.max(step, 1));
      });
    });
  };
}

function drawCrosshair(order: number[], side: number, cell?: Cell): Draw {
  const step = side / order.length;
  return (context, palette) => {
    if (!cell) return;
    const [x, y] = [cell.column, cell.row].map((label) => order.indexOf(label) * step);
    context.fillStyle = context.strokeStyle = palette.text;
    context.strokeRect(x - 1.5, y - 1.5, step + 3, step + 3);
    context.globalAlpha = 0.1;
    context.fillRect(x, 0, step, side);
    context.fillRect(0, y, side, step);
  };
}

/** Too many classes to number: a heatmap, the cell under the pointer in words, and the largest cells by name. */
export function DenseMatrix({ matrix }: { matrix: Matrix }) {
  const { title, order, names, axes, selected, onPick } = matrix;
  const [box, size] = useBox();
  const [pointed, setPointed] = useState<Cell>();
  const cell = pointed && Math.max(pointed.row, pointed.column) < order.length ? pointed : selected;
  const cells = useMemo(() => drawCells(matrix, size.width), [matrix, size]);
  const crosshair = useMemo(() => drawCrosshair(order, size.width, cell), [order, size, cell]);
  const largest = useMemo(() => largestCells(matrix, LARGEST_LISTED), [matrix]);

  const classAt = useCallback(
    (place: number) => order[clamp(Math.floor(place), 0, order.length - 1)],
    [order],
  );
  const cellAt = (event: MouseEvent): Cell => {
    const { x, y } = pointerAt(event);
    return {
      row: classAt((y * order.length) / size.width),
      column: classAt((x * order.length) / size.width),
    };
  };
  const [y, x] = cell ? [order.indexOf(cell.row), order.indexOf(cell.column)] : [0, 0];
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === 'Enter' && cell) onPick?.(cell);
    if (!(event.key in KEY_MOVES)) return;
    event.preventDefault();
    const [down, across] = KEY_MOVES[event.key].map((move) => (event.shiftKey ? 10 * move : move));
    setPointed({ row: classAt(y + down), column: classAt(x + across) });
  };
  const words = cell && `${cellName(matrix, cell)}: ${matrix.describe(cell.row, cell.column)}`;

  return (
    <div className="dense-matrix">
      <span className="dense-axis across">{axes[1]}: common → rare</span>
      <span className="dense-axis down">{axes[0]}: common → rare</span>
      <div
        ref={box}
        className="picture"
        role="spinbutton"
        tabIndex={0}
        aria-label={`${title}. The arrow keys choose a cell`}
        aria-valuenow={y * order.length + x}
        aria-valuetext={words ?? 'No cell'}
        onPointerMove={(event) => setPointed(cellAt(event))}
        onPointerLeave={() => setPointed(undefined)}
        onClick={(event) => onPick?.(cellAt(event))}
        onKeyDown={onKeyDown}
      >
        <Layer size={size} draw={cells} />
        <Layer size={size} draw={crosshair} />
      </div>
      <p className="dense-words">{words ?? `${order.length} classes. The largest cells off the diagonal:`}</p>
      <ol aria-label={`${title}: largest cells`}>
        {largest.map(({ row, column, value }) => {
          const entry = (
            <>
              <ClassName label={row} names={names} /> → <ClassName label={column} names={names} />
              <b>{matrix.format(value, row, column)}</b>
            </>
          );
          return (
            <li key={`${row} ${column}`}>
              {onPick ? (
                <button
                  type="button"
                  aria-pressed={selected?.row === row && selected.column === column}
                  onClick={() => onPick({ row, column })}
                >
                  {entry}
                </button>
              ) : (
                <div>{entry}</div>
              )}
            </li>
          );
        })}
      </ol>
    </div>
  );
}

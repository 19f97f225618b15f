import './dense-matrix.css';
import { type KeyboardEvent, type MouseEvent, useMemo, useState } from 'react';
import { clamp } from '../../../math/arrays';
import { capitalised } from '../../../text/format';
import { ClassName } from '../../kit/ClassMark';
import { type Draw, Layer, pointerAt, type Size, useBox } from '../../kit/canvas';
import {
  type Cell,
  cellAfterKey,
  isSameCell,
  largestCells,
  type Matrix,
  type MatrixProps,
  strength,
} from './matrix';
import { themeColour } from './theme-colour';

const LARGEST_LISTED = 4;
/** So that a single sample is seen. */
const FAINTEST = 0.16;

function drawCells(matrix: Matrix, { width, height }: Size): Draw {
  const { order, valueAt, colourAt, isStruck } = matrix;
  const [across, down] = [width / order.length, height / order.length];
  return (context, palette) => {
    const colours: Record<string, string> = {};
    context.strokeStyle = palette.line;
    context.stroke(new Path2D(`M0 0L${width} ${height}`));
    order.forEach((row, y) => {
      order.forEach((column, x) => {
        if (!valueAt(row, column) || isStruck?.(row, column)) return;
        const colour = colourAt(row, column);
        context.fillStyle = colours[colour] ??= themeColour(colour);
        context.globalAlpha = FAINTEST + (1 - FAINTEST) * strength(matrix, row, column);
        context.fillRect(x * across, y * down, Math.max(across, 1), Math.max(down, 1));
      });
    });
  };
}

function drawCrosshair(order: number[], { width, height }: Size, cell?: Cell): Draw {
  const [across, down] = [width / order.length, height / order.length];
  return (context, palette) => {
    if (!cell) return;
    const [x, y] = [order.indexOf(cell.column) * across, order.indexOf(cell.row) * down];
    context.fillStyle = context.strokeStyle = palette.text;
    context.strokeRect(x - 1.5, y - 1.5, across + 3, down + 3);
    context.globalAlpha = 0.1;
    context.fillRect(x, 0, across, height);
    context.fillRect(0, y, width, down);
  };
}

/** Too many classes to number: a heatmap, the cell under the pointer in words, and the largest cells by name. */
export function DenseMatrix({ matrix, selected, onPick }: MatrixProps) {
  const { title, order, names, axes } = matrix;
  const [box, size] = useBox();
  const [pointed, setPointed] = useState<Cell>();
  const cell = pointed ?? selected;
  const cells = useMemo(() => drawCells(matrix, size), [matrix, size]);
  const crosshair = useMemo(() => drawCrosshair(order, size, cell), [order, size, cell]);
  const largest = useMemo(() => largestCells(matrix, LARGEST_LISTED), [matrix]);

  const classAt = (share: number) => order[clamp(Math.floor(share * order.length), 0, order.length - 1)];
  const cellAt = (event: MouseEvent): Cell => {
    const { x, y } = pointerAt(event);
    return { row: classAt(y / size.height), column: classAt(x / size.width) };
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const next = cellAfterKey(order, cell ?? { row: order[0], column: order[0] }, event);
    const isPress = cell && (event.key === 'Enter' || event.key === ' ');
    if (next || isPress) event.preventDefault();
    if (next) setPointed(next);
    else if (isPress) onPick(cell);
  };
  const words = cell && capitalised(matrix.describe(cell.row, cell.column));

  return (
    <div className="dense-matrix">
      <span className="dense-axis">{axes[1]}: common → rare</span>
      <span className="dense-axis down">{axes[0]}: common → rare</span>
      <div
        ref={box}
        className="picture"
        role="spinbutton"
        tabIndex={0}
        aria-label={`${title}. The arrow keys choose a cell, and Enter shows its samples`}
        aria-valuenow={cell ? order.indexOf(cell.row) * order.length + order.indexOf(cell.column) : 0}
        aria-valuetext={words ?? 'No cell'}
        onPointerMove={(event) => setPointed(cellAt(event))}
        onPointerLeave={() => setPointed(undefined)}
        onBlur={() => setPointed(undefined)}
        onClick={(event) => onPick(cellAt(event))}
        onKeyDown={onKeyDown}
      >
        <Layer size={size} draw={cells} />
        <Layer size={size} draw={crosshair} />
      </div>
      <p className="dense-words">{words ?? (largest.length > 0 && 'The largest cells off the diagonal:')}</p>
      <ol aria-label={`${title}: largest cells`}>
        {largest.map(({ row, column, value }) => (
          <li key={`${row} ${column}`}>
            <button
              type="button"
              aria-pressed={isSameCell(selected, { row, column })}
              onClick={() => onPick({ row, column })}
            >
              <ClassName label={row} names={names} /> → <ClassName label={column} names={names} />
              <b>{matrix.isStruck?.(row, column) ? <s>{matrix.format(value)}</s> : matrix.format(value)}</b>
            </button>
          </li>
        ))}
      </ol>
    </div>
  );
}

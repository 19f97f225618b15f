import './matrix.css';
import { type CSSProperties, type KeyboardEvent, useState } from 'react';
import { ClassMark, ClassName } from '../../kit/ClassMark';
import { distinctNames } from '../../kit/distinct-names';
import { DenseMatrix } from './DenseMatrix';
import {
  type Cell,
  cellAfterKey,
  isSameCell,
  type MatrixProps,
  MOST_NUMBERED_CLASSES,
  strength,
} from './matrix';

/** Any stronger, in percent, and the numbers on it lose their contrast. */
const STRONGEST_TINT = 42;
const LONGEST_HEAD = 11;
/** So few leave room for the rows' whole names. */
const FEW_CLASSES = 6;
/** The characters that the heads can share if they lie level. */
const LEVEL_CHARACTERS = 32;

/** One stop for Tab. The arrow keys move among the cells. */
function NumberedMatrix({ matrix, selected, onPick }: MatrixProps) {
  const { title, order, names, axes } = matrix;
  const [focused, setFocused] = useState<Cell>();
  const stop = focused ?? selected ?? { row: order[0], column: order[0] };
  const heads = distinctNames(names, LONGEST_HEAD);
  const hasRoom = order.length <= FEW_CLASSES && names.some(({ length }) => length > LONGEST_HEAD);
  const isUpright = heads.some(({ length }) => length > LEVEL_CHARACTERS / order.length);
  const onKeyDown = (event: KeyboardEvent<HTMLElement>) => {
    const next = cellAfterKey(order, stop, event);
    if (!next) return;
    event.preventDefault();
    const table = event.currentTarget.closest('table');
    table?.querySelector<HTMLElement>(`[data-cell="${next.row},${next.column}"]`)?.focus();
  };

  const buttonFor = (cell: Cell) => {
    const { row, column } = cell;
    const [value, words] = [matrix.valueAt(row, column), matrix.describe(row, column)];
    const tint = `var(${matrix.colourAt(row, column)}) ${STRONGEST_TINT * strength(matrix, row, column)}%`;
    const isStruck = matrix.isStruck?.(row, column);
    return (
      <button
        type="button"
        data-cell={`${row},${column}`}
        style={
          value && !isStruck ? { backgroundColor: `color-mix(in srgb, ${tint}, var(--paper))` } : undefined
        }
        title={words}
        aria-label={words}
        aria-pressed={isSameCell(selected, cell)}
        tabIndex={isSameCell(stop, cell) ? 0 : -1}
        onClick={() => onPick(cell)}
        onFocus={() => setFocused(cell)}
        onBlur={() => setFocused(undefined)}
        onKeyDown={onKeyDown}
      >
        {isStruck ? <s>{matrix.format(value)}</s> : value !== 0 && matrix.format(value)}
      </button>
    );
  };

  return (
    <div className="matrix-room">
      <table aria-label={title} style={{ '--classes': order.length } as CSSProperties}>
        <thead>
          <tr>
            <th scope="col" className="matrix-axes" data-wide={hasRoom || undefined}>
              {axes[1]} →<br />↓ {axes[0]}
            </th>
            {order.map((column) => (
              <th key={column} scope="col" title={names[column]}>
                <span className={isUpright ? 'matrix-head upright' : 'matrix-head'}>
                  <ClassMark label={column} />
                  <bdi>{heads[column]}</bdi>
                </span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {order.map((row) => (
            <tr key={row} data-chosen={row === selected?.row || undefined}>
              <th scope="row">
                <ClassName label={row} names={hasRoom ? names : heads} />
              </th>
              {order.map((column) => (
                <td key={column}>{buttonFor({ row, column })}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function MatrixView(props: MatrixProps) {
  const View = props.matrix.order.length > MOST_NUMBERED_CLASSES ? DenseMatrix : NumberedMatrix;
  return <View {...props} />;
}

import './matrix.css';
import { shortened } from '../../../text/format';
import { ClassMark, ClassName } from '../../kit/ClassMark';
import { DenseMatrix } from './DenseMatrix';
import { cellName, type Matrix, MOST_NUMBERED_CLASSES, strength } from './matrix';

/** Any stronger, in percent, and the numbers on it lose their contrast. */
const STRONGEST_TINT = 44;
const LONGEST_LEVEL_NAME = 3;

function NumberCell({ matrix, row, column }: { matrix: Matrix; row: number; column: number }) {
  const { selected, onPick } = matrix;
  const value = matrix.valueAt(row, column);
  const words = `${cellName(matrix, { row, column })}: ${matrix.describe(row, column)}`;
  if (!value) {
    return (
      <td title={words} className="matrix-nothing">
        {value === null ? '–' : 0}
      </td>
    );
  }
  const tint = `var(${matrix.colourAt(row, column, value)}) ${STRONGEST_TINT * strength(matrix, value)}%`;
  const text = matrix.format(value, row, column);
  return (
    <td title={words} style={{ backgroundColor: `color-mix(in srgb, ${tint}, var(--paper))` }}>
      {onPick ? (
        <button
          type="button"
          aria-label={words}
          aria-pressed={selected?.row === row && selected.column === column}
          onClick={() => onPick({ row, column })}
        >
          {text}
        </button>
      ) : (
        text
      )}
    </td>
  );
}

export function MatrixView({ matrix }: { matrix: Matrix }) {
  const { title, order, names, axes } = matrix;
  if (order.length > MOST_NUMBERED_CLASSES) return <DenseMatrix matrix={matrix} />;
  const isUpright = names.some((name) => name.length > (order.length > 4 ? LONGEST_LEVEL_NAME : 8));
  return (
    <table className="matrix" aria-label={title} data-crowded={order.length > 6 || undefined}>
      <thead>
        <tr>
          <th scope="col" className="matrix-axes">
            {axes[1]} →<br />↓ {axes[0]}
          </th>
          {order.map((column) => (
            <th key={column} scope="col" title={names[column]}>
              <span className={isUpright ? 'matrix-head upright' : 'matrix-head'}>
                <ClassMark label={column} />
                <bdi>{shortened(names[column], 12)}</bdi>
              </span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {order.map((row) => (
          <tr key={row}>
            <th scope="row">
              <ClassName label={row} names={names} />
            </th>
            {order.map((column) => (
              <NumberCell key={column} {...{ matrix, row, column }} />
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

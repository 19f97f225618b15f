/** The figure's pictures. All share one axis, so that boundaries can be compared down the page. */
import './plot.css';
import type { ReactNode } from 'react';
import { indices } from '../../../math/arrays';
import type { Pair } from '../../../relabel/theory/gaussians';
import { fixed } from '../../../text/format';
import { type Size, useBox } from '../../kit/canvas';
import { classColour } from '../../kit/class-style';

export const CLASS_COLOURS: Record<keyof Pair, string> = {
  majority: classColour(0),
  minority: classColour(1),
};

const REACH = 5;
const XS = indices(161).map((step) => REACH * (step / 80 - 1));
const MARGIN = 8;
/** Room above the curves for the boundaries' labels. */
const LABEL_HEIGHT = 16;
/** The peak of a unit Gaussian. */
const HIGHEST_DENSITY = 0.4;
/** Boundaries nearer than this are drawn as one. */
const SAME_PLACE = 0.005;

const across = ({ width }: Size, x: number) => MARGIN + ((width - 2 * MARGIN) * (x + REACH)) / (2 * REACH);

function Drawing({ name, children }: { name: string; children(size: Size): ReactNode }) {
  const [box, size] = useBox();
  return (
    <div ref={box} className="theory-plot">
      <svg className="fill" viewBox={`0 0 ${size.width} ${size.height}`} role="img" aria-label={name}>
        {size.width > 0 && children(size)}
      </svg>
    </div>
  );
}

interface Shift {
  before: number;
  after: number;
}

function Curves({ size, before, after }: { size: Size; before(x: number): Pair; after(x: number): Pair }) {
  // Under a square root the rare class stays visible, and the curves still cross where they should.
  const up = (density: number) =>
    size.height - (size.height - LABEL_HEIGHT) * Math.sqrt(density / HIGHEST_DENSITY);
  const trace = (xs: number[], density: (x: number) => number) =>
    xs.map((x) => `${across(size, x).toFixed(1)},${up(density(x)).toFixed(1)}`).join(' ');
  const line = (densities: (x: number) => Pair, label: keyof Pair) => trace(XS, (x) => densities(x)[label]);
  // Each label is shaded where it leads, by as much as it leads.
  const floor = trace(XS.toReversed(), (x) => Math.min(...Object.values(after(x))));
  return (['majority', 'minority'] as const).map((label) => (
    <g key={label} color={CLASS_COLOURS[label]}>
      <polygon className="mass" points={`${line(after, label)} ${floor}`} />
      <polyline className="curve before" points={line(before, label)} />
      <polyline className="curve" points={line(after, label)} />
    </g>
  ));
}

function Boundaries({ size, before, after, names }: Shift & { size: Size; names?: [string, string] }) {
  const [from, to, ideal] = [before, after, 0].map((x) => across(size, x));
  const hasMoved = Math.abs(after - before) >= SAME_PLACE;
  const way = after > before + SAME_PLACE ? 1 : -1;
  const upright = (x: number) => `M${x} 3V${size.height}`;
  const label = (text: string, x: number, side: number, className?: string) => {
    // Beside its line, unless the edge is too near.
    const width = 6.6 * text.length;
    const left = Math.min(Math.max(side > 0 ? x + 5 : x - 5 - width, 0), size.width - width);
    return (
      <text
        className={className}
        x={side > 0 ? left : left + width}
        y={12}
        textAnchor={side > 0 ? 'start' : 'end'}
      >
        {text}
      </text>
    );
  };
  const [beforeText, afterText] = [before, after].map((x, at) =>
    `${names?.[at] ?? ''} ${fixed(x, 2)}`.trim(),
  );
  return (
    <>
      <path className="ideal" d={`M${ideal} ${LABEL_HEIGHT}V${size.height}`} />
      <rect
        className="won"
        x={Math.min(from, to)}
        y={3}
        width={Math.abs(to - from)}
        height={Math.max(size.height - 3, 0)}
        fill={CLASS_COLOURS[way < 0 ? 'minority' : 'majority']}
      />
      <path className="edge before" d={upright(from)} />
      <path className="edge" d={upright(to)} />
      {Math.abs(to - from) > 10 && (
        <path className="arrow" d={`M${from} 9H${to - 2 * way}m${-4 * way} -3l${4 * way} 3l${-4 * way} 3`} />
      )}
      {(hasMoved || names) && label(beforeText, from, -way)}
      {label(afterText, to, way, 'after')}
    </>
  );
}

interface PlotProps extends Shift {
  /** Whose boundary it is. */
  name: string;
  /** Of the boundary before and after. */
  names?: [string, string];
  densities?: { before(x: number): Pair; after(x: number): Pair };
}

export function Plot({ name, densities, ...shift }: PlotProps) {
  const told = `${name}: the boundary is at ${fixed(shift.before, 2)} before re-labelling and ${fixed(shift.after, 2)} after`;
  return (
    <Drawing name={told}>
      {(size) => (
        <>
          {densities && <Curves size={size} {...densities} />}
          <Boundaries size={size} {...shift} />
        </>
      )}
    </Drawing>
  );
}

export function Axis() {
  return (
    <Drawing name={`The feature x, from −${REACH} to ${REACH}`}>
      {(size) =>
        [-4, -2, 0, 2, 4].map((x) => (
          <g key={x} transform={`translate(${across(size, x)})`}>
            <path className="tick" d="M0 0V4" />
            <text y={16} textAnchor="middle">
              {x === 0 ? 'x = 0' : fixed(x, 0)}
            </text>
          </g>
        ))
      }
    </Drawing>
  );
}

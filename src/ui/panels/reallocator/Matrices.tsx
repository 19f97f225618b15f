/** The paper's own matrices, from Q to ρ: every sample of a client against every class. */
import './matrices.css';
import { type CSSProperties, type KeyboardEvent, type MouseEvent, useMemo } from 'react';
import { clamp } from '../../../math/arrays';
import { explainRow } from '../../../relabel/explain';
import { Layer, pointerAt, rem, useBox } from '../../kit/canvas';
import { Named } from '../../kit/Named';
import { usePalette } from '../../kit/palette';
import { Term } from '../../kit/Term';
import { areUpright, drawFixedMaps, drawOutlines, drawTauMaps } from './draw-matrices';
import { geometry } from './matrix-cells';
import { bandAt, placeGroups, selectCells } from './matrix-layout';
import { gradientOf, HEATMAPS, usesMatrix } from './matrix-scales';
import type { ShownClient } from './shown-client';

const KEY_STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, Home: -Infinity, End: Infinity };
/** A narrower column, or a lower group, has no room for its name. */
const NAMED = { column: 14, group: 26 };

function Titles() {
  const isDark = usePalette((palette) => palette.isDark);
  return (
    <div className="stage-grid stage-titles">
      {HEATMAPS.map((map) => (
        <div key={map.key} data-sign={map.sign}>
          <p>
            <b>
              <Term of={map.term} />
            </b>{' '}
            {map.meaning}
          </p>
          <span className="stage-scale">
            {map.ends[0]}
            <i style={{ background: gradientOf(map, isDark) }} />
            {map.ends[1]}
          </span>
        </div>
      ))}
    </div>
  );
}

/** One cell's numbers, each under its matrix, and what came of them. */
function WorkedRow({ shown, row, column }: { shown: ShownClient; row: number; column: number }) {
  const { scores, tau, draws, rule, classNames, newLabels } = shown;
  const { label, paths } = explainRow(scores, row, tau, draws, rule);
  const outcome = newLabels?.[row] ?? label;
  const named = (at: number) => <Named label={at} names={classNames} />;
  return (
    <div className="worked-row">
      <div className="stage-grid">
        {HEATMAPS.map(({ key, sign, term, format }) => (
          <b key={key} data-sign={sign} data-stage={key}>
            <span className="visually-hidden">{term} </span>
            {usesMatrix(rule, key) ? format(paths[column][key]) : 'unused'}
          </b>
        ))}
      </div>
      <p>
        {shown.nameOf(row)}, worked out for {named(column)}. It{' '}
        {outcome === label ? (
          <>stays {named(label)}</>
        ) : (
          <>
            goes from {named(label)} to {named(outcome)}
          </>
        )}
        .
      </p>
    </div>
  );
}

interface MatricesProps {
  shown: ShownClient;
  target: number;
  onTarget(target: number): void;
}

export default function Matrices({ shown, target, onTarget }: MatricesProps) {
  const { scores, tau, rule, classNames, newLabels, markedRow } = shown;
  const [box, size] = useBox();
  const maps = useMemo(() => {
    const isTerse = areUpright(classNames);
    const margins = { left: isTerse ? 26 : 88, right: 16, gap: 14, top: isTerse ? 21 : 66, bottom: 19 };
    const [across, down] = [
      (size.width - margins.left - margins.right - 4 * margins.gap) / 5,
      Math.max(size.height - margins.top - margins.bottom, 20),
    ];
    const fitting = (room: number, each: number) => clamp(Math.floor(room / each), 3, 12);
    const { columns, groups } = selectCells(scores, target, [
      fitting(across, NAMED.column),
      fitting(down, NAMED.group),
    ]);
    return { scores, size, margins, columns, groups: placeGroups(groups, down, 3), classNames };
  }, [scores, target, size, classNames]);
  const bands = useMemo(() => maps.groups.flatMap((group) => group.bands), [maps]);
  const row = markedRow ?? bands[0].row;
  const position = bands.findIndex((band) => band.row === row);
  // A sample that changed is worked out for the class that took it, or the sum would not explain the move.
  const column = newLabels && newLabels[row] !== scores.labels[row] ? newLabels[row] : target;
  const outlined = bands[position];

  const fixedMaps = useMemo(() => drawFixedMaps(maps, rule), [maps, rule]);
  const tauMaps = useMemo(() => drawTauMaps(maps, rule, tau, newLabels), [maps, rule, tau, newLabels]);
  const outlines = useMemo(() => drawOutlines(maps, column, outlined), [maps, column, outlined]);

  const { margins, columns, groups } = maps;
  const rowAt = (event: MouseEvent) => bandAt(bands, pointerAt(event).y - margins.top)?.row ?? row;
  const onClick = (event: MouseEvent) => {
    const { x, y } = pointerAt(event);
    if (y > margins.top) return shown.onSelect(rowAt(event));
    const { width, cell } = geometry(maps);
    const within = (x - margins.left + margins.gap / 2) % (width + margins.gap);
    onTarget(columns[clamp(Math.floor((within - margins.gap / 2) / cell), 0, columns.length - 1)]);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (!(event.key in KEY_STEPS)) return;
    event.preventDefault();
    shown.onHover(undefined);
    shown.onSelect(bands[clamp(position + KEY_STEPS[event.key], 0, bands.length - 1)].row);
  };
  const labels = scores.counts.filter((count) => count > 0).length;
  const style = Object.fromEntries(Object.entries(margins).map(([side, units]) => [`--${side}`, rem(units)]));
  return (
    <div className="heatmaps" style={style as CSSProperties} data-tau={tau}>
      <Titles />
      <div
        ref={box}
        className="picture"
        role="spinbutton"
        tabIndex={0}
        aria-label="Heatmap row. The up and down keys choose a sample to work out"
        aria-valuenow={position + 1}
        aria-valuetext={shown.nameOf(row)}
        onPointerMove={(event) => shown.onHover(rowAt(event))}
        onPointerLeave={() => shown.onHover(undefined)}
        {...{ onClick, onKeyDown }}
      >
        <Layer size={size} draw={fixedMaps} />
        <Layer size={size} draw={tauMaps} />
        <Layer size={size} draw={outlines} />
      </div>
      <small>
        Rows are grouped by label, and those nearest to changing are magnified.
        {columns.length < scores.classes &&
          ` These are the ${columns.length} busiest of ${scores.classes} columns.`}
        {groups.length < labels && ` These are the ${groups.length} largest of ${labels} labels.`}
      </small>
      <WorkedRow {...{ shown, row, column }} />
    </div>
  );
}

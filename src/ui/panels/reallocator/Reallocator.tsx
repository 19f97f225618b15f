import './reallocator.css';
import { type CSSProperties, type KeyboardEvent, type MouseEvent, type ReactNode, useMemo } from 'react';
import { clamp } from '../../../math/arrays';
import { explainRow } from '../../../relabel/explain';
import type { Draws, Scores } from '../../../relabel/reallocator';
import type { Rule } from '../../../relabel/rules';
import { Layer, pointerAt, useBox } from '../../kit/canvas';
import { useInk } from '../../kit/ink';
import { drawFixedMaps, drawRowOutline, drawTauMaps, FRAME } from './draw-heatmaps';
import { bandAt, exampleRow, placeGroups, selectCells } from './layout';
import { gradientOf, STAGES } from './stages';
import { WorkedRow } from './WorkedRow';

/** Rows are numbered within the client. */
export interface ReallocatorProps {
  scores: Scores;
  draws: Draws;
  tau: number;
  rule: Rule;
  classNames: readonly string[];
  newLabels?: Uint16Array;
  markedRow?: number;
  nameOf(row: number): string;
  pictureOf?(row: number): ReactNode;
  onHover(row: number | undefined): void;
  onSelect(row: number): void;
}

const FRAME_STYLE = Object.fromEntries(
  Object.entries(FRAME).map(([side, size]) => [`--${side}`, `${size / 16}rem`]),
) as CSSProperties;
const KEY_STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, Home: -Infinity, End: Infinity };

/** One client's heatmaps and one worked row. It knows no store, so it also serves posteriors from a file. */
export function Reallocator({
  scores,
  draws,
  tau,
  rule,
  classNames,
  newLabels,
  markedRow,
  ...on
}: ReallocatorProps) {
  const [box, size] = useBox();
  const isDark = useInk((ink) => ink.isDark);
  const cells = useMemo(() => selectCells(scores), [scores]);
  const maps = useMemo(() => {
    const groups = placeGroups(cells.groups, Math.max(size.height - FRAME.top - FRAME.bottom, 40));
    return { scores, size, groups, columns: cells.columns };
  }, [scores, cells, size]);
  const bands = useMemo(() => maps.groups.flatMap((group) => group.bands), [maps]);

  const example = useMemo(() => exampleRow(scores, cells, draws, rule), [scores, cells, draws, rule]);
  const row = markedRow ?? example;
  const explanation = explainRow(scores, row, tau, draws, rule);
  const position = bands.findIndex((band) => band.row === row);
  const { target } = explanation.decisive;

  const fixedMaps = useMemo(() => drawFixedMaps(maps, rule), [maps, rule]);
  const tauMaps = useMemo(() => drawTauMaps(maps, rule, tau, newLabels), [maps, rule, tau, newLabels]);
  const outline = useMemo(
    () => drawRowOutline(maps, bands[position], target),
    [maps, bands, position, target],
  );

  const rowAt = (event: MouseEvent) => bandAt(bands, pointerAt(event).y - FRAME.top)?.row ?? row;
  const onKeyDown = (event: KeyboardEvent) => {
    if (!(event.key in KEY_STEPS)) return;
    event.preventDefault();
    on.onHover(undefined);
    on.onSelect(bands[clamp(position + KEY_STEPS[event.key], 0, bands.length - 1)].row);
  };
  const isCut = cells.columns.length < scores.classes;
  return (
    <div className="heatmaps" style={FRAME_STYLE} data-tau={tau}>
      <div className="stage-grid stage-titles">
        {STAGES.map((stage) => (
          <div key={stage.key} data-sign={stage.sign} data-stage={stage.key}>
            <b>{stage.symbol}</b>
            <small>{stage.meaning}</small>
            <span className="stage-scale">
              {stage.ends[0]}
              <i style={{ background: gradientOf(stage, isDark) }} />
              {stage.ends[1]}
            </span>
          </div>
        ))}
      </div>
      <div
        ref={box}
        className="picture"
        role="spinbutton"
        tabIndex={0}
        aria-label="Heatmap row. The up and down keys choose a sample to work out"
        aria-valuenow={position + 1}
        aria-valuetext={on.nameOf(row)}
        onPointerMove={(event) => on.onHover(rowAt(event))}
        onPointerLeave={() => on.onHover(undefined)}
        onClick={(event) => on.onSelect(rowAt(event))}
        onKeyDown={onKeyDown}
      >
        <Layer size={size} draw={fixedMaps} />
        <Layer size={size} draw={tauMaps} />
        <Layer size={size} draw={outline} />
      </div>
      {isCut && (
        <p className="heatmaps-cut">
          Of {scores.classes} classes: the {cells.groups.length} largest labels, and the{' '}
          {cells.columns.length} columns that draw most.
        </p>
      )}
      <WorkedRow
        explanation={explanation}
        rule={rule}
        classNames={classNames}
        name={on.nameOf(row)}
        picture={on.pictureOf?.(row)}
      />
    </div>
  );
}

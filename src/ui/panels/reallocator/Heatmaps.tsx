import './heatmaps.css';
import { type CSSProperties, type KeyboardEvent, type MouseEvent, useMemo } from 'react';
import { clamp } from '../../../math/arrays';
import { Layer, pointerAt, rem, useBox } from '../../kit/canvas';
import { areUpright, drawFixedMaps, drawOutlines, drawTauMaps } from './draw-heatmaps';
import { Titles, WorkedRow } from './HeatmapWords';
import { bandAt, placeGroups, selectCells } from './layout';
import { geometry, type Margins } from './sheet';
import type { ShownClient } from './shown-client';
import { HEATMAPS, type Stage } from './stages';

const KEY_STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, Home: -Infinity, End: Infinity };
const OVERVIEW: Margins = { left: 62, right: 4, gap: 12, top: 5, bottom: 2 };
/** A narrower column, or a lower group, has no room for its name. */
const NAMED = { column: 10.5, group: 17 };

interface HeatmapsProps {
  shown: ShownClient;
  target: number;
  /** With a stage, the maps are a low overview of the column that is open beneath them. */
  stage?: Stage;
  onOpen(stage: Stage, target?: number): void;
}

/** Every sample of a client against every class, through the five stages. */
export function Heatmaps({ shown, target, stage, onOpen }: HeatmapsProps) {
  const { scores, tau, rule, classNames, newLabels, markedRow } = shown;
  const isWhole = stage === undefined;
  const [box, size] = useBox();
  const maps = useMemo(() => {
    const isTerse = areUpright(classNames);
    const margins = isWhole
      ? { left: isTerse ? 24 : 64, right: 16, gap: 12, top: isTerse ? 17 : 48, bottom: 16 }
      : OVERVIEW;
    const [across, down] = [
      (size.width - margins.left - margins.right - 4 * margins.gap) / 5,
      Math.max(size.height - margins.top - margins.bottom, 20),
    ];
    const fitting = (room: number, each: number) => clamp(Math.floor(room / each), 3, 12);
    const most: [number, number] = [fitting(across, NAMED.column), fitting(down, isWhole ? NAMED.group : 9)];
    const { columns, groups } = selectCells(scores, target, most, !isWhole);
    const placed = placeGroups(groups, down, isWhole ? 3 : 1);
    return { scores, size, margins, columns, groups: placed, classNames: isWhole ? classNames : undefined };
  }, [scores, target, size, classNames, isWhole]);
  const bands = useMemo(() => maps.groups.flatMap((group) => group.bands), [maps]);
  const row = markedRow ?? bands[0].row;
  const position = bands.findIndex((band) => band.row === row);
  const outlined = isWhole ? bands[position] : undefined;

  const fixedMaps = useMemo(() => drawFixedMaps(maps, rule), [maps, rule]);
  const tauMaps = useMemo(() => drawTauMaps(maps, rule, tau, newLabels), [maps, rule, tau, newLabels]);
  const outlines = useMemo(() => drawOutlines(maps, target, outlined), [maps, target, outlined]);

  const { margins, columns, groups } = maps;
  const rowAt = (event: MouseEvent) => bandAt(bands, pointerAt(event).y - margins.top)?.row ?? row;
  const onClick = (event: MouseEvent) => {
    const { x, y } = pointerAt(event);
    if (isWhole && y > margins.top) return shown.onSelect(rowAt(event));
    const { width, cell, leftOf } = geometry(maps);
    const place = clamp(
      Math.floor((x - margins.left + margins.gap / 2) / (width + margins.gap)),
      0,
      HEATMAPS.length - 1,
    );
    onOpen(
      HEATMAPS[place].stage,
      columns[clamp(Math.floor((x - leftOf(place)) / cell), 0, columns.length - 1)],
    );
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (!(event.key in KEY_STEPS)) return;
    event.preventDefault();
    shown.onHover(undefined);
    shown.onSelect(bands[clamp(position + KEY_STEPS[event.key], 0, bands.length - 1)].row);
  };
  const asRows = {
    role: 'spinbutton',
    tabIndex: 0,
    'aria-label': 'Heatmap row. The up and down keys choose a sample to work out',
    'aria-valuenow': position + 1,
    'aria-valuetext': shown.nameOf(row),
    onPointerMove: (event: MouseEvent) => shown.onHover(rowAt(event)),
    onPointerLeave: () => shown.onHover(undefined),
    onKeyDown,
  };
  const labels = scores.counts.filter((count) => count > 0).length;
  const style = Object.fromEntries(Object.entries(margins).map(([side, units]) => [`--${side}`, rem(units)]));
  return (
    <div
      className="heatmaps"
      style={style as CSSProperties}
      data-tau={tau}
      data-overview={!isWhole || undefined}
    >
      <Titles {...{ stage, rule, onOpen }} />
      <div
        ref={box}
        className="picture"
        {...(isWhole && asRows)}
        {...{ onClick }}
        title={isWhole ? undefined : 'Click a column to open it'}
      >
        <Layer size={size} draw={fixedMaps} />
        <Layer size={size} draw={tauMaps} />
        <Layer size={size} draw={outlines} />
        {!isWhole && <small>Heatmaps, top rows magnified</small>}
      </div>
      {isWhole && (
        <>
          <small>
            Rows: samples by label, the top ones magnified. Columns: classes.
            {columns.length < scores.classes &&
              ` Shown: the ${columns.length} busiest of ${scores.classes} columns.`}
            {groups.length < labels && ` The ${groups.length} largest of ${labels} labels.`}
          </small>
          <WorkedRow {...{ shown, row, target }} />
        </>
      )}
    </div>
  );
}

/**
 * z, tanh and the chance of a new label, stacked. Each class's row is sorted by its own z, and the
 * threshold is a percentile, so τ is one line through all three. It knows no store.
 */
import './ranked.css';
import { type KeyboardEvent, type MouseEvent, useMemo, useState } from 'react';
import { clamp } from '../../../math/arrays';
import type { Scores } from '../../../relabel/reallocator';
import { ruleOf } from '../../../relabel/rules';
import { nameClass } from '../../../text/class-names';
import { Layer, pointerAt, useBox } from '../../kit/canvas';
import { classColour } from '../../kit/class-style';
import type { AnyRule } from '../live-rule';
import { drawMarkedCells, drawRows, shadeOf } from './draw-ranked';
import { Counts, MapTitles, RankAxis, RowNames, TauLine } from './RankedLabels';
import { cellAt, layOutMaps, loupeOn, MAP_NAMES, type MapName, rarestFirst } from './ranked-layout';

/** With more rows than this, only the rare classes keep their colour. */
const MOST_COLOURED = 6;
const MOST_FEATURED = 3;

export interface RankedMapsProps {
  scores: Scores;
  tau: number;
  rule: AnyRule;
  classNames: readonly string[];
  /** All three, less those that the rule does not use. */
  maps?: readonly MapName[];
  /** The classes that get a row, if not all. */
  rows?: readonly number[];
  /** The classes that are rare in the whole federation. */
  rare?: readonly number[];
  /** The class that is open elsewhere on the page. Among very many, its row is enlarged. */
  target?: number;
  /** The map that shows every class, where not every map's can be. */
  large?: MapName;
  /** With them, the chance's rows say how many labels each class has and gains. */
  newLabels?: Uint16Array;
  /** Rows are numbered within the client. */
  markedRow?: number;
  nameOf?(row: number): string;
  /** Such as "client 3". */
  owner?: string;
  showsTau?: boolean;
  /** Whether the colour scales end in numbers, and not in words. */
  isExact?: boolean;
  onHover?(row: number | undefined): void;
  /** `target` is the class in whose row the sample was picked. */
  onSelect?(row: number, target: number): void;
  onTarget?(target: number): void;
  onLarge?(map: MapName): void;
  onTau?(tau: number): void;
}

const KEY_STEPS: Record<string, [rows: number, ranks: number]> = {
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

/** Callers write these lists in place, and a new list must not repaint the maps. */
function useSteady<Item>(list: readonly Item[] | undefined): readonly Item[] | undefined {
  // biome-ignore lint/correctness/useExhaustiveDependencies: its items stand for the list
  return useMemo(() => list, [list?.join()]);
}

export function RankedMaps(props: RankedMapsProps) {
  const { scores, tau, rule, classNames, newLabels, markedRow, onHover, onSelect } = props;
  const [box, size] = useBox();
  const [ownLarge, setOwnLarge] = useState<MapName>('chance');
  const large = props.large ?? ownLarge;
  const [rows, rare] = [useSteady(props.rows), useSteady(props.rare)];
  const { usesZ, hasThreshold } = ruleOf(rule);
  const isUsed = {
    z: usesZ || !(props.maps ?? MAP_NAMES).includes('chance'),
    tanh: hasThreshold,
    chance: true,
  };
  const maps = useSteady((props.maps ?? MAP_NAMES).filter((name) => isUsed[name])) ?? MAP_NAMES;
  const targets = useMemo(
    () => rarestFirst(scores.counts, rare).filter((target) => rows?.includes(target) ?? true),
    [scores, rare, rows],
  );
  const painting = useMemo(() => {
    const coloured = rare?.length
      ? targets.filter((one) => rare.includes(one))
      : targets.slice(0, MOST_FEATURED);
    const nameWidth = 22 + 7.4 * Math.max(...targets.map((target) => classNames[target].length));
    const featured = coloured.slice(0, MOST_FEATURED);
    const layout = layOutMaps({ maps, targets, featured, large, nameWidth }, size);
    const hasColour = (target: number) =>
      layout.fit !== 'thin' && (targets.length <= MOST_COLOURED || coloured.includes(target));
    return {
      scores,
      layout,
      colourOf: (target: number) => (hasColour(target) ? classColour(target) : undefined),
    };
  }, [scores, classNames, maps, targets, rare, large, size]);
  const { layout } = painting;

  const samples = scores.labels.length;
  const [pointed, setPointed] = useState<{ target: number; rank?: number }>();
  const cursor = pointed && targets.includes(pointed.target) ? pointed : undefined;
  const enlarged = layout.fit === 'thin' ? (cursor?.target ?? props.target ?? targets[0]) : undefined;
  const named = useMemo(
    () =>
      layout.maps.map((map) => ({
        name: map.name,
        rows: enlarged === undefined ? map.rows : [loupeOn(map, enlarged) ?? []].flat(),
      })),
    [layout, enlarged],
  );
  const namedRows = useMemo(() => named.flatMap((map) => map.rows), [named]);

  const fixed = useMemo(() => {
    const z = layout.maps.filter(({ name }) => name === 'z');
    return drawRows(
      painting,
      z.map(({ rows }) => ({ rows, shade: shadeOf('z', scores, 0, rule) })),
    );
  }, [painting, layout, scores, rule]);
  const moving = useMemo(() => {
    const rest = layout.maps.filter(({ name }) => name !== 'z');
    return drawRows(
      painting,
      rest.map(({ name, rows }) => ({ rows, shade: shadeOf(name, scores, tau, rule) })),
    );
  }, [painting, layout, scores, tau, rule]);
  const loupes = useMemo(() => {
    if (enlarged === undefined) return undefined;
    const parts = named.map(({ name, rows }) => ({ rows, shade: shadeOf(name, scores, tau, rule) }));
    return drawRows({ ...painting, colourOf: classColour }, parts, true);
  }, [enlarged, named, painting, scores, tau, rule]);
  const marks = useMemo(
    () => drawMarkedCells(scores, layout, namedRows, markedRow),
    [scores, layout, namedRows, markedRow],
  );

  const rowIn = (cell: typeof cursor) =>
    cell?.rank === undefined
      ? undefined
      : scores.ranking[cell.target * samples + Math.min(cell.rank, samples - 1)];
  const point = (cell: typeof cursor) => {
    setPointed(cell);
    onHover?.(rowIn(cell));
  };
  const pick = (cell: typeof cursor) => {
    const row = rowIn(cell);
    if (cell && row !== undefined) onSelect?.(row, cell.target);
    else if (cell) props.onTarget?.(cell.target);
  };
  const under = (event: MouseEvent) => cellAt(layout, samples, pointerAt(event));
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === 'Enter') pick(cursor);
    if (!(event.key in KEY_STEPS)) return;
    event.preventDefault();
    const [down, along] = KEY_STEPS[event.key];
    if (!cursor) return point({ target: targets[0], rank: 0 });
    point({
      target: targets[clamp(targets.indexOf(cursor.target) + down, 0, targets.length - 1)],
      rank: clamp((cursor.rank ?? 0) + along, 0, samples - 1),
    });
  };
  const cursorRow = rowIn(cursor);
  const asCursor = onSelect && {
    role: 'spinbutton',
    tabIndex: 0,
    'aria-label': 'Heatmaps. The arrow keys choose a sample, and Enter explains its label',
    'aria-valuenow': (cursor?.rank ?? 0) + 1,
    'aria-valuetext':
      cursor?.rank === undefined || cursorRow === undefined
        ? 'None chosen'
        : `${props.nameOf?.(cursorRow) ?? 'Sample'}, rank ${cursor.rank + 1} for ${nameClass(classNames, cursor.target)}`,
    onKeyDown,
    onBlur: () => point(undefined),
    onClick: (event: MouseEvent) => pick(under(event)),
  };
  const showsTau = (props.showsTau ?? true) && hasThreshold;
  const marked = markedRow === undefined ? undefined : props.nameOf?.(markedRow);
  return (
    <div ref={box} className="picture ranked" data-fit={layout.fit}>
      <div
        className="fill ranked-cells"
        {...(asCursor ?? { role: 'img', 'aria-label': 'Heatmaps of the samples, ranked for each class' })}
        onPointerMove={(event) => point(under(event))}
        onPointerLeave={() => point(undefined)}
      >
        <Layer size={size} draw={fixed} />
        <Layer size={size} draw={moving} />
        {loupes && <Layer size={size} draw={loupes} />}
        {markedRow !== undefined && <Layer size={size} draw={marks} />}
      </div>
      {size.width > 0 && (
        <>
          <RankAxis {...{ layout, marked }} owner={props.owner} />
          <MapTitles {...{ layout, rule }} isExact={props.isExact} onLarge={props.onLarge ?? setOwnLarge} />
          <RowNames {...{ layout, classNames }} rows={namedRows} />
          {newLabels && (
            <Counts
              {...{ layout, scores, newLabels }}
              rows={named.find(({ name }) => name === 'chance')?.rows}
            />
          )}
          {showsTau && <TauLine {...{ layout, tau }} onTau={props.onTau} />}
        </>
      )}
    </div>
  );
}

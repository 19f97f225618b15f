/** The Lab's heatmaps, as many as the story has reached, each in the place where it will stay. */
import { clamp } from '../../../../math/arrays';
import { rem } from '../../../kit/canvas';
import { distinctNames } from '../../../kit/distinct-names';
import { RankedMaps } from '../../../panels/reallocator/RankedMaps';
import { AXIS_HEIGHT, MAP_NAMES, type MapName } from '../../../panels/reallocator/ranked-layout';
import { setTau } from '../../../state/actions';
import { usePopulationShown } from '../parts/population';
import type { Marking } from '../parts/use-marked';

/** In drawing units: a map's title, on its two lines. */
const TITLE_HEIGHT = 40;
const LOWEST_ROW = 15.5;
const ROW_FOR_A_FINGER = 24;
const TALLEST_ROW = 30;
const MOST_RARE_ROWS = 3;

const heightOf = (maps: number, rows: number, rowHeight: number) =>
  2 * AXIS_HEIGHT + maps * (TITLE_HEIGHT + rows * rowHeight);

interface GrowingMapsProps extends Pick<Marking, 'sides' | 'marked' | 'mark'> {
  upTo: MapName;
  /** The height that all three may take. With too little, the common classes' rows go, and then the earlier maps. */
  room: number;
}

export function GrowingMaps({ sides, marked, mark, upTo, room }: GrowingMapsProps) {
  const { dataset, clientNames } = usePopulationShown();
  const { scores, tau, client, row, target } = marked;
  const fits = (rows: number[]) => heightOf(MAP_NAMES.length, rows.length, LOWEST_ROW) <= room;
  const few = [...new Set([...sides.rare.slice(0, MOST_RARE_ROWS), target])];
  const rows = fits(sides.all) ? sides.all : few;
  const maps = fits(rows) ? MAP_NAMES.slice(0, MAP_NAMES.indexOf(upTo) + 1) : [upTo];
  const stacked = fits(rows) ? MAP_NAMES.length : 1;
  const even = (room - heightOf(stacked, 0, 0)) / (stacked * rows.length);
  const lowest = maps.length === 1 && rows.length <= MOST_RARE_ROWS ? ROW_FOR_A_FINGER : LOWEST_ROW;
  const height = heightOf(maps.length, rows.length, clamp(even, lowest, TALLEST_ROW));
  return (
    <div className="story-maps" style={{ height: rem(height) }}>
      <RankedMaps
        {...{ scores, tau, maps, rows }}
        rule="fedrela"
        classNames={dataset.classes}
        rare={sides.rare}
        markedRow={row}
        owner={`client ${distinctNames(clientNames, 16)[client]}`}
        showsTau={upTo !== 'z'}
        onSelect={mark}
        onTau={setTau}
      />
    </div>
  );
}

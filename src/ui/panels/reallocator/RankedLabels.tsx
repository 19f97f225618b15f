/** The words in and round the ranked heatmaps, and the line of τ. */
import { memo, type PointerEvent } from 'react';
import { SLIDER_MAX_TAU } from '../../../experiment/training/stops';
import { clamp } from '../../../math/arrays';
import type { Scores } from '../../../relabel/reallocator';
import { ruleOf } from '../../../relabel/rules';
import { fixed, formatCount } from '../../../text/format';
import { ClassName } from '../../kit/ClassMark';
import { placedAt, pointerAt, rem } from '../../kit/canvas';
import type { AnyRule } from '../live-rule';
import { Z_SCALE } from './draw-ranked';
import { AXIS_HEIGHT, type MapName, type RankedLayout, type Row, shareAt, xOfShare } from './ranked-layout';

type Placed = { layout: RankedLayout };

const TITLES: Record<MapName, { title: string; meaning?: string; words: string[]; numbers: string[] }> = {
  z: {
    title: 'z-score',
    meaning: 'resemblance to the class',
    words: ['low', 'high'],
    numbers: [fixed(Z_SCALE[0], 1), `${Z_SCALE[1]}+`],
  },
  tanh: { title: 'tanh', meaning: 'keeps the top τ%', words: ['cut', 'kept'], numbers: ['0', '1'] },
  chance: { title: 'Chance of a new label', words: ['0', '1'], numbers: ['0', '1'] },
};

function chanceMeaning(rule: AnyRule): string {
  const { kind, usesWeight } = ruleOf(rule);
  if (kind === 'own') return 'by your formula';
  return usesWeight ? 'toward a class rarer here' : 'toward any other class';
}

const TICKS = [
  [0.01, '1%'],
  [0.1, '10%'],
  [0.5, '50%'],
] as const;

interface RankAxisProps extends Placed {
  /** Such as "client 3". */
  owner?: string;
  /** The marked sample's name, which takes the place of the axis's own. */
  marked?: string;
}

export const RankAxis = memo(function RankAxis({ layout, owner, marked }: RankAxisProps) {
  const { left, width, maps, fit } = layout;
  const start = width < 330 ? 0 : left;
  const isRoomy = fit === 'named' && width > 430;
  const top = rem(maps[maps.length - 1].bottom);
  return (
    <>
      <p
        className="rank-way"
        style={placedAt({ x: start, y: 0, width: left + width - start, height: AXIS_HEIGHT })}
      >
        <span>← most alike</span>{' '}
        <bdi>
          {marked ?? `${owner ? `${owner}'s` : 'the'} samples${isRoomy ? ', sorted anew in each row' : ''}`}
        </bdi>{' '}
        <span>least →</span>
      </p>
      {TICKS.map(([share, text], at) => (
        <span key={text} className="rank-tick" style={{ left: rem(xOfShare(layout, share)), top }}>
          {isRoomy && at === 0 && 'top '}
          {text}
        </span>
      ))}
    </>
  );
});

export const MapTitles = memo(function MapTitles({
  layout: { maps, left, width, isNarrow },
  rule,
  isExact,
  onLarge,
}: Placed & { rule: AnyRule; isExact?: boolean; onLarge(map: MapName): void }) {
  return maps.map(({ name, titleTop, top, isFolded }) => {
    const { title, meaning = chanceMeaning(rule), words, numbers } = TITLES[name];
    const [low, high] = isExact ? numbers : words;
    return (
      <p
        key={name}
        className="map-title"
        data-map={name}
        data-two-lines={isNarrow || undefined}
        style={placedAt({ x: 0, y: titleTop, width: left + width, height: top - titleTop })}
      >
        <b>{title}</b> <span className="map-meaning">{meaning}</span>{' '}
        {isFolded && (
          <button
            type="button"
            className="link"
            aria-label={`${title}: more rows`}
            data-no-picture
            onClick={() => onLarge(name)}
          >
            more
          </button>
        )}{' '}
        <span className="map-scale">
          {high} <i /> {low}
        </span>
      </p>
    );
  });
});

export const RowNames = memo(function RowNames({
  layout,
  rows,
  classNames,
}: Placed & { rows: Row[]; classNames: readonly string[] }) {
  return rows.map(({ target, top, height }) => (
    <p
      key={top}
      className="row-name"
      style={placedAt({ x: 0, y: top, width: layout.left - 4, height: height - 2 })}
    >
      <ClassName label={target} names={classNames} most={Math.round((layout.left - 18) / 7)} />
    </p>
  ));
});

/** Each class's count on this client, which shows why one that is common elsewhere can gain labels here. */
export function Counts({
  layout: { left, width },
  rows = [],
  scores: { labels, counts },
  newLabels,
}: Placed & { rows?: Row[]; scores: Scores; newLabels: Uint16Array }) {
  const gains = counts.map(() => 0);
  newLabels.forEach((label, row) => {
    if (label !== labels[row]) gains[label]++;
  });
  return rows.map(({ target, top, height }, at) => {
    // In a long column the first row's words serve them all.
    const word = (text: string) => (at === 0 || rows.length <= 4) && `${text} `;
    return (
      <p
        key={target}
        className="row-counts"
        data-class={target}
        style={placedAt({ x: left, y: top, width: width - 6, height: height - 2 })}
      >
        <span>
          {word('had')}
          {formatCount(counts[target])}
        </span>{' '}
        <b>{gains[target] > 0 && `+${formatCount(gains[target])} ${word('new') || ''}`}</b>
      </p>
    );
  });
}

export function TauLine({ layout, tau, onTau }: Placed & { tau: number; onTau?(tau: number): void }) {
  const { maps, left, width } = layout;
  const x = xOfShare(layout, Math.min(tau, 100) / 100);
  const beside = maps.find(({ name }) => name === 'tanh') ?? maps[0];
  const drag = ({ clientX, clientY, currentTarget, pointerId }: PointerEvent) => {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const at = pointerAt({ clientX, clientY, currentTarget: currentTarget.parentElement as Element });
    onTau?.(clamp(Math.round(100 * shareAt(layout, at.x - 30)), 0, SLIDER_MAX_TAU));
  };
  return (
    <>
      {maps.map(({ name, top, bottom }) => (
        <i
          key={name}
          className="tau-line"
          style={{ top: rem(top - 2), height: rem(bottom - top + 2), translate: rem(x - 1) }}
        />
      ))}
      <b
        className="tau-flag"
        data-draggable={onTau && ''}
        data-before={x > left + width - 80 || undefined}
        style={{
          top: rem(Math.min((beside.top + beside.bottom) / 2 - 11, beside.top + 38)),
          translate: rem(x),
        }}
        onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
        onPointerMove={drag}
      >
        {x > left + width - 80 ? '' : '◂ '}top {Number(tau.toFixed(2))}%
      </b>
    </>
  );
}

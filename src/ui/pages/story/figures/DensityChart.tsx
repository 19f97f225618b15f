/** Plain SVG: every notch of τ brings new curves, and recharts takes longer over those than the retraining does. */
import { argmax, clamp } from '../../../../math/arrays';
import { nameClass, shortName } from '../../../../text/class-names';
import { useBox } from '../../../kit/canvas';
import { classColour } from '../../../kit/class-style';
import { Legend, LineKey } from '../../../kit/Legend';
import { usePopulation } from '../../../state/selectors';
import { type Densities, PLACES, type Transect } from '../facts/densities';

const MARGIN = { top: 44, right: 4, bottom: 26, left: 22 };
const SIDES = ['common', 'rare'] as const;
const DASH = '6 4';
/** Half the width of a crossing's name. */
const NAME_REACH = 58;

interface DensityChartProps {
  transect: Transect;
  before: Densities;
  after: Densities;
  /** The height of the chart. The common label's curve runs off the top. */
  ceiling: number;
}

export function DensityChart({ transect, before, after, ceiling }: DensityChartProps) {
  const { classes } = usePopulation().dataset;
  const [box, { width, height }] = useBox();
  const [across, down] = [
    Math.max(width - MARGIN.left - MARGIN.right, 1),
    Math.max(height - MARGIN.top - MARGIN.bottom, 1),
  ];
  const y = (density: number) => down * (1 - density / ceiling);
  const curve = (densities: number[]) =>
    densities.map((density, at) => `${across * PLACES[at]},${y(density)}`).join(' ');
  const [common, rare] = SIDES.map((side) => nameClass(classes, transect[side]));
  const peak = argmax(before.rare);
  const namePlaces = {
    common: { x: 8, y: y(0.7 * Math.min(ceiling, after.common[0])) },
    rare: { x: across * clamp(PLACES[peak], 0.15, 0.8), y: y(before.rare[peak] / 2), textAnchor: 'middle' },
  } as const;
  const crossings = [
    { name: 'boundary before', at: before.crossing, top: -22, dash: DASH },
    { name: 'boundary after', at: after.crossing, top: -4 },
  ];
  return (
    <>
      <div ref={box} className="picture story-densities">
        <svg
          className="fill"
          viewBox={`${-MARGIN.left} ${-MARGIN.top} ${width} ${height}`}
          role="img"
          aria-label={`How many samples carry the label of ${common} and of ${rare}, across their boundary`}
        >
          {/* An inner picture cuts off what leaves it. */}
          <svg width={across} height={down} aria-hidden="true">
            {SIDES.map((side) => (
              <g key={side} fill="none" stroke={classColour(transect[side])}>
                <polygon
                  points={`0,${down} ${curve(after[side])} ${across},${down}`}
                  stroke="none"
                  fill={classColour(transect[side])}
                  fillOpacity={0.2}
                />
                <polyline points={curve(after[side])} strokeWidth={2.5} />
                <polyline points={curve(before[side])} strokeWidth={2} strokeDasharray={DASH} />
              </g>
            ))}
          </svg>
          <path d={`M0 0V${down}H${across}`} fill="none" stroke="var(--muted)" />
          {crossings.map(
            ({ name, at, top, dash }) =>
              at !== undefined && (
                <path
                  key={name}
                  d={`M${across * at} ${top}V${down}`}
                  stroke="var(--text)"
                  strokeWidth={2}
                  strokeDasharray={dash}
                />
              ),
          )}
          <g className="story-names">
            {crossings.map(
              ({ name, at, top }) =>
                at !== undefined && (
                  <text
                    key={name}
                    x={clamp(across * at, NAME_REACH, across - NAME_REACH)}
                    y={top - 4}
                    textAnchor="middle"
                  >
                    {name}
                  </text>
                ),
            )}
            {SIDES.map((side) => (
              <text key={side} {...namePlaces[side]}>
                labelled {shortName(classes[transect[side]])}
              </text>
            ))}
          </g>
          <text y={down + 18}>← looks like {common}</text>
          <text x={across} y={down + 18} textAnchor="end">
            looks like {rare} →
          </text>
          <text transform={`translate(-8 ${down / 2}) rotate(-90)`} textAnchor="middle">
            number of samples
          </text>
        </svg>
      </div>
      <Legend>
        <LineKey dash="6 3">with the true labels</LineKey>
        <LineKey>after the flips</LineKey>
        <li>a boundary falls where the curves cross</li>
      </Legend>
    </>
  );
}

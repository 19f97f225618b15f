import { extent } from 'd3-array';
import { type Change, toneOf } from '../../../text/claim';
import { listed, plural, points } from '../../../text/format';
import { useFrame } from '../../state/selectors';
import { seedsJob } from '../../state/training/rivals-and-seeds';
import { useJob } from '../../state/use-job';

const [WIDTH, HEIGHT, MARGIN] = [56, 26, 5];

/** The gain on a line from zero: this seed's with its interval, and other seeds' as dots above. */
export function SeedStrip({ change }: { change: Change }) {
  const frame = useFrame((whole) => whole);
  const others =
    useJob(frame.round === frame.experiment.training.rounds ? seedsJob(frame) : undefined).result ?? [];
  const { gain, interval = { low: gain, high: gain } } = change;
  const [least = 0, most = 0] = extent([
    0,
    interval.low,
    interval.high,
    ...others.map((other) => other.gain),
  ]);
  const x = (value: number) => MARGIN + ((WIDTH - 2 * MARGIN) * (value - least)) / (most - least || 1);
  const words =
    others.length > 0
      ? `Other seeds, each with its own clients and first weights, gain ${listed(others.map((other) => `${points(other.gain)} (seed ${other.seed})`))}.`
      : 'This is one seed. Another would deal out other clients and start from other weights.';
  return (
    <span className="seed-strip" role="img" aria-label={words} title={words} data-seeds={others.length}>
      {plural(others.length + 1, 'seed')}
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} aria-hidden="true">
        <path d={`M0 15H${WIDTH}M${x(0)} 3V17`} stroke="var(--muted)" strokeWidth={0.6} />
        <text x={x(0)} y={HEIGHT} textAnchor="middle" fontSize={9.5} fill="var(--muted)">
          0
        </text>
        <g className={toneOf(change)} stroke="currentColor" strokeLinecap="round">
          <path d={`M${x(interval.low)} 15H${x(interval.high)}`} strokeWidth={2.5} />
          <path d={`M${x(gain)} 15h0`} strokeWidth={6} />
        </g>
        {others.map((other, at) => (
          <circle
            key={other.seed}
            cx={x(other.gain)}
            cy={4 + 4 * (at % 2)}
            r={2.2}
            fill="var(--text)"
            opacity={0.6}
          />
        ))}
      </svg>
    </span>
  );
}

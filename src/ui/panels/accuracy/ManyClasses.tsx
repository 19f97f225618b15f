import './class-bars.css';
import { byCommonness } from '../../../experiment/results/client-summary';
import { useFrame } from '../../state/selectors';
import { useBaselineName } from '../baseline-name';

/** A thin bar for each class, from the rarest to the commonest. It has no colour of gain, as it has no intervals. */
export function ManyClasses() {
  const { population, baseline, fedrela = baseline } = useFrame((frame) => frame);
  const baselineName = useBaselineName();
  const order = byCommonness(population.trainCounts).toReversed();
  const heights = (perClass: (number | null)[]) => order.map((label) => 100 - (perClass[label] ?? 0));
  const bars = heights(fedrela.perClass).map((top, at) => `M${at + 0.1} 100V${top}h.8V100z`);
  const steps = heights(baseline.perClass).map((top, at) => `${at === 0 ? 'M' : 'L'}${at} ${top}h1`);
  return (
    <figure className="many-classes">
      <span>Bars: each class. Line: {baselineName}.</span>
      <div className="picture">
        <svg
          className="fill"
          viewBox={`0 0 ${order.length} 100`}
          preserveAspectRatio="none"
          aria-hidden="true"
        >
          <path d={bars.join('')} fill="var(--common)" opacity={0.6} />
          <path d={steps.join('')} fill="none" stroke="var(--text)" vectorEffect="non-scaling-stroke" />
        </svg>
      </div>
      <figcaption>
        <span>← rarest</span> <span>commonest →</span>
      </figcaption>
    </figure>
  );
}

import type { ReactNode } from 'react';
import { formatCount } from '../../../../text/format';
import { ClassName } from '../../../kit/ClassMark';
import { Legend, LineKey, RingKey } from '../../../kit/Legend';
import type { Ground } from '../facts/ground';
import { usePopulationShown } from '../parts/population';

const MOST_CLASSES = 10;

/** The classes with their numbers of training samples, then whatever else the figure draws. */
export function SceneLegend({ children }: { children?: ReactNode }) {
  const { dataset, trainCounts } = usePopulationShown();
  return (
    <Legend>
      {trainCounts.slice(0, MOST_CLASSES).map((count, label) => (
        <li key={dataset.classes[label]}>
          <ClassName label={label} names={dataset.classes} /> ({formatCount(count)})
        </li>
      ))}
      {children}
    </Legend>
  );
}

export const BaselineKey = () => <LineKey dash="6 3">without FedReLa</LineKey>;

/** For the dashed line of a `Ground`, and its axis where that needs words. */
export function BoundaryKey({ ground }: { ground: Ground }) {
  return (
    <>
      <LineKey dash="6 3">
        {ground.isStrip ? 'boundary partway through training' : "the model's boundary"}
      </LineKey>
      {ground.isStrip && <li>further right: more like a rare class</li>}
    </>
  );
}

export function RetrainedLegend({ ground }: { ground?: Ground }) {
  return (
    <Legend>
      <RingKey>new label</RingKey>
      {ground?.isStrip ? (
        <BoundaryKey ground={ground} />
      ) : (
        <>
          <LineKey dash="6 3">with true labels</LineKey>
          <LineKey>with the new ones</LineKey>
        </>
      )}
    </Legend>
  );
}

import type { ReactNode } from 'react';
import { formatCount } from '../../../../text/format';
import { ClassName } from '../../../kit/ClassMark';
import { BlockKey, Key, Legend, LineKey } from '../../../kit/Legend';
import { Term } from '../../../kit/Term';
import { WON_OPACITY } from '../../../panels/boundary/draw-plane';
import { useFrame, usePopulation } from '../../../state/selectors';

const MOST_CLASSES = 10;

/** The classes with their numbers of training samples, then whatever else the figure draws. */
export function SceneLegend({ children }: { children?: ReactNode }) {
  const { dataset, trainCounts } = usePopulation();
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

/** For the dashed line of a `Ground`, and its axes where they need words. */
export function BaselineKey() {
  const isStrip = useFrame(({ picture }) => picture.kind !== 'plane');
  const round = useFrame(({ experiment }) => experiment.relabel.round);
  return (
    <>
      <LineKey dash="6 3">{isStrip ? `boundary at round ${round}` : "baseline's boundary"}</LineKey>
      {isStrip && <li>further right: more like a rare class, to the model</li>}
    </>
  );
}

export function RetrainedKeys() {
  const isPlane = useFrame(({ picture }) => picture.kind === 'plane');
  return (
    <>
      <Key
        narrow
        swatch={<circle cx={10} cy={6} r={4.2} fill="none" stroke="currentColor" strokeWidth={1.5} />}
      >
        false label
      </Key>
      <BaselineKey />
      {isPlane && <LineKey>retrained</LineKey>}
      {isPlane && <BlockKey opacity={WON_OPACITY}>ground won</BlockKey>}
      <li>
        <span>
          under each gain: its <Term of="interval">95% interval</Term>, on n test samples
        </span>
      </li>
    </>
  );
}

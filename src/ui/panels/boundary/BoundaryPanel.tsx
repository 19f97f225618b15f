import './boundary.css';
import { lazy, Suspense } from 'react';
import { meanOfKnown } from '../../../experiment/metrics';
import { gainOf, listed, shortened } from '../../../text/format';
import type { Frame } from '../../state/frame';
import { labellingAt } from '../../state/labels';
import { rareClasses, useFrame } from '../../state/selectors';
import { Panel } from '../Panel';
import { Slot } from '../Slot';
import { ClassChoice } from './ClassChoice';
import { type PlaneProps, PlaneView } from './PlaneView';

function planeNote({ population, baseline, fedrela }: Frame): string {
  const rare = rareClasses(population);
  const [before, after] = [baseline, fedrela].map((arm) =>
    meanOfKnown(rare.map((label) => arm?.perClass[label])),
  );
  const names = listed(
    rare.map((label) => shortened(population.dataset.classes[label], 14)),
    3,
  );
  const gain = gainOf(before, after) ?? 0;
  if (gain > 0)
    return `Ringed samples got a new label, and retraining moved the boundary from dashed to solid. Rare ${names} won ground.`;
  if (gain < 0) return `Ringed samples got a new label, but here it backfired: rare ${names} lost ground.`;
  return 'Ringed samples got a new label, and retraining moved the boundary from dashed to solid.';
}

function describe(frame: Frame): string {
  const { picture, round, experiment, fedrela } = frame;
  const forkRound = experiment.relabel.round;
  if (!fedrela) return `Round ${round}: ordinary federated training. Labels change at round ${forkRound}.`;
  if (labellingAt(frame, experiment.relabel.tau)?.moves.length === 0) {
    return 'No label changes at this τ, so FedReLa is exactly the baseline. Drag τ to the right.';
  }
  if (round === forkRound)
    return 'The ringed samples have just got a new label. The boundary moves as training goes on.';
  return picture.kind === 'plane'
    ? planeNote(frame)
    : 'Each row is a test sample. Right of the line, the model gives it this class.';
}

/** Only images and tables need it, and the first result does not. */
const LeadView = lazy(() => import('./LeadView'));

/** The frame's boundary, with no title or note. It fills a flex column. */
export function BoundaryFigure(props: PlaneProps) {
  const picture = useFrame((frame) => frame.picture);
  if (picture.kind === 'plane') return <PlaneView picture={picture} {...props} />;
  return (
    <Suspense>
      <LeadView picture={picture} />
    </Suspense>
  );
}

export function BoundaryPanel() {
  const isPlane = useFrame(({ picture }) => picture.kind === 'plane');
  const aside = (
    <>
      {!isPlane && <ClassChoice />}
      <Slot name="boundary" />
    </>
  );
  return (
    <Panel name="boundary" title="Decision boundary" aside={aside} note={useFrame(describe)}>
      <BoundaryFigure>
        <Slot name="plane" />
      </BoundaryFigure>
    </Panel>
  );
}

import './boundary.css';
import { Suspense } from 'react';
import { howManyToRare, whySoMany } from '../../../experiment/findings/labels';
import { describeRareClasses } from '../../../experiment/findings/verdict';
import { totalMoves } from '../../../experiment/results/moves';
import { sentences } from '../../../text/claim';
import { lazy } from '../../kit/lazy';
import { factsOf } from '../../state/facts';
import type { Frame } from '../../state/frame';
import { useFrame } from '../../state/selectors';
import { Panel } from '../Panel';
import { Slot } from '../Slot';
import { ClassChoice } from './ClassChoice';
import { type PlaneProps, PlaneView } from './PlaneView';

const LEAD_NOTE = 'Right of the line, the model picks this class.';

function describe(frame: Frame): string {
  const { picture, round, experiment, fedrela } = frame;
  const isPlane = picture.kind === 'plane';
  const forkRound = experiment.relabel.round;
  const reading = isPlane ? 'Each point is a training sample.' : LEAD_NOTE;
  if (!fedrela) return `${reading} No label changes before round ${forkRound}.`;
  const facts = factsOf(frame);
  if (!facts) return reading;
  const hasMoves = totalMoves(facts.moves) > 0;
  if (!isPlane) return whySoMany(facts) || sentences(LEAD_NOTE, howManyToRare(facts));
  if (!hasMoves && experiment.remedy.name === 'none')
    return 'No label changes, so both boundaries are the same line.';
  const many = whySoMany(facts);
  const rings = many || (hasMoves ? 'Ringed points got a new label.' : 'No label changes.');
  if (round === forkRound) return `${rings} The boundary can move as training goes on.`;
  return sentences(rings, describeRareClasses(facts), !many && 'Click a point to ask why.');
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

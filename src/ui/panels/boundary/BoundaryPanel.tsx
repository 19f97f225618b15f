import './boundary.css';
import { howManyToRare, whySoMany } from '../../../experiment/findings/labels';
import { describeRareClasses } from '../../../experiment/findings/rare-classes';
import { sentences } from '../../../text/claim';
import { lazy } from '../../kit/lazy';
import { WhenLoaded } from '../../kit/WhenLoaded';
import { factsOf } from '../../state/facts';
import type { Frame } from '../../state/frame';
import { useFrame } from '../../state/selectors';
import { useForm } from '../form';
import { Panel } from '../Panel';
import { Slot } from '../Slot';
import { ClassChoice } from './ClassChoice';
import { type PlaneProps, PlaneView } from './PlaneView';

const PLANE_NOTE = 'Each point is a training sample, and the model gives each coloured area to one class.';
const LEAD_NOTE =
  "Test samples are piled by how far the model's score for this class is ahead of its best other guess, so the upright line is exactly the boundary.";

/** For the large form. */
function describe(frame: Frame): string {
  const facts = factsOf(frame);
  if (frame.picture.kind !== 'plane')
    return sentences(LEAD_NOTE, facts && (whySoMany(facts) || howManyToRare(facts)));
  const hasTrained = facts && frame.round > frame.experiment.relabel.round;
  return sentences(
    PLANE_NOTE,
    facts && whySoMany(facts),
    hasTrained && describeRareClasses(facts),
    'Click a point to ask why.',
  );
}

/** Only images and tables need it, and the first result does not. */
const LeadView = lazy(() => import('./LeadView'));

/** The frame's boundary, with no title. It fills a flex column. */
export function BoundaryFigure(props: PlaneProps) {
  const picture = useFrame((frame) => frame.picture);
  if (picture.kind === 'plane') return <PlaneView picture={picture} {...props} />;
  return (
    <WhenLoaded>
      <LeadView picture={picture} />
    </WhenLoaded>
  );
}

export function BoundaryPanel() {
  const isPlane = useFrame(({ picture }) => picture.kind === 'plane');
  const isLarge = useForm('boundary') === 'large';
  const aside = (
    <>
      {!isPlane && <ClassChoice />}
      <Slot name="boundary" />
    </>
  );
  return (
    <Panel
      name="boundary"
      title={isPlane ? 'How the boundary moves' : 'The boundary of'}
      aside={aside}
      note={useFrame((frame) => isLarge && describe(frame))}
    >
      <BoundaryFigure>
        <Slot name="plane" />
      </BoundaryFigure>
    </Panel>
  );
}

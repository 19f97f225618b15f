import { changeOn } from '../../../experiment/training/contender';
import { goes } from '../../../text/claim';
import { plural } from '../../../text/format';
import { classTag } from '../../../text/markup';
import { BoundaryFigure } from '../../panels/boundary/BoundaryPanel';
import { TauSlider } from '../../panels/tau/TauSlider';
import { Transport } from '../../panels/transport/Transport';
import { useArmName } from '../../state/arm';
import type { Frame } from '../../state/frame';
import { labellingAt } from '../../state/labels';
import { pairingOf, sidesOf } from './facts/sides';
import { Card } from './figures/Card';
import { Scores } from './figures/Scores';
import { Slide } from './parts/Slide';

function tell(frame: Frame): string {
  const { population, experiment, round, fedrela } = frame;
  if (!fedrela)
    return `Round ${round} is ordinary federated training; labels change at round ${experiment.relabel.round}.`;
  const rare = sidesOf(population)?.rare;
  const change = changeOn(pairingOf(frame), rare ?? [...population.trainCounts.keys()]);
  const changed = labellingAt(frame, experiment.relabel.tau)?.moves.length ?? 0;
  return `With ${plural(changed, 'label')} changed, ${rare ? `accuracy on ${classTag(rare)}` : 'overall accuracy'} ${goes(change)}.`;
}

/** The Lab in presenter mode: the boundary, the scores and both sliders. */
export function LabSlide({ frame }: { frame: Frame }) {
  const arm = useArmName();
  const text = tell(frame);
  const controls = (
    <>
      <TauSlider plain />
      <Transport plain />
    </>
  );
  return (
    <Slide
      told={{ title: 'Can false labels help a rare class?', text: [text], gist: text }}
      task={{ ask: 'Drag τ.', controls }}
    >
      <div className="story-row">
        <div className="story-main">
          <BoundaryFigure />
        </div>
        <Card title={`Baseline → ${arm}`}>
          <Scores pairing={pairingOf(frame)} />
        </Card>
      </div>
    </Slide>
  );
}

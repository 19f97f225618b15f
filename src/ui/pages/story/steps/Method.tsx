/** The four steps that follow one sample through the re-allocator. */
import { useMemo, useState } from 'react';
import { fixed, plural, probability } from '../../../../text/format';
import { classTag, clientTag, type Told } from '../../../../text/markup';
import { IdeaFigure } from '../../../panels/reallocator/IdeaFigure';
import type { Stage } from '../../../panels/reallocator/stages';
import { selectClient, selectSample, setView } from '../../../state/actions';
import type { Frame } from '../../../state/frame';
import { labellingAt } from '../../../state/labels';
import { pickedClient, selectedSample, useTau } from '../../../state/selectors';
import { useStore } from '../../../state/store';
import {
  type Example,
  exampleOf,
  type MarkedSample,
  markedSampleOf,
  typicalRow,
} from '../facts/marked-sample';
import { type Sides, sidesOf } from '../facts/sides';
import { Whereabouts } from '../figures/Whereabouts';
import { Slide, type Task } from '../parts/Slide';
import { useRun } from '../parts/use-run';
import { useTauTask } from '../parts/use-tau-task';
import { tellBelief, tellThreshold, tellWeight, tellZ } from '../words/method';
import { ClientChoice } from './ClientChoice';

/** The story's own example, unless the reader has picked a client or one of its samples. */
function useMarkedSample(frame: Frame): MarkedSample {
  const run = useRun(frame);
  const [client, sample, tau] = [useStore(pickedClient), useStore(selectedSample), useTau()];
  const example = useMemo(() => {
    const sides = sidesOf(run.population) as Sides;
    const own = (exampleOf(run, sides, client) ?? exampleOf(run, sides)) as Example;
    const row = run.population.clientRows[own.client].indexOf(sample ?? -1);
    return row < 0 ? own : { ...own, row };
  }, [run, client, sample]);
  return markedSampleOf(run, example, tau);
}

function MethodSlide({
  frame,
  marked,
  stage,
  ...slide
}: {
  frame: Frame;
  marked: MarkedSample;
  stage: Stage;
  told: Told;
  task: Task;
}) {
  const { client, target, sample } = marked;
  return (
    <Slide {...slide}>
      <div className="story-row">
        <div className="story-main">
          <IdeaFigure {...{ stage, client, target, sample }} caption={false} />
        </div>
        {frame.picture.kind === 'plane' && (
          <Whereabouts {...{ frame, marked }} hasRings={stage === 'rings'} />
        )}
      </div>
    </Slide>
  );
}

export function Belief({ frame }: { frame: Frame }) {
  const marked = useMarkedSample(frame);
  const isPicked = useStore(selectedSample) === marked.sample;
  const toggle = () =>
    isPicked
      ? setView({ sample: undefined })
      : selectSample(frame.population.clientRows[marked.client][typicalRow(marked)]);
  const task = {
    ask: 'Click any other dot, and see where that sample lies.',
    noticed:
      isPicked &&
      `For this sample, the model puts the chance of ${classTag(marked.target)} at ${probability(marked.posterior)}.`,
    controls: (
      <button type="button" onClick={toggle}>
        {isPicked ? 'Back to the example' : 'Mark a typical sample'}
      </button>
    ),
  };
  return <MethodSlide {...{ frame, marked, task }} stage="q" told={tellBelief(frame, marked)} />;
}

export function ZScore({ frame }: { frame: Frame }) {
  const marked = useMarkedSample(frame);
  const [stage, setStage] = useState<Stage>();
  const task = {
    ask: 'Slide the dots back to Q, and then to z again.',
    noticed:
      stage &&
      'Within a label the order never changes. Only the scale does: each label is measured by its own mean and spread.',
    controls: (
      <button type="button" onClick={() => setStage(stage === 'q' ? 'z' : 'q')}>
        Slide to {stage === 'q' ? 'z' : 'Q'}
      </button>
    ),
  };
  return <MethodSlide {...{ frame, marked, task }} stage={stage ?? 'z'} told={tellZ(frame, marked)} />;
}

export function Threshold({ frame }: { frame: Frame }) {
  const marked = useMarkedSample(frame);
  const changed = labellingAt(frame, marked.tau)?.moves.length ?? 0;
  const task = useTauTask(
    'Drag τ, or the threshold itself.',
    `At this τ the clients change ${plural(changed, 'label')} in all.`,
  );
  return <MethodSlide {...{ frame, marked, task }} stage="tanh" told={tellThreshold(frame, marked)} />;
}

export function Weight({ frame }: { frame: Frame }) {
  const marked = useMarkedSample(frame);
  const { population, federation } = frame;
  const { rare, all } = sidesOf(population) as Sides;
  const among = federation.deployment.active.filter((client) =>
    all.some((label) => !rare.includes(label) && population.clientCounts[client][label] > 0),
  );
  const task = {
    ask: 'Each client goes by its own counts. Look at another.',
    noticed:
      useStore(pickedClient) !== undefined &&
      `On ${clientTag(marked.client)}, ϖ is ${fixed(marked.weight, 2)}, and no one had to tell it which classes are rare.`,
    controls: <ClientChoice among={among} client={marked.client} onChoose={selectClient} />,
  };
  return <MethodSlide {...{ frame, marked, task }} stage="rings" told={tellWeight(frame, marked)} />;
}

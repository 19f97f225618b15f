import './story.css';
import './slides.css';
import './figures/figures.css';
import './figures/cards.css';
import { useEffect, useLayoutEffect, useState } from 'react';
import { LESSONS } from '../../../experiment/lessons/lessons';
import { isSceneOf, type LessonName } from '../../../experiment/lessons/scenes';
import { AccuracyTable } from '../../panels/accuracy/AccuracyTable';
import { WorkStatus } from '../../panels/transport/WorkStatus';
import { chooseData, openChoices, setView } from '../../state/actions';
import type { Frame } from '../../state/frame';
import { useIsCurrent } from '../../state/freshness';
import { getState, useStore } from '../../state/store';
import { goTo, placeOf } from '../../state/story';
import { sidesOf } from './facts/sides';
import { LabSlide } from './LabSlide';
import { LessonSlide } from './LessonSlide';
import { Pager, Progress } from './Pager';
import { Slide } from './parts/Slide';
import { STEPS } from './steps/steps';

/** In place of a step that cannot be told on these settings, or not yet. */
function Instead({
  title,
  text,
  fix,
}: {
  title: string;
  text: string;
  fix?: [label: string, run: () => void];
}) {
  return (
    <Slide told={{ title, text: [text], gist: text }}>
      <div className="story-instead">
        {fix ? (
          <button type="button" className="primary" onClick={fix[1]}>
            {fix[0]}
          </button>
        ) : (
          <WorkStatus />
        )}
      </div>
    </Slide>
  );
}

const TRAINING = 'Every figure here comes from a real run, and this one is still training.';

/** Unless `anyRound`, only a frame of the last round. The last such frame stays while the next is trained. */
function useStoryFrame(anyRound = false): Frame | undefined {
  const frame = useStore((state) => state.frame);
  const isOwn = useIsCurrent('data');
  const [shown, show] = useState<Frame>();
  const hasRound = useStore(({ view }) => view.round !== undefined);
  useLayoutEffect(() => {
    if (hasRound && !anyRound) setView({ round: undefined });
  }, [hasRound, anyRound]);
  const isFinal = frame?.branch && frame.round === frame.experiment.training.rounds;
  const fitting = isOwn && (anyRound || isFinal) ? frame : shown;
  if (fitting !== shown) show(fitting);
  return fitting;
}

function takePlainFedReLa(): void {
  openChoices({ ...getState().choices, 'relabel.rule': 'fedrela', 'remedy.name': 'none' });
}

function StepSlide({ step }: { step: number }) {
  const { name, needs, Content } = STEPS[step - 1];
  const frame = useStoryFrame(needs === 'any round');
  if (!frame) return <Instead title={name} text={TRAINING} />;
  const { relabel, remedy } = frame.experiment;
  const isEmpty = frame.federation.deployment.active.length === 0;
  if (isEmpty || ((needs === 'a rare class' || needs === 'FedReLa') && !sidesOf(frame.population))) {
    const text = `This step needs ${isEmpty ? 'some data' : 'a class that is rarer than the rest'}, and with your settings there is none.`;
    return (
      <Instead title={name} text={text} fix={['Tell it on the four blobs', () => chooseData('blobs')]} />
    );
  }
  if (needs === 'FedReLa' && (relabel.rule !== 'fedrela' || remedy.name !== 'none')) {
    const text =
      'This step is about FedReLa as it is. Your settings leave a part of it out, or add a remedy.';
    return <Instead title={name} text={text} fix={['Tell it with FedReLa alone', takePlainFedReLa]} />;
  }
  return <Content key={frame.federation.key} frame={frame} />;
}

function LessonOrOffer({ name }: { name: LessonName }) {
  const { title } = LESSONS[name];
  const isScene = useStore(({ experiment }) => isSceneOf(name, experiment));
  const frame = useStoryFrame();
  if (!isScene) {
    const text = 'This lesson speaks of its own scene, and these settings are another.';
    return <Instead title={title} text={text} fix={["Take the lesson's settings", () => goTo(name)]} />;
  }
  return frame ? <LessonSlide name={name} frame={frame} /> : <Instead title={title} text={TRAINING} />;
}

function LiveSlide() {
  const frame = useStoryFrame(true);
  return frame ? <LabSlide frame={frame} /> : <Instead title="FedReLa Lab" text={TRAINING} />;
}

export default function StoryPage() {
  const place = useStore(placeOf);
  const hasFrame = useStore(({ frame }) => frame !== undefined);
  // biome-ignore lint/correctness/useExhaustiveDependencies: each place starts at its top
  useEffect(() => void scrollTo(0, 0), [place]);
  return (
    <article className="story" aria-label="Story">
      {place !== undefined && <Progress place={place} />}
      {typeof place === 'number' && <StepSlide key={place} step={place} />}
      {typeof place === 'string' && <LessonOrOffer key={place} name={place} />}
      {place === undefined && <LiveSlide />}
      <Pager place={place} />
      {hasFrame && <AccuracyTable />}
    </article>
  );
}

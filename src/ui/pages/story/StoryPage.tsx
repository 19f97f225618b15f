import './story.css';
import './small-screens.css';
import './slides.css';
import './figures/figures.css';
import { type ReactNode, useEffect, useLayoutEffect, useState } from 'react';
import { isLesson, isSceneOf, lessonNamed, type SceneName } from '../../../experiment/lessons/scenes';
import { AccuracyTable } from '../../panels/accuracy/AccuracyTable';
import { WorkStatus } from '../../panels/transport/WorkStatus';
import { chooseData, chooseTogether, setView } from '../../state/actions';
import type { Frame } from '../../state/frame';
import { forkKey, useIsCurrent } from '../../state/freshness';
import { useStore } from '../../state/store';
import { goTo, placeOf } from '../../state/story';
import { isStep, type StepId } from '../../state/story-steps';
import { Contents, Join } from './Endings';
import { ExerciseSlide } from './ExerciseSlide';
import { sidesOf } from './facts/sides';
import { LessonSlide } from './LessonSlide';
import { Pager, Progress } from './Pager';
import { PopulationShown } from './parts/population';
import { IsOldRun, Slide } from './parts/Slide';
import { STEPS } from './steps/steps';
import { titleOf } from './titles';

interface InsteadProps {
  text?: string;
  fix?: [label: string, run: () => void];
}

/** In place of a step that cannot be told on these settings, or not yet. */
function Instead({
  text = 'Every figure here comes from a real run, and this one has not finished.',
  fix,
}: InsteadProps) {
  const title = titleOf(useStore(placeOf));
  return (
    <Slide told={{ title, text: [text], gist: text }}>
      {fix && (
        <button type="button" className="primary story-fix" onClick={fix[1]}>
          {fix[0]}
        </button>
      )}
    </Slide>
  );
}

/** Unless `anyRound`, only a frame of the last round. The last such frame stays while the next is trained. */
function WithFrame({ anyRound, children }: { anyRound?: boolean; children(frame: Frame): ReactNode }) {
  const frame = useStore((state) => state.frame);
  const isOwn = useIsCurrent('data');
  const [shown, show] = useState<Frame>();
  const hasRound = useStore(({ view }) => view.round !== undefined);
  const wanted = useStore(({ experiment }) => forkKey(experiment));
  useLayoutEffect(() => {
    if (hasRound && !anyRound) setView({ round: undefined });
  }, [hasRound, anyRound]);
  const isFinal = frame?.branch && frame.round === frame.experiment.training.rounds;
  const fitting = isOwn && (anyRound || isFinal) ? frame : shown;
  if (fitting !== shown) show(fitting);
  if (!fitting) return <Instead />;
  return (
    <IsOldRun value={forkKey(fitting.experiment) !== wanted}>
      <PopulationShown value={fitting.population}>{children(fitting)}</PopulationShown>
    </IsOldRun>
  );
}

const takePlainFedReLa = () =>
  chooseTogether({ 'relabel.rule': 'fedrela', 'relabel.veto': [], 'remedy.name': 'none' });

function Step({ id, frame }: { id: StepId; frame: Frame }) {
  const { needs, Content } = STEPS[id];
  const { relabel, remedy } = frame.experiment;
  const isEmpty = frame.federation.deployment.active.length === 0;
  if (isEmpty || ((needs === 'a rare class' || needs === 'FedReLa') && !sidesOf(frame.population))) {
    const text = `This step needs ${isEmpty ? 'some data' : 'a class that is rarer than the rest'}, and with your settings there is none.`;
    return <Instead text={text} fix={['Tell it on the four blobs', () => chooseData('blobs')]} />;
  }
  if (needs === 'FedReLa' && (relabel.rule !== 'fedrela' || relabel.veto?.length || remedy.name !== 'none')) {
    const text =
      'This step is about FedReLa as it is. Your settings change its rule, or add a veto or a remedy.';
    return <Instead text={text} fix={['Tell it with FedReLa alone', takePlainFedReLa]} />;
  }
  return <Content key={frame.federation.key} frame={frame} />;
}

function Scene({ name }: { name: SceneName }) {
  if (!useStore(({ experiment }) => isSceneOf(name, experiment))) {
    const text = 'This lesson speaks of its own scene, and these settings are another.';
    return <Instead text={text} fix={["Take the lesson's settings", () => goTo(name)]} />;
  }
  return (
    <WithFrame>
      {(frame) =>
        isLesson(name) ? <LessonSlide {...{ name, frame }} /> : <ExerciseSlide {...{ name, frame }} />
      }
    </WithFrame>
  );
}

export default function StoryPage() {
  const place = useStore(placeOf);
  const hasFrame = useStore(({ frame }) => frame !== undefined);
  const scene = lessonNamed(place);
  // biome-ignore lint/correctness/useExhaustiveDependencies: each place starts at its top
  useEffect(() => void scrollTo(0, 0), [place]);
  return (
    <article className="story" aria-label="Story" data-place={place}>
      <Progress place={place} />
      {isStep(place) && (
        <WithFrame key={place} anyRound={STEPS[place].needs === 'any round'}>
          {(frame) => <Step id={place} frame={frame} />}
        </WithFrame>
      )}
      {scene && <Scene key={scene} name={scene} />}
      {place === 'contents' && <Contents />}
      {place === 'join' && <Join />}
      <WorkStatus />
      <Pager />
      {hasFrame && <AccuracyTable />}
    </article>
  );
}

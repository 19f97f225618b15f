/** An exercise shows its answer only after the reader's, which stays in this tab's memory. */
import type { ReactNode } from 'react';
import {
  FEW_LABELS,
  findDoubling,
  type Marking,
  markBalance,
  markDoubling,
  markPrediction,
  ON_PAPER,
  PREDICTIONS,
  type Prediction,
  RHO_STEP,
  worldAt,
} from '../../../experiment/lessons/exercises';
import { on, trainerOf } from '../../../experiment/lessons/lesson';
import type { ExerciseName } from '../../../experiment/lessons/scenes';
import { LARGEST_RHO, pooledBoundary, pooledDensities } from '../../../relabel/theory/lemmas';
import { fixed } from '../../../text/format';
import { BlockKey, Legend, LineKey } from '../../kit/Legend';
import { Slider } from '../../kit/Slider';
import { TauControl } from '../../panels/tau/TauSlider';
import { setTau } from '../../state/actions';
import type { Frame } from '../../state/frame';
import { forkKey } from '../../state/freshness';
import { useTau } from '../../state/selectors';
import { useStore } from '../../state/store';
import { guess, markAs, placeOf, useDoings, useIs } from '../../state/story';
import { useJob } from '../../state/use-job';
import { pageLab } from '../../state/workers/page-lab';
import { Axis, CLASS_COLOURS, Plot } from '../theory/Plot';
import { type Ground, planeGround } from './facts/ground';
import { Bar, Bars } from './figures/Bars';
import { CaseCard } from './figures/Card';
import { BaselineKey, RetrainedLegend } from './figures/legends';
import { Slide, type SlideProps } from './parts/Slide';
import { useCases } from './parts/use-contender';

function useGuess(): number | undefined {
  const place = useStore(placeOf);
  return useDoings().guesses?.[place];
}

function answer(value: number): void {
  guess(value);
  markAs('revealed');
}

interface QuestionProps extends Omit<SlideProps, 'told' | 'task'> {
  title: string;
  question?: string;
  ask: string;
  controls: ReactNode;
  /** Once the answer may be shown. */
  marking: Marking | undefined | false;
}

function Question({ title, question, ask, controls, marking, ...slide }: QuestionProps) {
  // A speaker's clicker shows the answer with no guess.
  const isGuessed = useGuess() !== undefined;
  const text = marking ? marking.why : (question ?? 'The runs of this exercise have not finished.');
  const cue = marking ? (isGuessed ? (marking.isRight ? 'Right.' : 'Not quite.') : 'Answer.') : 'Your turn.';
  const task = { cue, ask: marking ? marking.answer : ask, controls };
  return (
    <Slide
      {...slide}
      told={{
        title,
        text: marking ? [question, `{strong:Why.} ${text}`] : [text],
        gist: marking ? `{strong:${cue}} ${marking.answer} ${text}` : text,
      }}
      task={task}
    />
  );
}

function Predict({ prediction, frame }: { prediction: Prediction; frame: Frame }) {
  const { title, cases, measures, options } = prediction;
  const { result: contenders, isCurrent, failure } = useCases(prediction, frame);
  const [guessed, isRevealed] = [useGuess(), useIs('revealed')];
  const ground = planeGround(frame) as Ground;
  const isHidden = (at: number) => at > 0 && !isRevealed;
  return (
    <Question
      {...{ title, failure }}
      question={contenders && prediction.question(contenders)}
      ask="Predict, and then see."
      marking={isRevealed && contenders && markPrediction(prediction, contenders, guessed)}
      isOld={!isCurrent}
      controls={options.map((option, at) => (
        <button key={option} type="button" aria-pressed={guessed === at} onClick={() => answer(at)}>
          {option}
        </button>
      ))}
    >
      {cases.length > 2 ? (
        <>
          <Bars isLarge>
            <p>Accuracy on the rare classes</p>
            {cases.map(({ title }, at) => {
              const change = contenders && !isHidden(at) ? on(measures[0], contenders[at]) : undefined;
              return <Bar key={title} name={title} value={change?.after} before={change?.before} />;
            })}
          </Bars>
          <Legend>
            <BaselineKey />
          </Legend>
        </>
      ) : (
        <>
          <div className="story-row">
            {cases.map(({ title }, at) => (
              <CaseCard
                key={title}
                {...{ title, ground, measures }}
                contender={contenders?.[at]}
                hidesResult={isHidden(at)}
              />
            ))}
          </div>
          <RetrainedLegend />
        </>
      )}
    </Question>
  );
}

function CheckButton({ value }: { value: number }) {
  return (
    <button type="button" onClick={() => answer(value)}>
      Check
    </button>
  );
}

function FewLabels({ frame }: { frame: Frame }) {
  const [tau, isRevealed] = [useTau(), useIs('revealed')];
  const choices = useStore((state) => state.choices);
  const { result: contenders, isCurrent, failure } = useCases(FEW_LABELS, frame);
  const key = `doubling ${forkKey(frame.experiment)}`;
  const train = (signal: AbortSignal) =>
    trainerOf(pageLab(), choices, frame.federation.deployment.engine, signal);
  const search = useJob(
    isRevealed ? { key, series: key, run: ({ signal }) => findDoubling(train(signal)) } : undefined,
  );
  const move = (to: number) => {
    markAs('revealed', false);
    setTau(to);
  };
  return (
    <Question
      title={FEW_LABELS.title}
      question="What is the smallest whole τ that doubles the accuracy on the rare classes?"
      ask="Set τ, and check it."
      marking={isCurrent && search.isCurrent && contenders && markDoubling(contenders[0], search.result)}
      isOld={!isCurrent}
      failure={failure ?? search.failure}
      controls={
        <>
          <TauControl tau={tau} onChange={move} />
          <CheckButton value={tau} />
        </>
      }
    >
      <div className="story-row">
        <CaseCard
          title={FEW_LABELS.cases[0].title}
          contender={contenders?.[0]}
          ground={planeGround(frame) as Ground}
          measures={FEW_LABELS.measures}
          showsBefore
        />
      </div>
      <RetrainedLegend />
    </Question>
  );
}

function OnPaper() {
  const [rho, isRevealed] = [useGuess() ?? 0, useIs('revealed')];
  const [before, after] = [worldAt(0), worldAt(isRevealed ? rho : 0)];
  const move = (notch: number) => {
    markAs('revealed', false);
    guess(notch * RHO_STEP);
  };
  return (
    <Question
      title={ON_PAPER.title}
      question={isRevealed ? undefined : ON_PAPER.question}
      ask="Work it out, set ρ, and check it."
      marking={isRevealed && markBalance(rho)}
      controls={
        <>
          <div className="story-dial">
            <b className="numbers">ρ = {fixed(rho, 2)}</b>
            <Slider
              aria-label="ρ"
              aria-valuetext={fixed(rho, 2)}
              notch={Math.round(rho / RHO_STEP)}
              lastNotch={Math.round(LARGEST_RHO.constant / RHO_STEP)}
              onMove={move}
            />
          </div>
          <CheckButton value={rho} />
        </>
      }
    >
      <div className="story-curves">
        <Plot
          name="All samples"
          before={pooledBoundary(before)}
          after={pooledBoundary(after)}
          densities={{ before: (x) => pooledDensities(before, x), after: (x) => pooledDensities(after, x) }}
        />
        <Axis />
      </div>
      <Legend>
        <BlockKey colour={CLASS_COLOURS.majority}>common label</BlockKey>
        <BlockKey colour={CLASS_COLOURS.minority}>rare label</BlockKey>
        <LineKey dash="5 3">before</LineKey>
        <LineKey>after re-labelling</LineKey>
      </Legend>
    </Question>
  );
}

export function ExerciseSlide({ name, frame }: { name: ExerciseName; frame: Frame }) {
  if (name === 'on-paper') return <OnPaper />;
  if (name === 'few-labels') return <FewLabels frame={frame} />;
  return <Predict prediction={PREDICTIONS[name]} frame={frame} />;
}

import './decision.css';
import { useRef } from 'react';
import type { Decision } from '../../../experiment/report/decision';
import { reportHtml } from '../../../experiment/report/report';
import { GOAL_NAMES, GOALS, type Goal } from '../../../federation/goal';
import { download } from '../../kit/download';
import { ProgressBar } from '../../panels/ProgressBar';
import { resume, setTau, setView, stop } from '../../state/actions';
import type { JobView } from '../../state/jobs/watcher';
import { getState, useStore } from '../../state/store';
import { ChoiceChart } from './ChoiceChart';
import { type Decided, decisionKey } from './decision-job';
import { GainTable } from './GainTable';

const GOAL_HELP: Record<Goal, string> = {
  balanced: 'Find as much of each class as possible, however rare it is.',
  f1: 'When a rare class is named, it should also be right.',
};

function GoalChoice() {
  const goal = useStore(({ view }) => view.goal);
  return (
    <fieldset className="goals">
      <legend>What matters to you?</legend>
      {GOAL_NAMES.map((name) => (
        <label key={name}>
          <input type="radio" name="goal" checked={goal === name} onChange={() => setView({ goal: name })} />
          <b>{GOALS[name].title}</b> <span>{GOAL_HELP[name]}</span>
        </label>
      ))}
    </fieldset>
  );
}

function saveReport(decision: Decision): void {
  download('fedrela-report.html', reportHtml(decision, { choices: getState().choices }));
}

/** The buttons are never `disabled`, so that the keyboard keeps its place. */
function Actions({ decision, isOld }: { decision: Decision; isOld: boolean }) {
  const { chosen, isTrusted } = decision;
  const isSet = useStore(({ experiment }) => experiment.relabel.tau === chosen);
  return (
    <div className="decision-actions">
      {isTrusted && (
        <button
          type="button"
          className={isSet ? undefined : 'primary'}
          aria-disabled={isOld || isSet}
          onClick={() => isOld || setTau(chosen)}
        >
          {isSet ? 'The slider is at' : 'Set the slider to'} τ&nbsp;=&nbsp;{chosen}%
        </button>
      )}
      <button type="button" aria-disabled={isOld} onClick={() => isOld || saveReport(decision)}>
        Save the report
      </button>
    </div>
  );
}

function Work({ job, isWanted }: { job: JobView<Decided>; isWanted: boolean }) {
  const progress = useStore((state) => job.progress ?? state.progress);
  const isStopped = useStore(({ stopped }) => stopped);
  // Either button goes when it is pressed, so their place takes the focus.
  const place = useRef<HTMLDivElement>(null);
  const keepingFocus = (action: () => void) => () => {
    place.current?.focus();
    action();
  };
  return (
    <div ref={place} className="decision-work" tabIndex={-1}>
      {isWanted && progress && <ProgressBar progress={progress} onStop={keepingFocus(stop)} />}
      {isWanted && !progress && isStopped && (
        <button type="button" onClick={keepingFocus(resume)}>
          Go on
        </button>
      )}
    </div>
  );
}

function useHeadline({ failure, isPending }: JobView<Decided>): string {
  const isStopped = useStore(({ stopped }) => stopped);
  const hasFailed = useStore((state) => state.failure !== undefined);
  if (failure || (hasFailed && !isPending)) return 'No τ can be chosen with these settings.';
  return isStopped ? 'Stopped before τ was chosen.' : 'Training a model for each τ…';
}

export function DecisionView({ job }: { job: JobView<Decided> }) {
  const goal = useStore(({ view }) => view.goal);
  const isOld =
    useStore(({ experiment }) => job.result?.settings !== decisionKey(experiment)) || !job.isCurrent;
  const waiting = useHeadline(job);
  const decision = job.failure ? undefined : job.result?.byGoal[goal];
  const isBusy = isOld && decision !== undefined;
  return (
    <>
      <section className="decision" aria-labelledby="decision-question">
        <div className="decision-answer">
          <h2 id="decision-question">Should I use FedReLa on this data, and at which&nbsp;τ?</h2>
          <div role="status" aria-label="Verdict" data-answer={decision?.verdict.answer}>
            <p className="decision-headline" aria-busy={isBusy}>
              {decision?.headline ?? waiting}
            </p>
            <p aria-busy={isBusy}>{decision?.reasons ?? job.failure}</p>
            {decision?.price && (
              <p className="decision-price" aria-busy={isBusy}>
                {decision.price}
              </p>
            )}
            {decision?.warnings.map((warning) => (
              <p key={warning} className="decision-warning" aria-busy={isBusy}>
                {warning}
              </p>
            ))}
          </div>
          {decision && <Actions {...{ decision, isOld }} />}
          <Work job={job} isWanted={isOld && !job.failure} />
          <GoalChoice />
        </div>
        <div className="decision-figure">
          <ChoiceChart decision={decision} isOld={isBusy} />
        </div>
      </section>
      {decision && (
        <div className="decision-details" aria-busy={isBusy}>
          <div>
            <GainTable {...decision.rivals} />
            <GainTable {...decision.classes} />
          </div>
          <div>
            <GainTable {...decision.sites} />
            <section>
              <h3>What choosing costs</h3>
              <p>{decision.cost}</p>
            </section>
          </div>
        </div>
      )}
    </>
  );
}

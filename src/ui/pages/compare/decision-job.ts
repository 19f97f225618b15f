/** The job that chooses τ for the run on screen. It shares the Lab's trunk, and any branch that the slider has. */
import { roundsToChoose, runTrials } from '../../../experiment/choosing/trials';
import { type Decision, decisionOf } from '../../../experiment/report/decision';
import type { Experiment } from '../../../experiment/settings/experiment';
import type { Goal } from '../../../federation/goal';
import { REMEDY_NAMES } from '../../../federation/remedies';
import type { Run } from '../../state/frame';
import { trackRounds } from '../../state/jobs/progress';
import type { Job } from '../../state/jobs/runner';

export interface Decided {
  /** `decisionKey` of the settings that it is of. */
  settings: string;
  byGoal: Record<Goal, Decision>;
}

/** The slider's own τ plays no part. */
export function decisionKey(experiment: Experiment): string {
  return JSON.stringify({ ...experiment, relabel: { ...experiment.relabel, tau: 0 } });
}

export function decisionJob({ federation, population, experiment }: Run): Job<Decided> {
  const settings = decisionKey(experiment);
  return {
    key: `decision ${federation.deployment.engine} ${settings}`,
    series: 'decision',
    isKept: true,
    async run({ signal, report }) {
      // The baseline is the Lab's, and its rounds are counted there.
      const advance = trackRounds(
        report,
        roundsToChoose(experiment, REMEDY_NAMES) - experiment.training.rounds,
      );
      const onTrained = () => advance('Trying each τ, and the rivals');
      const trials = await runTrials(federation, experiment, { signal, onTrained, rivals: REMEDY_NAMES });
      const evidence = { experiment, population, trials };
      return {
        settings,
        byGoal: { balanced: decisionOf(evidence, 'balanced'), f1: decisionOf(evidence, 'f1') },
      };
    },
  };
}

import { type Comparison, runCases, trainerOf } from '../../../../experiment/lessons/lesson';
import { type Contender, runContender } from '../../../../experiment/training/contender';
import type { Treatment } from '../../../../federation/treatment';
import type { Frame, PlanePicture } from '../../../state/frame';
import { forkKey } from '../../../state/freshness';
import { useStore } from '../../../state/store';
import { modelsAt, planePicture } from '../../../state/training/pictures';
import { useJob } from '../../../state/use-job';
import { pageLab } from '../../../state/workers/page-lab';

export interface ShownContender extends Contender {
  /** On 2-D data. */
  picture?: PlanePicture;
}

export async function withPicture(contender: Contender, signal: AbortSignal): Promise<ShownContender> {
  const models = await modelsAt(contender, contender.experiment.training.rounds, { signal });
  return { ...contender, picture: await planePicture(contender, models) };
}

/** Retrains the frame's federation from its re-labelling round under another treatment. */
export function useContender({ federation, experiment, picture }: Frame, treatment: Treatment) {
  const series = `contenders ${federation.key} ${forkKey(experiment)}`;
  return useJob<ShownContender>({
    key: `${series} ${JSON.stringify(treatment)}`,
    series,
    async run({ signal }) {
      const contender = await runContender(federation, experiment, { treatment, signal });
      return picture.kind === 'plane' ? withPicture(contender, signal) : contender;
    },
  });
}

/** The cases of a lesson or an exercise, on the page's settings. */
export function useCases(comparison: Comparison, { federation }: Frame) {
  const choices = useStore((state) => state.choices);
  const series = `cases ${comparison.title} ${federation.key}`;
  return useJob<ShownContender[]>({
    key: `${series} ${JSON.stringify(choices)}`,
    series,
    async run({ signal }) {
      const train = trainerOf(pageLab(), choices, federation.deployment.engine, signal);
      const contenders = await runCases(comparison, train);
      return Promise.all(contenders.map((contender) => withPicture(contender, signal)));
    },
  });
}

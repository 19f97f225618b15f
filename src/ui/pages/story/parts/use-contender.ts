import { type Contender, runContender } from '../../../../experiment/training/contender';
import type { Treatment } from '../../../../federation/treatment';
import type { Frame, PlanePicture } from '../../../state/frame';
import { forkKey } from '../../../state/freshness';
import { modelsAt, planePicture } from '../../../state/training/pictures';
import { useJob } from '../../../state/use-job';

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

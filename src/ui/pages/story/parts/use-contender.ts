import { useCallback } from 'react';
import { type Contender, runContender } from '../../../../experiment/training/contender';
import type { Treatment } from '../../../../federation/treatment';
import type { Frame, PlanePicture } from '../../../state/frame';
import { planePicture } from '../../../state/training/pictures';
import { modelsAt } from '../../../state/training/projector';
import { useSideJob } from './use-side-job';

export interface ShownContender extends Contender {
  /** On 2-D data. */
  picture?: PlanePicture;
}

export async function withPicture(contender: Contender, signal: AbortSignal): Promise<ShownContender> {
  const models = await modelsAt(contender, contender.experiment.training.rounds, signal);
  return { ...contender, picture: await planePicture(contender, models) };
}

/** Retrains the frame's federation from its re-labelling round under another treatment, which must be memoised. */
export function useContender({ federation, experiment, picture }: Frame, treatment: Treatment) {
  const isPlane = picture.kind === 'plane';
  const request = useCallback(
    async (signal: AbortSignal): Promise<ShownContender> => {
      const contender = await runContender(federation, experiment, { treatment, signal });
      return isPlane ? withPicture(contender, signal) : contender;
    },
    [federation, experiment, treatment, isPlane],
  );
  return useSideJob(request, `${federation.key} ${experiment.relabel.round}`);
}

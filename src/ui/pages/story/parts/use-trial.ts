import { useCallback } from 'react';
import { runTrial, type Trial } from '../../../../experiment/trials/trial';
import type { Treatment } from '../../../../federation/treatment';
import type { Frame, PlanePicture } from '../../../state/frame';
import { planePicture } from '../../../state/training/pictures';
import { modelsAt } from '../../../state/training/projector';
import { useSideJob } from './use-side-job';

export interface ShownTrial extends Trial {
  /** On 2-D data. */
  picture?: PlanePicture;
}

export async function withPicture(trial: Trial, signal: AbortSignal): Promise<ShownTrial> {
  const models = await modelsAt(trial, trial.experiment.training.rounds, signal);
  return { ...trial, picture: await planePicture(trial, models) };
}

/** Retrains the frame's federation from its re-labelling round under another treatment, which must be memoised. */
export function useTrial({ federation, experiment, picture }: Frame, treatment: Treatment) {
  const isPlane = picture.kind === 'plane';
  const request = useCallback(
    async (signal: AbortSignal): Promise<ShownTrial> => {
      const trial = await runTrial(federation, experiment, { treatment, signal });
      return isPlane ? withPicture(trial, signal) : trial;
    },
    [federation, experiment, treatment, isPlane],
  );
  return useSideJob(request, `${federation.key} ${experiment.relabel.round}`);
}

import { useState } from 'react';
import { describeFolds } from '../../../experiment/findings/comparisons';
import { crossValidate, DEFAULT_FOLDS } from '../../../experiment/training/cross-validation';
import { roundsToTrain } from '../../../experiment/training/run';
import type { Run } from '../../state/frame';
import { experimentKey } from '../../state/freshness';
import { trackRounds } from '../../state/jobs/progress';
import type { Job } from '../../state/jobs/runner';
import { useFrame } from '../../state/selectors';
import { useJob } from '../../state/use-job';
import { asideLab } from '../../state/workers/page-lab';

function foldsJob({ experiment, population, federation }: Run): Job<string> {
  const key = `folds ${experimentKey(experiment)}`;
  return {
    key,
    isKept: true,
    async run({ signal, report }) {
      const advance = trackRounds(report, DEFAULT_FOLDS * roundsToTrain(experiment, 1));
      const options = { signal, onTrained: () => advance(`Training ${DEFAULT_FOLDS} folds`) };
      const { pairs } = await crossValidate(asideLab(), experiment, federation.deployment.engine, options);
      return describeFolds(population, pairs, DEFAULT_FOLDS);
    },
  };
}

/** For a table whose test set is too small to settle the matter. */
export default function CrossValidation() {
  const job = foldsJob(useFrame((frame) => frame));
  const [asked, ask] = useState<string>();
  const isAsked = asked === job.key;
  const { result, isCurrent, isPending, failure } = useJob(isAsked ? job : undefined);
  const isDone = isCurrent || failure !== undefined;
  let text = isPending ? `Training ${DEFAULT_FOLDS} folds…` : 'Few rows are held out.';
  if (isDone) text = failure ? `Cross-validation failed: ${failure}` : String(result);
  return (
    <p data-folds={isDone ? 'done' : 'waiting'}>
      <span role="status" aria-busy={isPending}>
        {text}
      </span>{' '}
      {!isDone && (
        <button type="button" className="link" onClick={() => ask(isAsked ? undefined : job.key)}>
          {isAsked ? 'Cancel' : 'Cross-validate, to test every row'}
        </button>
      )}
    </p>
  );
}

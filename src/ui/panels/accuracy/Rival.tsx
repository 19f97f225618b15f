import { describeRival } from '../../../experiment/findings/comparisons';
import { isRemedyAlone } from '../../../experiment/results/arm-name';
import { REMEDIES } from '../../../federation/remedies';
import { treatmentOf } from '../../../federation/treatment';
import { Term } from '../../kit/Term';
import { choose } from '../../state/actions';
import type { Frame } from '../../state/frame';
import { useFrame } from '../../state/selectors';
import { type Rival as Result, rivalJob, rivalOf } from '../../state/training/rivals-and-seeds';
import { useJob } from '../../state/use-job';

const RIVAL = <Term of="remedy">Rival</Term>;

function describe(frame: Frame, rival: Result | undefined, isStopped: boolean): string {
  const { experiment, population, round, fedrela } = frame;
  const { title } = REMEDIES[rivalOf(experiment)];
  if (isRemedyAlone(treatmentOf(experiment))) return `${title} acts alone here. Raise τ to add re-labelling.`;
  if (round < experiment.training.rounds || !fedrela)
    return `${title} alone is compared after the last round.`;
  if (!rival) return `${title} alone is ${isStopped ? 'not trained' : 'being trained…'}`;
  if (!rival.accuracy) return `${title} alone diverges with these settings.`;
  return (
    describeRival(population, fedrela, rival.remedy, rival.accuracy) || `${title} has no test rows either.`
  );
}

/** What a remedy that any client can use reaches from the same round on. */
export function Rival() {
  const frame = useFrame((whole) => whole);
  const { result: rival, isStopped } = useJob(rivalJob(frame));
  const isActing = frame.experiment.remedy.name !== 'none';
  return (
    <p className="second-opinion" data-no-picture data-rival={rival ? 'known' : 'waiting'}>
      {RIVAL}: {describe(frame, rival, isStopped)}{' '}
      {(rival || isActing) && (
        <button
          type="button"
          className="link"
          onClick={() => choose('remedy.name', isActing ? 'none' : rivalOf(frame.experiment))}
        >
          {isActing ? 'Drop it' : 'Use both'}
        </button>
      )}
    </p>
  );
}

import './claim.css';
import { memo } from 'react';
import type { ChoiceParameter } from '../../../algorithms/algorithm';
import { settingsFor } from '../../../experiment/settings/table';
import { useIsCurrent } from '../../state/freshness';
import { useFrame } from '../../state/selectors';
import { type State, useStore } from '../../state/store';
import { claimOf, describeSituation } from './claim-words';
import { useChecks } from './use-checks';

/** The name of the data that is asked for, until it has a first result. */
function awaitedData({ frame, experiment: { data, algorithm } }: State): string | undefined {
  if (frame?.experiment.data.source === data.source && frame.experiment.data.hash === data.hash)
    return undefined;
  const { options } = settingsFor(algorithm.name).get('data.source') as ChoiceParameter;
  return data.file || options[data.source];
}

/** Apart from its box, whose state changes twice for each new result. */
const ClaimWords = memo(function ClaimWords() {
  const frame = useFrame((whole) => whole);
  const { lead, cost, caveat, isHarmful } = claimOf(frame, useChecks());
  return (
    <>
      <p className="situation">{describeSituation(frame)}</p>
      <p>
        <strong>{lead}</strong> {cost}{' '}
        <span className="caveat" data-harmful={isHarmful || undefined}>
          {caveat}
        </span>
      </p>
    </>
  );
});

function RunClaim() {
  return (
    <div className="claim" aria-busy={!useIsCurrent()}>
      <ClaimWords />
    </div>
  );
}

/** What the run on screen shows, in one sentence. */
export function Claim() {
  const awaited = useStore(awaitedData);
  const hasHalted = useStore(({ stopped, failure }) => stopped || failure !== undefined);
  if (awaited === undefined) return <RunClaim />;
  return (
    <div className="claim">
      <p className="situation">Many clients train one federated model.</p>
      <p>
        <strong>
          {hasHalted ? 'Nothing is trained yet on' : 'The clients are getting their samples from'}{' '}
          <bdi>{awaited}</bdi>
          {hasHalted ? '.' : ','}
        </strong>{' '}
        {!hasHalted && 'and training starts here in a moment.'}
      </p>
    </div>
  );
}

import { scrubTo } from '../../state/playback';
import { useFrame } from '../../state/selectors';

/** Why a client's re-allocator has nothing to show. */
export function Idle({ client }: { client: number }) {
  const { clientRows, dealtRows } = useFrame((frame) => frame.population);
  const forkRound = useFrame(({ experiment }) => experiment.relabel.round);
  const isReached = useFrame(({ reached, scores }) => scores !== undefined && reached >= forkRound);
  if (clientRows[client].length === 0)
    return (
      <p className="reallocator-idle">
        This client {dealtRows[client].length > 0 ? 'is switched off' : 'has no data'}, so it sits out.
      </p>
    );
  return (
    <div className="reallocator-idle">
      <p>
        No label has changed yet. At round {forkRound} each client asks the shared model which of its samples
        look unusually like a rarer class.
      </p>
      {isReached && (
        <button type="button" onClick={() => scrubTo(forkRound)}>
          Go to round {forkRound}
        </button>
      )}
    </div>
  );
}

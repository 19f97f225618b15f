import './reallocator.css';
import { rareClasses } from '../../../experiment/setup/groups';
import { formatCount } from '../../../text/format';
import { ClassName } from '../../kit/ClassMark';
import { classColour } from '../../kit/class-style';
import { scrubTo } from '../../state/playback';
import { useFrame, usePopulation } from '../../state/selectors';
import { rarestFirst } from './ranked-layout';

const MOST_LISTED = 10;

function HeldCounts({ client }: { client: number }) {
  const population = usePopulation();
  const counts = population.clientCounts[client];
  const most = Math.max(...counts);
  return (
    <dl className="held-counts">
      {rarestFirst(counts, rareClasses(population)).map((label) => (
        <div key={label}>
          <dt>
            <ClassName label={label} names={population.dataset.classes} />
          </dt>
          <dd aria-hidden="true">
            <i style={{ width: `${(100 * counts[label]) / most}%`, background: classColour(label) }} />
          </dd>
          <dd>{formatCount(counts[label])}</dd>
        </div>
      ))}
    </dl>
  );
}

/** Why a client's re-allocator has nothing to show, and what it will work on. */
export function Idle({ client }: { client: number }) {
  const { clientRows, dealtRows, clientNames, trainCounts } = usePopulation();
  const forkRound = useFrame(({ experiment }) => experiment.relabel.round);
  const isReached = useFrame(({ reached, scores }) => scores !== undefined && reached >= forkRound);
  if (clientRows[client].length === 0)
    return (
      <p className="reallocator-idle">
        This client {dealtRows[client].length > 0 ? 'is switched off' : 'has no data'}, so it sits out.
      </p>
    );
  const isListed = trainCounts.length <= MOST_LISTED;
  return (
    <div className="reallocator-idle">
      <p>
        No label has changed yet. At round {forkRound}, each client asks the shared model which of its samples
        resemble a rarer class.{' '}
        {isListed && (
          <>
            Client <bdi>{clientNames[client]}</bdi> holds these:
          </>
        )}
      </p>
      {isListed && <HeldCounts client={client} />}
      {isReached && (
        <button type="button" onClick={() => scrubTo(forkRound)}>
          Go to round {forkRound}
        </button>
      )}
    </div>
  );
}

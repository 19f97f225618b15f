import { useMemo } from 'react';
import { measureOf } from '../../../experiment/grid/summary';
import { capitalised, formatCount, gainOf, percent, points, signed } from '../../../text/format';
import { measuresOf } from '../../panels/accuracy/measures';
import { Panel } from '../../panels/Panel';
import { labellingAt, type Move } from '../../state/labels';
import { useFrame, usePopulation } from '../../state/selectors';
import { ConfusionPanel, DifferencePanel } from './ConfusionPanels';
import { type Tested, type TestedArms, testModel } from './predictions';
import { usePinned } from './use-pinned';

interface Side extends Tested {
  tau: number;
}

function compareMoves(pinned: Move[], now: Move[]) {
  const pinnedLabels = new Map(pinned.map(({ sample, to }) => [sample, to]));
  const shared = now.filter(({ sample }) => pinnedLabels.has(sample));
  const alike = shared.filter(({ sample, to }) => pinnedLabels.get(sample) === to).length;
  return {
    'changed alike in both': alike,
    'changed in both, to different classes': shared.length - alike,
    'changed only in the pin': pinned.length - shared.length,
    'changed only now': now.length - shared.length,
  };
}

function PinTable({ pinned, now }: Record<'pinned' | 'now', Side>) {
  const measures = measuresOf(usePopulation());
  const pinnedMoves = useFrame((frame) => labellingAt(frame, pinned.tau)?.moves);
  const moves = useFrame((frame) => labellingAt(frame, now.tau)?.moves);
  const overlap = useMemo(() => compareMoves(pinnedMoves ?? [], moves ?? []), [pinnedMoves, moves]);
  const [before, after] = [pinnedMoves?.length ?? 0, moves?.length ?? 0];
  const note =
    pinned.tau === now.tau
      ? 'This is the pinned branch itself. Drag τ to compare another with it.'
      : 'Both branches share the trunk, the batches and the draws: only τ differs.';
  return (
    <Panel name="pin" title="Against the pin" note={note}>
      <table className="listing" aria-label="Against the pin">
        <thead>
          <tr>
            <th scope="col">Measure</th>
            <th scope="col">Pin, {pinned.tau}%</th>
            <th scope="col">Now, {now.tau}%</th>
            <th scope="col">Change</th>
          </tr>
        </thead>
        <tbody>
          {measures.map((measure) => {
            const [from, to] = [pinned, now].map(({ accuracy }) => measureOf(accuracy, measure));
            const gain = gainOf(from, to);
            return (
              <tr key={measure}>
                <th scope="row">{capitalised(measure)} accuracy</th>
                <td>{percent(from, 1)}</td>
                <td>{percent(to, 1)}</td>
                <td className={gain ? (gain > 0 ? 'gain' : 'loss') : undefined}>{points(gain)}</td>
              </tr>
            );
          })}
          <tr>
            <th scope="row">Labels changed</th>
            <td>{formatCount(before)}</td>
            <td>{formatCount(after)}</td>
            <td>{signed(after - before)}</td>
          </tr>
        </tbody>
      </table>
      <ul className="pin-overlap">
        {Object.entries(overlap).map(([words, labels]) => (
          <li key={words}>
            <b>{formatCount(labels)}</b> {words}
          </li>
        ))}
      </ul>
    </Panel>
  );
}

export function PinPanels({ arms }: { arms: TestedArms }) {
  const { tau, result, failure, isPending } = usePinned(testModel);
  const latest = useMemo(() => {
    const now = arms.result;
    if (tau === undefined || !result || !now?.fedrela) return undefined;
    return { pinned: { tau, ...result.seen }, now: { tau: now.tau, ...now.fedrela } };
  }, [tau, result, arms.result]);
  if (tau === undefined) return null;

  const isBusy = isPending || arms.isPending;
  let waiting = `The branch of τ = ${tau}% is pinned. It is compared from the fork on, once it is trained.`;
  if (failure) waiting = `The pinned branch failed: ${failure}`;
  const rounds = [result?.round, arms.result?.round];
  return (
    <div className="inspect-row" aria-busy={isBusy}>
      {latest ? (
        <>
          <PinTable {...latest} />
          <ConfusionPanel
            name="pin-confusion"
            title={`Confusion: pin, τ = ${tau}%`}
            of={latest.pinned.confusion}
            colour="--accent"
          />
          <DifferencePanel
            name="pin-difference"
            title={`τ = ${latest.now.tau}% minus the pin`}
            before={latest.pinned.confusion}
            after={latest.now.confusion}
          />
          {rounds[0] !== rounds[1] && (
            <p className="pin-lag">{`Catching up: the pin is at round ${rounds[0]}, the other at ${rounds[1]}.`}</p>
          )}
        </>
      ) : (
        <p className="panel-note">{waiting}</p>
      )}
    </div>
  );
}

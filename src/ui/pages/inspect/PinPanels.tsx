import { useMemo } from 'react';
import { focusOf } from '../../../experiment/findings/facts';
import { measuresOf } from '../../../experiment/setup/groups';
import { toneOf } from '../../../text/claim';
import { formatCount, percent, points, signed, span } from '../../../text/format';
import { ScrollArea } from '../../kit/ScrollArea';
import { Panel } from '../../panels/Panel';
import { readingOf } from '../../state/facts';
import { labellingAt, type Move } from '../../state/labels';
import { useFrame, usePopulation } from '../../state/selectors';
import { DifferencePanel } from './ConfusionPanels';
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
  const population = usePopulation();
  const arms = { population, baseline: pinned.accuracy, fedrela: now.accuracy };
  const focus = focusOf(population);
  const cost = focus.title !== 'Overall' && readingOf(arms, focus.classes).outcome;
  const pinnedMoves = useFrame((frame) => labellingAt(frame, pinned.tau)?.moves);
  const moves = useFrame((frame) => labellingAt(frame, now.tau)?.moves);
  const overlap = useMemo(() => compareMoves(pinnedMoves ?? [], moves ?? []), [pinnedMoves, moves]);
  const [before, after] = [pinnedMoves?.length ?? 0, moves?.length ?? 0];
  const note =
    pinned.tau === now.tau
      ? 'This is the pinned τ itself. Drag τ to compare another with it.'
      : 'Both start from the same model, with the same batches and draws: only τ differs.';
  return (
    <Panel name="pin" title="Against the pin" note={note}>
      <ScrollArea label="Against the pin">
        <table className="listing" aria-label="Against the pin">
          <thead>
            <tr>
              <th scope="col">Measure</th>
              <th scope="col">Pin, {pinned.tau}%</th>
              <th scope="col">Now, {now.tau}%</th>
              <th scope="col">Change</th>
              <th scope="col">95% interval</th>
              <th scope="col">Test rows</th>
            </tr>
          </thead>
          <tbody>
            {measuresOf(population).map(({ name, title, classes }) => {
              const { before, after, change, outcome } = readingOf(arms, classes);
              return (
                <tr key={name}>
                  <th scope="row">
                    {name === 'overall' ? 'Overall, the mean over classes' : `${title} classes found`}
                  </th>
                  <td>{percent(before)}</td>
                  <td>{percent(after)}</td>
                  <td className={toneOf(change)}>{points(change?.gain)}</td>
                  <td>{outcome && span(outcome.gain)}</td>
                  <td>{formatCount(outcome?.testRows ?? 0)}</td>
                </tr>
              );
            })}
            {cost && (
              <tr>
                <th scope="row">False alarms for {focus.phrase}</th>
                <td>{formatCount(cost.before.falseAlarms)}</td>
                <td>{formatCount(cost.after.falseAlarms)}</td>
                <td>{signed(cost.after.falseAlarms - cost.before.falseAlarms)}</td>
                <td colSpan={2} />
              </tr>
            )}
            <tr>
              <th scope="row">Labels changed</th>
              <td>{formatCount(before)}</td>
              <td>{formatCount(after)}</td>
              <td>{signed(after - before)}</td>
              <td colSpan={2} />
            </tr>
          </tbody>
        </table>
      </ScrollArea>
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
  const { tau, result, failure, isPending } = usePinned('test', testModel);
  const latest = useMemo(() => {
    const now = arms.result;
    if (tau === undefined || !result || !now?.fedrela) return undefined;
    return { pinned: { tau, ...result.seen }, now: { tau: now.tau, ...now.fedrela } };
  }, [tau, result, arms.result]);
  if (tau === undefined) return null;

  const isBusy = isPending || arms.isPending;
  let waiting = `τ = ${tau}% is pinned. It is compared once labels have changed and it is trained.`;
  if (failure) waiting = `Training at the pinned τ failed: ${failure}`;
  const rounds = [result?.round, arms.result?.round];
  return (
    <div className="inspect-row" aria-busy={isBusy}>
      {latest ? (
        <>
          <PinTable {...latest} />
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

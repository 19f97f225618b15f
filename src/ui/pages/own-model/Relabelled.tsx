import { useDeferredValue, useMemo, useState } from 'react';
import { sum } from '../../../math/arrays';
import { seededDraws } from '../../../relabel/reallocator';
import { formatCount, shortened } from '../../../text/format';
import { Panel } from '../../panels/Panel';
import { Reallocator } from '../../panels/reallocator/Reallocator';
import { SampleExplanation } from '../../panels/sample/SampleExplanation';
import { TauSlider } from '../../panels/tau/TauSlider';
import { setView } from '../../state/actions';
import { mostFrequent, REFERENCE_TAU } from '../../state/labels';
import { useTau } from '../../state/selectors';
import { useStore } from '../../state/store';
import { below } from '../../state/view';
import { ChangeList } from './ChangeList';
import { Controls } from './Controls';
import { CountsPanel } from './CountsPanel';
import { outcomeAt, rowName } from './changes';
import type { Outputs } from './use-outputs';

/** The client and row to show. Until the user picks them: the busiest client, and its likeliest change. */
function useSelection({ clients }: Outputs, seed: number) {
  const view = useStore((state) => state.view);
  const { changes } = useMemo(() => outcomeAt(clients, REFERENCE_TAU, seed), [clients, seed]);
  const busiest = useMemo(() => mostFrequent(changes.map(({ client }) => client)) ?? 0, [changes]);
  const client = below(clients.length, view.ownClient) ?? busiest;
  const { rows } = clients[client];
  const candidates = [view.ownRow, changes.find((change) => change.client === client)?.row];
  return { client, row: candidates.map((row) => rows.indexOf(row ?? -1)).find((row) => row >= 0) ?? 0 };
}

export function Relabelled({ outputs, isOutdated }: { outputs: Outputs; isOutdated: boolean }) {
  const { clients, classes, notices } = outputs;
  const seed = useStore(({ experiment }) => experiment.seed);
  const wantedTau = useTau();
  // With millions of cells the slider goes on moving, and the rest catches up.
  const tau = useDeferredValue(wantedTau);
  const outcome = useMemo(() => outcomeAt(clients, tau, seed), [clients, tau, seed]);
  const { client, row } = useSelection(outputs, seed);
  const [hovered, setHovered] = useState<number>();
  const { name, rows, scores } = clients[client];
  const draws = useMemo(() => seededDraws(seed, rows), [seed, rows]);

  const nameOf = (at: number) => `Row ${rowName(outputs, rows[at])}`;
  const shared = { scores, draws, tau, rule: 'fedrela' as const, classNames: classes };
  return (
    <div className="own-model" aria-busy={isOutdated || tau !== wantedTau}>
      <Controls outputs={outputs} client={client} />
      {notices.length > 0 && (
        <p className="open-problem own-notices" role="note">
          {notices.join(' ')}
        </p>
      )}
      <div className="own-tau">
        <TauSlider plain />
        <p className="own-total" data-figure="changed">
          <b>{formatCount(outcome.changes.length)}</b> of {formatCount(sum(outcome.before))} labels change.
          Nothing is trained here, so this does not tell whether they help.
        </p>
      </div>
      <div className="own-panels">
        <Reallocator
          title="Which labels change"
          owner={clients.length > 1 ? `client ${shortened(name, 20)}` : undefined}
          {...shared}
          newLabels={outcome.labels[client]}
          markedRow={hovered !== undefined && hovered < rows.length ? hovered : row}
          nameOf={nameOf}
          onHover={setHovered}
          onSelect={(at) => setView({ ownClient: client, ownRow: rows[at] })}
          selectedRow={row}
        />
        <Panel name="own-row" title="One row, step by step" note="Rows count each file's data rows from 0.">
          <SampleExplanation {...shared} row={row} name={nameOf(row)} />
        </Panel>
        <div className="own-results">
          <CountsPanel classes={classes} outcome={outcome} />
          <ChangeList outputs={outputs} outcome={outcome} selectedRow={rows[row]} />
        </div>
      </div>
    </div>
  );
}

import { type ReactNode, useCallback, useMemo } from 'react';
import { explainRow } from '../../../relabel/explain';
import { nameClass } from '../../../text/class-names';
import { plural } from '../../../text/format';
import { setView } from '../../state/actions';
import { REFERENCE_TAU } from '../../state/labels';
import { useStore, viewIndex } from '../../state/store';
import { Panel } from '../Panel';
import { type ColumnProps, ColumnView } from './ColumnView';
import { Heatmaps } from './Heatmaps';
import { StageCaption } from './StageCaption';
import { STAGES, type Stage } from './stages';
import { busiestTarget, referenceLabels, type Subject } from './subject';

interface ReallocatorProps extends Subject {
  title: string;
  /** The row that was clicked. Until a class is chosen, the one that decides this row is open. */
  selectedRow?: number;
  /** The classes that are rare in the whole federation. */
  rare?: readonly number[];
  /** For data on the plane. */
  planeOf?(column: ColumnProps): ReactNode;
}

/** The link's `view.column`, or else a class with something to show. */
export function useTarget({ scores, draws, rule }: Subject, rare?: readonly number[], row?: number): number {
  const chosen = useStore(({ view }) => viewIndex(view.column, scores.classes));
  const busiest = useMemo(
    () => busiestTarget(scores, referenceLabels({ scores, draws, rule }), rare),
    [scores, draws, rule, rare],
  );
  // The class is chosen when the row is, and holds during a drag
  const decisive = useMemo(() => {
    const tau = useStore.getState().experiment.relabel.tau || REFERENCE_TAU;
    return row === undefined ? undefined : explainRow(scores, row, tau, draws, rule).decisive.target;
  }, [scores, row, draws, rule]);
  return chosen ?? decisive ?? busiest;
}

/** The panel of one client's re-allocator. It knows no run, so it also serves posteriors from a file. */
export function Reallocator({ title, selectedRow, rare, planeOf, ...given }: ReallocatorProps) {
  const target = useTarget(given, rare, selectedRow);
  const stage = useStore(({ view }) => STAGES.find((name) => name === view.dots) ?? 'rings');
  const shown = useStore(({ view }) =>
    view.reallocator === 'heatmaps' || (view.reallocator === 'plane' && planeOf) ? view.reallocator : 'dots',
  );
  const onOpen = useCallback(
    (dots: Stage, column?: number) =>
      setView({
        dots: dots === 'rings' ? undefined : dots,
        reallocator: shown === 'plane' ? shown : undefined,
        ...(column !== undefined && { column }),
      }),
    [shown],
  );
  const onSelect = (row: number) => {
    // Or the column under the pointer could give way to another.
    if (shown !== 'heatmaps') setView({ column: target });
    given.onSelect(row);
  };
  const subject = { ...given, onSelect };
  const { scores, classNames } = subject;
  const column = { subject, target, stage };

  const targets = useMemo(
    () =>
      [...classNames.keys()].map((label) => (
        <option key={label} value={label}>
          to {nameClass(classNames, label)}
        </option>
      )),
    [classNames],
  );
  const aside = (
    <span className="reallocator-choices" data-no-picture>
      <select
        aria-label="Column to open"
        value={target}
        onChange={(event) => setView({ column: event.target.value })}
      >
        {targets}
      </select>
      <select
        aria-label="Picture of the re-allocator"
        value={shown}
        onChange={({ target: { value } }) => setView({ reallocator: value === 'dots' ? undefined : value })}
      >
        <option value="dots">Dots</option>
        <option value="heatmaps">Heatmaps</option>
        {planeOf && <option value="plane">On the plane</option>}
      </select>
    </span>
  );
  const note = {
    dots: <StageCaption {...column} />,
    plane: 'The same scores, painted where the samples lie. Only samples past the threshold can change.',
    heatmaps: `All ${plural(scores.labels.length, 'sample')} toward every class, stage by stage. Click a row to have it explained, or a column's name to open it as dots.`,
  }[shown];
  return (
    <Panel name="reallocator" {...{ title, aside, note }}>
      {shown === 'heatmaps' ? (
        <Heatmaps {...{ subject, target, onOpen }} />
      ) : (
        <div className="idea" data-shown={shown}>
          {shown === 'dots' && <Heatmaps {...{ subject, target, stage, onOpen }} />}
          <div className="idea-pictures">
            <ColumnView {...column} />
            {shown === 'plane' && planeOf?.(column)}
          </div>
        </div>
      )}
    </Panel>
  );
}

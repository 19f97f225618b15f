import { type ReactNode, useCallback, useMemo } from 'react';
import { explainRow } from '../../../relabel/explain';
import { plural } from '../../../text/format';
import { setView } from '../../state/actions';
import { REFERENCE_TAU } from '../../state/labels';
import { useStore } from '../../state/store';
import { below } from '../../state/view';
import { useForm } from '../form';
import { Panel } from '../Panel';
import { type ColumnProps, ColumnView } from './ColumnView';
import { Heatmaps } from './Heatmaps';
import { StageCaption } from './StageCaption';
import { clearestTarget, referenceLabels, type ShownClient } from './shown-client';
import { STAGES, type Stage } from './stages';
import { ViewChoice } from './ViewChoice';

interface ReallocatorProps extends ShownClient {
  title: string;
  /** The row that was clicked. Until a class is chosen, the one that decides this row is open. */
  selectedRow?: number;
  /** Groups of classes to open in preference to others, the best first. */
  preferred?: readonly (readonly number[])[];
  /** For data on the plane. */
  planeOf?(column: ColumnProps): ReactNode;
}

/** The link's `view.class`, or else a class with something to show. */
export function useTarget(
  { scores, draws, rule }: ShownClient,
  preferred?: ReallocatorProps['preferred'],
  row?: number,
): number {
  const chosen = useStore(({ view }) => below(scores.classes, view.class));
  const clearest = useMemo(
    () => clearestTarget(scores, referenceLabels({ scores, draws, rule }), preferred),
    [scores, draws, rule, preferred],
  );
  // The class is chosen when the row is, and holds during a drag.
  const decisive = useMemo(() => {
    const tau = useStore.getState().experiment.relabel.tau || REFERENCE_TAU;
    return row === undefined ? undefined : explainRow(scores, row, tau, draws, rule).decisive.target;
  }, [scores, row, draws, rule]);
  return chosen ?? decisive ?? clearest;
}

/** The panel of one client's re-allocator. It knows no run, so it also serves posteriors from a file. */
export function Reallocator({ title, selectedRow, preferred, planeOf, ...given }: ReallocatorProps) {
  const target = useTarget(given, preferred, selectedRow);
  const stage = useStore(({ view }) => STAGES.find((name) => name === view.dots) ?? 'rings');
  const view = useStore(({ view }) =>
    view.reallocator === 'heatmaps' || (view.reallocator === 'plane' && planeOf) ? view.reallocator : 'dots',
  );
  const onOpen = useCallback(
    (dots: Stage, column?: number) =>
      setView({
        dots: dots === 'rings' ? undefined : dots,
        reallocator: undefined,
        ...(column !== undefined && { class: column }),
      }),
    [],
  );
  const onSelect = (row: number) => {
    // Or the column under the pointer could give way to another.
    if (view !== 'heatmaps') setView({ class: target });
    given.onSelect(row);
  };
  const shown = { ...given, onSelect };
  const { scores, classNames } = shown;
  const column = { shown, target, stage };

  const isTerse = useForm('reallocator') === 'small';
  const aside = <ViewChoice shown={view} {...{ target, classNames }} hasPlane={planeOf !== undefined} />;
  const note = {
    dots: <StageCaption {...column} />,
    plane: 'The same scores, painted where the samples lie. Only samples past the threshold can change.',
    heatmaps: `All ${plural(scores.labels.length, 'sample')} toward every class, stage by stage. Click a row to have it explained, or a column's name to open it as dots.`,
  }[view];
  return (
    <Panel name="reallocator" {...{ title, aside, note }}>
      {view === 'heatmaps' ? (
        <Heatmaps {...{ shown, target, onOpen }} />
      ) : (
        <div className="idea" data-shown={view}>
          {view === 'dots' && <Heatmaps {...{ shown, target, stage, onOpen }} />}
          <div className="idea-pictures">
            <ColumnView {...column} isTerse={isTerse} />
            {view === 'plane' && planeOf?.(column)}
          </div>
        </div>
      )}
    </Panel>
  );
}

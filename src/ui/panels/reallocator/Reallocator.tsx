import './reallocator.css';
import { type ReactNode, useMemo } from 'react';
import { argmax } from '../../../math/arrays';
import { quota } from '../../../relabel/equations';
import { explainRow } from '../../../relabel/explain';
import type { Scores } from '../../../relabel/reallocator';
import { ruleOf } from '../../../relabel/rules';
import { plural } from '../../../text/format';
import { lazy } from '../../kit/lazy';
import { WhenLoaded } from '../../kit/WhenLoaded';
import { setTau, setView } from '../../state/actions';
import { REFERENCE_TAU } from '../../state/labels';
import { useStore } from '../../state/store';
import { below } from '../../state/view';
import { useForm } from '../form';
import { Panel } from '../Panel';
import { RankedMaps } from './RankedMaps';
import { clearestTarget, referenceLabels, type ShownClient } from './shown-client';

const Matrices = lazy(() => import('./Matrices'));

interface ReallocatorProps extends ShownClient {
  title: string;
  /** The row that was clicked. Until a class is chosen, the one that decides this row is open. */
  selectedRow?: number;
  /** Groups of classes to open in preference to others, the best first. */
  preferred?: readonly (readonly number[])[];
  /** Left out where the scores are not those of the run on screen. */
  shows?: 'labels';
  /** Beside the large form's title. */
  choices?: ReactNode;
  /** For data on the plane. */
  planeOf?(target: number): ReactNode;
}

const PICTURES = { ranked: 'Ranked', heatmaps: "The paper's matrices", plane: 'On the plane' };
type Picture = keyof typeof PICTURES;

const NOTES: Record<Picture, string> = {
  ranked:
    "Each row ranks this client's samples by how much they resemble one class, compared with others of their own label. Only those left of the τ line can take that class's label. Click a sample to see why it did, or did not.",
  heatmaps:
    'The steps as the paper writes them: a row for each sample, and a column for each class. Click a row to have it explained.',
  plane:
    'The z-scores of one class, painted where the samples lie. Only samples past the threshold can change.',
};

/** The link's `view.class`, or else a class with something to show. */
function useTarget(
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

/** Whether ϖ strikes out some of the samples that the cut keeps for the client's rarest class. */
function hasStripes({ ranking, labels, weights }: Scores, tau: number): boolean {
  const start = argmax(weights) * labels.length;
  const kept = ranking.subarray(start, start + quota(tau, labels.length));
  return kept.some((row) => weights[labels[row]] > 0.5);
}

function captionOf({ scores, tau, rule }: ShownClient): string {
  const samples = scores.labels.length;
  const { hasThreshold, usesTau, usesWeight, kind } = ruleOf(rule);
  if (kind === 'control') return 'This control hands as many labels to random samples.';
  if (kind === 'own') return 'The chance follows your formula.';
  if (!hasThreshold) return `This rule has no threshold${usesTau ? '' : ', so τ plays no part'}.`;
  if (tau === 0) return 'At τ = 0 the cut keeps no sample.';
  if (quota(tau, samples) === 0)
    return `${tau}% of ${plural(samples, 'sample')} is less than one, so none is kept.`;
  return usesWeight && hasStripes(scores, tau)
    ? 'Pale stripes: smaller classes give up fewer labels.'
    : 'Only samples left of the line can change.';
}

function PictureChoice({ shown, hasPlane }: { shown: Picture; hasPlane: boolean }) {
  return (
    <fieldset className="segments" aria-label="Picture of the re-allocator" data-no-picture>
      {(['ranked', 'heatmaps', ...(hasPlane ? (['plane'] as const) : [])] as const).map((picture) => (
        <button
          key={picture}
          type="button"
          aria-pressed={picture === shown}
          onClick={() => setView({ reallocator: picture === 'ranked' ? undefined : picture })}
        >
          {PICTURES[picture]}
        </button>
      ))}
    </fieldset>
  );
}

const openClass = (target: number) => setView({ class: target });

/** The panel of one client's re-allocator. It knows no run, so it also serves posteriors from a file. */
export function Reallocator({
  title,
  selectedRow,
  preferred,
  choices,
  planeOf,
  shows,
  ...shown
}: ReallocatorProps) {
  const target = useTarget(shown, preferred, selectedRow);
  const isOld = shows === undefined ? false : undefined;
  const isLarge = useForm('reallocator') === 'large';
  const large = useStore(({ view }) => view.map);
  const picture = useStore(
    ({ view: { reallocator } }): Picture =>
      isLarge && (reallocator === 'heatmaps' || (reallocator === 'plane' && planeOf))
        ? reallocator
        : 'ranked',
  );
  const aside = isLarge && (
    <>
      {choices}
      <PictureChoice shown={picture} hasPlane={planeOf !== undefined} />
    </>
  );
  return (
    <Panel
      name="reallocator"
      {...{ shows, isOld }}
      {...{ title, aside }}
      note={isLarge && NOTES[picture]}
      caption={picture === 'ranked' && captionOf(shown)}
    >
      {picture === 'ranked' && (
        <RankedMaps
          {...shown}
          {...{ target, large }}
          isExact={isLarge}
          onSelect={(row, column) => {
            openClass(column);
            shown.onSelect(row);
          }}
          onTarget={openClass}
          onLarge={(map) => setView({ map })}
          onTau={setTau}
        />
      )}
      <WhenLoaded>
        {picture === 'heatmaps' && <Matrices {...{ shown, target }} onTarget={openClass} />}
      </WhenLoaded>
      {picture === 'plane' && planeOf?.(target)}
    </Panel>
  );
}

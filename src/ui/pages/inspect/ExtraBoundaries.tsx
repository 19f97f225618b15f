import './extra-boundaries.css';
import { useCallback } from 'react';
import { armName } from '../../../experiment/results/arm-name';
import { localTurn } from '../../../experiment/training/local-turn';
import type { Extent } from '../../../pictures/regions';
import { ruleOf } from '../../../relabel/rules';
import { type Draw, Layer } from '../../kit/canvas';
import { distinctNames } from '../../kit/distinct-names';
import { Legend, LineKey } from '../../kit/Legend';
import { pathOf, usePlane } from '../../panels/boundary/plane-space';
import type { PlanePicture } from '../../state/frame';
import { useIsCurrent } from '../../state/freshness';
import { pickedClient, pinnedTreatment, useFrame, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { useJob } from '../../state/use-job';
import { themeColour } from './theme-colour';

const LOCAL = { colour: '--local', dash: [] as number[] };
const PINNED = { colour: '--pinned', dash: [9, 3, 2, 3] };

function useLocalRegions(extent: Extent) {
  const client = useStore(pickedClient);
  const federation = useFrame((frame) => frame.federation);
  const round = useFrame((frame) => frame.round);
  const lineage = useFrame((frame) => (frame.fedrela && frame.branch) || frame.federation.baseline);
  const isOwn = useIsCurrent('data');
  const local = useJob(
    client !== undefined && isOwn
      ? {
          key: `local ${lineage.key} ${round} ${client}`,
          series: `local ${federation.key} ${client}`,
          async run({ signal }) {
            const weights = await localTurn(federation, lineage, round, client, signal);
            return weights && federation.inspector.regions(weights, extent);
          },
        }
      : undefined,
  );
  return { client, ...local };
}

/** In the round on view. The pinned branch is trained if need be. */
function usePinnedRegions(extent: Extent) {
  const treatment = useStore(pinnedTreatment);
  const { federation, fork, fedrela, round } = useFrame((frame) => frame);
  const isOwn = useIsCurrent('data');
  const branch = treatment && isOwn && fedrela ? fork?.branch(treatment) : undefined;
  const pinned = useJob(
    branch && {
      key: `pinned ${branch.key} ${round}`,
      series: `pinned ${branch.key}`,
      run: async ({ signal }) =>
        federation.inspector.regions(await branch.weightsAt(round, { signal }), extent),
    },
  );
  const name = treatment && armName({ ...treatment, tau: ruleOf(treatment).usesTau ? treatment.tau : null });
  return { name, ...pinned };
}

/** Over the plane: the picked client's own boundary, and the pinned branch's. */
export default function ExtraBoundaries() {
  const { space, size } = usePlane();
  const { clientNames, clientRows, dealtRows } = usePopulation();
  const extent = useFrame(({ picture }) => (picture as PlanePicture).extent);
  const isForked = useFrame((frame) => frame.fedrela !== undefined);
  const local = useLocalRegions(extent);
  const pinned = usePinnedRegions(extent);
  const [localRegions, pinnedRegions] = [local.result, pinned.result];

  const draw = useCallback<Draw>(
    (context, palette) => {
      context.lineJoin = 'round';
      context.lineWidth = 2 * palette.weight;
      for (const [regions, { colour, dash }] of [
        [localRegions, LOCAL],
        [pinnedRegions, PINNED],
      ] as const) {
        context.strokeStyle = themeColour(colour);
        context.setLineDash(dash.map((length) => length * palette.weight));
        if (regions) context.stroke(pathOf(regions.borders, space));
      }
    },
    [localRegions, pinnedRegions, space],
  );

  const describeLocal = (client: number) => {
    if (clientRows[client].length === 0)
      return dealtRows[client].length > 0 ? 'is switched off' : 'has no data';
    if (local.failure) return `failed: ${local.failure}`;
    return localRegions?.borders.length === 0 ? 'after a turn alone: all one class' : 'after a turn alone';
  };
  const pinState = pinned.failure
    ? `failed: ${pinned.failure}`
    : isForked
      ? 'not trained yet'
      : 'no label changed yet';
  return (
    <>
      <Layer size={size} draw={draw} />
      <div className="extra-boundaries" aria-busy={local.isPending || pinned.isPending}>
        <Legend>
          {local.client !== undefined && (
            <LineKey colour={`var(${LOCAL.colour})`}>
              client {distinctNames(clientNames, 16)[local.client]} {describeLocal(local.client)}
            </LineKey>
          )}
          {pinned.name && (
            <LineKey colour={`var(${PINNED.colour})`} dash="7 2 2 2">
              pinned: {pinned.name}
              {!pinnedRegions && `, ${pinState}`}
            </LineKey>
          )}
        </Legend>
      </div>
    </>
  );
}

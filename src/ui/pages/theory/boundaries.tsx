/** The world's three kinds of boundary. The figure stacks them; a narrow screen also sets each by its lemma. */
import { jointDensities } from '../../../relabel/theory/gaussians';
import {
  averagedBoundary,
  bayesBoundary,
  globalPrior,
  localBoundary,
  localDensities,
  pooledBoundary,
  pooledDensities,
  type World,
} from '../../../relabel/theory/lemmas';
import { Plot } from './Plot';

export function PooledPlot({ world }: { world: World }) {
  const prior = globalPrior(world.clients);
  return (
    <Plot
      name="All data, pooled"
      names={['Lemma 1:', 'Lemma 3:']}
      before={bayesBoundary(world.gap, prior)}
      after={pooledBoundary(world)}
      densities={{
        before: (x) => jointDensities(world.gap, prior, x),
        after: (x) => pooledDensities(world, x),
      }}
    />
  );
}

/** Clients count from 1 here, as in the paper. */
export function ClientPlot({ world, number }: { world: World; number: number }) {
  const client = world.clients[number - 1];
  return (
    <Plot
      name={`Client ${number}`}
      before={bayesBoundary(world.gap, client.prior)}
      after={localBoundary(world, client)}
      densities={{
        before: (x) => jointDensities(world.gap, client.prior, x),
        after: (x) => localDensities(world, client, x),
      }}
    />
  );
}

export function AveragedPlot({ world }: { world: World }) {
  return (
    <Plot
      name="Posteriors averaged"
      before={averagedBoundary({ ...world, rho: 0 })}
      after={averagedBoundary(world)}
    />
  );
}

/** Healthy weights stay near 1. Far beyond that a network is ruined, even while its numbers are finite. */
export const LARGEST_SANE_WEIGHT = 1e5;

export class Diverged extends Error {
  override name = 'Diverged';

  constructor(where: string) {
    super(
      `Training diverged ${where}: the network's numbers grew without bound. ` +
        'Try a lower learning rate, less momentum or a larger batch, or weaken the algorithm’s own setting.',
    );
  }
}

/** Goes by name, because an error loses its class on the way out of a worker. */
export function isDivergence(error: unknown): error is Error {
  return error instanceof Error && error.name === 'Diverged';
}

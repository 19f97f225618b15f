/** What two arms do for each client. */
import { indices, sum } from '../../math/arrays';
import { type Estimate, pairedGain } from '../../math/intervals';
import type { Population } from '../setup/population';
import { type ClassPair, gainVerdict, type PairedRows, pooled, type Verdict } from './outcome';

/** Accuracies are the share of samples that are right, in percent, so the client's common classes count most. */
export interface SiteOutcome {
  client: number;
  name: string;
  /** Its own test rows, or the whole test set weighted to the mix of its training rows. */
  basis: 'own' | 'weighted';
  trainRows: number;
  testRows: number;
  before: number;
  after: number;
  gain: Estimate;
  verdict: Verdict;
}

function measure(parts: readonly PairedRows[], weights: readonly number[]) {
  const accuracy = (only: 'won' | 'lost') =>
    100 * (sum(parts.map((part, at) => (weights[at] * (part.kept + part[only])) / part.rows)) / sum(weights));
  const gain = pairedGain(parts, weights);
  return {
    testRows: sum(parts.map(({ rows }) => rows)),
    before: accuracy('lost'),
    after: accuracy('won'),
    gain,
    verdict: gainVerdict(gain),
  };
}

/** In the clients' order. Undefined for a client that no test row speaks for. */
export function bySite(
  { clientNames, clientCounts }: Pick<Population, 'clientNames' | 'clientCounts'>,
  pairs: readonly ClassPair[],
): (SiteOutcome | undefined)[] {
  return clientCounts.map((counts, client) => {
    const site = { client, name: clientNames[client], trainRows: sum(counts) };
    const own = pooled(pairs.map(({ sites }) => sites?.get(client)));
    if (own.rows > 0) return { ...site, basis: 'own', ...measure([own], [1]) };
    const held = indices(pairs.length).filter((label) => counts[label] > 0 && pairs[label].rows > 0);
    if (held.length === 0) return undefined;
    const [parts, weights] = [held.map((label) => pairs[label]), held.map((label) => counts[label])];
    return { ...site, basis: 'weighted', ...measure(parts, weights) };
  });
}

/** By accuracy under the branch. */
export function worstFirst(sites: readonly (SiteOutcome | undefined)[]): SiteOutcome[] {
  return sites.filter((site) => site !== undefined).sort((a, b) => a.after - b.after);
}

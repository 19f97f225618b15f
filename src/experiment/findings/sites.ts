/** What the results by client show, and what they rest on. */
import type { Dataset } from '../../data/dataset';
import { sentences } from '../../text/claim';
import { formatCount, plural } from '../../text/format';
import { testGroupsOf } from '../results/outcome';
import type { SiteOutcome } from '../results/sites';

export function describeBasis(sites: readonly SiteOutcome[]): string {
  const weighted = sites.filter(({ basis }) => basis === 'weighted').length;
  const how = 'the whole test set, weighted to its own mix of classes';
  if (weighted === 0) return 'Each client is tested on its own test samples.';
  if (weighted === sites.length) return `No client has test samples of its own, so each is tested on ${how}.`;
  return `Each client is tested on its own test samples. One marked “weighted” has none, and is tested on ${how}.`;
}

export function describeSites(sites: readonly SiteOutcome[]): string {
  const [gain, loss] = ['gain', 'loss'].map((kind) => sites.filter(({ verdict }) => verdict === kind).length);
  const count = (some: number, verb: string) =>
    `${some === 0 ? 'none' : formatCount(some)} ${verb}${some > 1 ? '' : 's'}`;
  return sentences(
    gain + loss === 0
      ? 'No client clearly gains or loses.'
      : `Of ${plural(sites.length, 'client')}, ${count(gain, 'clearly gain')} and ${count(loss, 'clearly lose')}.`,
    loss > 0 && 'Here every sample counts alike, so a client feels a loss in its common classes most.',
  );
}

/** Empty where every test sample stands alone. */
export function describeGroups(dataset: Pick<Dataset, 'rowGroups'>): string {
  const groups = testGroupsOf(dataset);
  if (!groups) return '';
  const { column } = dataset.rowGroups ?? {};
  return column === undefined
    ? 'Intervals count exact copies of a test sample as one.'
    : `Intervals count groups, not rows: test samples with the same “${column}” are not independent.`;
}

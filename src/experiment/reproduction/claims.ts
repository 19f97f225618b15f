/** The paper's claims, each judged by the recorded runs. The numbers choose the verdict and fill its sentence. */
import { extent, greatest, group } from 'd3-array';
import { formatCount, listed, percent, points } from '../../text/format';
import { type ArmSummary, type PairedComparison, remedyAlone, shownGain } from '../grid/summary';
import type { Measure } from '../setup/groups';
import type { Exhibit } from './published';
import { type RecordedEntry, type RecordedExhibit, savedResultsOf, summaryOf } from './recorded';

export type Finding = 'Held' | 'Partly held' | 'Did not hold' | 'Undecided';

export interface JudgedClaim {
  claim: string;
  finding: Finding;
  why: string;
}

/** An accuracy counts as reproduced unless it falls short of the paper's by more points than this. */
const CLOSE_POINTS = 3;
/** Seven classes of 6,000, and three cut to a twentieth. */
const TRAINING_SAMPLES = 42_900;

const comparisonOf = ({ measures }: ArmSummary, measure: Measure) => measures[measure] as PairedComparison;
const gain = (comparison: PairedComparison) => points(shownGain(comparison).mean);

function findingOf(verdicts: PairedComparison['verdict'][]): Finding {
  if (verdicts.every((verdict) => verdict === 'gain')) return 'Held';
  if (verdicts.includes('gain')) return 'Partly held';
  return verdicts.includes('loss') ? 'Did not hold' : 'Undecided';
}

/** Whether every one of these gains clearly, and which do not. */
function allGain(cases: { title: string; compared: PairedComparison }[], what: string) {
  const gains = cases.filter(({ compared }) => compared.verdict === 'gain');
  const [least, most] = extent(gains, ({ compared }) => shownGain(compared).mean);
  const range = least === most ? points(least) : `${points(least)} to ${points(most)}`;
  const others = cases
    .filter((one) => !gains.includes(one))
    .map(
      ({ title, compared }) =>
        `${title} ${compared.verdict === 'loss' ? 'loses' : 'is unclear'} (${gain(compared)}).`,
    );
  const clear =
    gains.length > 0 ? [`${what} clearly gains in ${gains.length} of ${cases.length}: ${range} points.`] : [];
  return {
    finding: findingOf(cases.map(({ compared }) => compared.verdict)),
    why: [...clear, ...others].join(' '),
  };
}

function level([{ ours, paper }]: RecordedEntry[]) {
  const { baseline, branch } = comparisonOf(ours, 'minority');
  const [from, to] = paper?.minority ?? [];
  const short = Number(to) - branch.mean;
  const isGainClose = Math.abs(branch.mean - baseline.mean - (Number(to) - Number(from))) <= CLOSE_POINTS;
  return {
    claim: `FedAvg's rare classes rise from ${percent(from)} to ${percent(to)}`,
    finding: short <= CLOSE_POINTS ? 'Held' : isGainClose ? 'Partly held' : 'Did not hold',
    why: `Ours go from ${percent(baseline.mean)} to ${percent(branch.mean)}, at τ = ${ours.tau}.`,
  } as const;
}

/** How many of the paper's accuracies with FedReLa ours come close to, or pass. */
function levels(entries: RecordedEntry[]) {
  const gapOf = ({ ours, paper }: RecordedEntry, measure: Measure) =>
    comparisonOf(ours, measure).branch.mean - Number(paper?.[measure]?.[1]);
  const rare = entries.map((entry) => gapOf(entry, entry.paper?.tail ? 'tail' : 'minority'));
  const overall = entries.map((entry) => gapOf(entry, 'overall'));
  const reached = (all: number[]) => all.filter((gap) => gap >= -CLOSE_POINTS).length;
  const tell = (all: number[]) =>
    `${reached(all)} of ${all.length} (${extent(all).map(points).join(' to ')} from the paper's)`;
  const total = reached([...rare, ...overall]);
  return {
    finding: total === 2 * entries.length ? 'Held' : total > 0 ? 'Partly held' : 'Did not hold',
    why: `Overall accuracy is reproduced in ${tell(overall)}, and the rare classes' in ${tell(rare)}.`,
  } as const;
}

/** Whether the full method beats itself without one part, on the rare classes. */
function needed(full: RecordedEntry, without: RecordedEntry) {
  const lead = comparisonOf(summaryOf(full, { against: () => without.arm }), 'minority');
  const gains = [full, without].map(({ ours }) => gain(comparisonOf(ours, 'minority')));
  const changed = [full, without].map(({ ours }) => formatCount(Math.round(ours.relabelled.mean)));
  return {
    finding: findingOf([lead.verdict]),
    why: `The rare classes gain ${gains[0]} with and ${gains[1]} without, from ${changed[0]} and ${changed[1]} changed labels.`,
  };
}

function bestTau(curve: RecordedEntry[]) {
  const best = greatest(curve, ({ ours }) => comparisonOf(ours, 'overall').branch.mean) as RecordedEntry;
  const tau = Number(best.arm.tau);
  return {
    finding: tau >= 3 && tau <= 5 ? 'Held' : 'Did not hold',
    why: `Of ${listed(curve.map(({ arm }) => Number(arm.tau)))}, overall accuracy is highest at τ = ${tau}.`,
  } as const;
}

function fewLabels(curve: RecordedEntry[]) {
  const shares = curve.map(({ arm, ours }) => ({
    tau: Number(arm.tau),
    share: (100 * ours.relabelled.mean) / TRAINING_SAMPLES,
  }));
  const worst = greatest(shares, ({ tau, share }) => share / tau) ?? shares[0];
  return {
    finding: worst.share <= worst.tau ? 'Held' : 'Did not hold',
    why: `τ = ${worst.tau} changes ${percent(worst.share)} of them. The bound is for each class that labels move to.`,
  } as const;
}

function sameTraffic(grids: string[]) {
  const cells = grids.flatMap((grid) => savedResultsOf(grid)?.cells.map((cell) => ({ ...cell, grid })) ?? []);
  const runs = [...group(cells, ({ grid, row, seed }) => `${grid} ${row} ${seed}`).values()];
  const equal = runs.filter(
    (arms) => new Set(arms.map(({ bytes }) => `${bytes.down} ${bytes.up}`)).size === 1,
  );
  return {
    finding: equal.length === runs.length ? 'Held' : 'Did not hold',
    why: `All arms sent the same number of bytes in ${equal.length} of ${runs.length} runs.`,
  } as const;
}

export function judgeClaims(exhibits: RecordedExhibit[]): JudgedClaim[] {
  const entries = (id: Exhibit['id']) => exhibits.find((exhibit) => exhibit.id === id)?.entries ?? [];
  const cases = (some: RecordedEntry[], measure: Measure) =>
    some.map(({ title, ours }) => ({ title, compared: comparisonOf(ours, measure) }));
  const published = (...ids: Exhibit['id'][]) => ids.flatMap(entries).filter(({ paper }) => paper);
  const fewChanged = entries('long-tail').filter(({ arm }) => Number(arm.tau) < 1);
  const onTop = entries('rivals')
    .filter(({ arm }) => remedyAlone(arm))
    .map((entry) => ({
      title: entry.title,
      compared: comparisonOf(summaryOf(entry, { against: remedyAlone }), 'overall'),
    }));
  const [full, noZ, noWeight] = entries('ablations');
  const [rare, overall] = ["The rare classes' accuracy", 'Overall accuracy'];
  return [
    level(entries('level')),
    {
      claim: "It reaches the paper's accuracies on Fashion-MNIST",
      ...levels(published('algorithms', 'settings')),
    },
    { claim: "It reaches the paper's accuracies on CIFAR", ...levels(published('cifar-step', 'long-tail')) },
    { claim: 'It helps under any algorithm', ...allGain(cases(entries('algorithms'), 'minority'), rare) },
    { claim: 'It helps at any imbalance and α', ...allGain(cases(entries('settings'), 'minority'), rare) },
    { claim: "It helps CIFAR-10's rare classes", ...allGain(cases(entries('cifar-step'), 'minority'), rare) },
    { claim: 'It helps on long tails', ...allGain(cases(published('long-tail'), 'overall'), overall) },
    { claim: 'A few changed labels help on CIFAR-100', ...allGain(cases(fewChanged, 'overall'), overall) },
    { claim: 'It adds to other remedies', ...allGain(onTop, overall) },
    { claim: 'The z-scores are needed', ...needed(full, noZ) },
    { claim: 'ϖ protects the rare classes', ...needed(full, noWeight) },
    { claim: 'Any τ from 1 to 20 helps', ...allGain(cases(entries('tau'), 'overall'), overall) },
    { claim: 'τ from 3 to 5 helps most', ...bestTau(entries('tau')) },
    { claim: 'Fewer than τ% of the labels change', ...fewLabels(entries('tau')) },
    { claim: 'Nothing extra is sent', ...sameTraffic([...new Set(exhibits.flatMap(({ grids }) => grids))]) },
  ];
}

export function tallyOf(claims: JudgedClaim[]): string {
  const counts = (['Held', 'Partly held', 'Did not hold', 'Undecided'] as const).flatMap((finding) => {
    const { length } = claims.filter((claim) => claim.finding === finding);
    return length > 0
      ? [`${length} ${finding === 'Undecided' ? 'stayed undecided' : finding.toLowerCase()}`]
      : [];
  });
  return `Of ${claims.length} claims, ${listed(counts)}.`;
}

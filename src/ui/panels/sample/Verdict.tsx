import type { Explanation } from '../../../relabel/explain';
import type { FirstChange } from '../../../relabel/first-change';
import { ruleOf } from '../../../relabel/rules';
import { formatCount, plural } from '../../../text/format';
import { Named } from '../../kit/Named';
import type { AnyRule } from '../live-rule';
import { formatScore, formatShare } from './steps';

interface VerdictProps {
  explanation: Explanation;
  rule: AnyRule;
  classNames: readonly string[];
}

/** Why the draw came out as it did. */
export function Reason({ explanation: { decisive, stoppedBy, paths }, rule, classNames }: VerdictProps) {
  const target = <Named label={decisive.target} names={classNames} />;
  const opening = <Named label={decisive.target} names={classNames} capital />;
  const [rate, draw] = [decisive.rate, decisive.draw].map(formatShare);
  const { hasThreshold, usesWeight } = ruleOf(rule);
  if (stoppedBy === 'formula')
    return (
      <>
        <b>Stopped by the formula.</b> It gives this sample no chance toward any class.
      </>
    );
  if (stoppedBy === 'weight')
    return (
      <>
        <b>Stopped by the weight.</b> No class is rarer than its own on this client, so every ϖ is 0.
      </>
    );
  if (stoppedBy === 'threshold' && !hasThreshold)
    return (
      <>
        <b>Stopped by the model.</b> Its Q is 0 for every rarer class.
      </>
    );
  if (stoppedBy === 'threshold')
    return (
      <>
        <b>Stopped by the threshold.</b> {opening} came closest
        {usesWeight && ' of the rarer classes'}, but z = {formatScore(decisive.z)} is not above the threshold,{' '}
        {formatScore(decisive.threshold)}.
      </>
    );
  if (stoppedBy === 'draw')
    return (
      <>
        <b>Stopped by the draw.</b> Its best chance, ρ = {rate} for {target}, is not above u = {draw}, and no
        other class won its draw.
      </>
    );
  const winners = paths.filter((path) => path.rate > path.draw);
  if (winners.includes(decisive))
    return (
      <>
        {opening} won its draw: the chance ρ = {rate} is above the random number u = {draw}.
        {winners.length > 1 && ` Of the ${winners.length} classes that won, it has the largest ρ.`}
      </>
    );
  return (
    <>
      <Named label={winners[0].target} names={classNames} capital /> won its draw, and then the largest ρ
      takes the sample: {rate} for {target}, although that class's own draw failed.
    </>
  );
}

/** How ϖ comes to be, toward the class that decides. */
export function WeightSum({
  explanation: { label, decisive },
  rule,
  classNames,
  counts,
}: VerdictProps & { counts: readonly number[] }) {
  if (!ruleOf(rule).usesWeight || decisive.weight === 0) return null;
  const [own, other, gap] = [
    counts[label],
    counts[decisive.target],
    Math.max(...counts) - Math.min(...counts),
  ].map(formatCount);
  return (
    <p>
      This client has {plural(counts[label], 'sample')} of <Named label={label} names={classNames} /> and{' '}
      {other} of <Named label={decisive.target} names={classNames} />, and its largest class exceeds its
      smallest by {gap}, so ϖ = ({own} − {other}) / {gap} = {formatShare(decisive.weight)}.
    </p>
  );
}

/** From which τ on the sample changes. */
export function Onset({
  first,
  rows,
  explanation: { stoppedBy },
  rule,
  classNames,
}: VerdictProps & { first: FirstChange | undefined; rows: number }) {
  const { usesTau, hasThreshold, kind } = ruleOf(rule);
  const isControl = kind === 'control';
  if (!usesTau) return <>This rule does not use τ, so the outcome is the same at every τ.</>;
  if (!hasThreshold) return null;
  if (!first)
    return stoppedBy === 'weight' ? (
      <>No τ changes {isControl ? 'that' : 'it'}.</>
    ) : (
      <>
        No τ {isControl ? 'makes FedReLa move' : 'changes'} it: even at the lowest threshold, no ρ is above
        its draw.
      </>
    );
  return (
    <>
      {isControl ? 'FedReLa would first move it' : 'It first changes'} at{' '}
      <b data-first-tau={first.tau}>τ = {first.shortTau}%</b>, to{' '}
      <Named label={first.newLabel} names={classNames} />, when the top {formatCount(first.above)} of{' '}
      {plural(rows, 'sample')} {first.above === 1 ? 'passes' : 'pass'} each threshold.
    </>
  );
}

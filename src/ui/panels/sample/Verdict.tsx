import type { Explanation } from '../../../relabel/explain';
import type { FirstChange } from '../../../relabel/first-change';
import type { Rule } from '../../../relabel/rules';
import { formatCount } from '../../../text/format';
import { ClassName } from '../../kit/ClassMark';
import { formatScore, formatShare } from './steps';

interface VerdictProps {
  explanation: Explanation;
  rule: Rule;
  classNames: readonly string[];
}

/** Why the draw came out as it did. */
export function Reason({ explanation: { decisive, stoppedBy, paths }, rule, classNames }: VerdictProps) {
  const target = <ClassName label={decisive.target} names={classNames} />;
  const [rate, draw] = [decisive.rate, decisive.draw].map(formatShare);
  if (stoppedBy === 'weight')
    return (
      <>
        <b>Stopped by the weight.</b> No class is rarer than its own on this client, so every ϖ is 0.
      </>
    );
  if (stoppedBy === 'threshold' && rule === 'no-z')
    return (
      <>
        <b>Stopped by the model.</b> Its Q is 0 for every rarer class.
      </>
    );
  if (stoppedBy === 'threshold')
    return (
      <>
        <b>Stopped by the threshold.</b> {target} came closest
        {rule !== 'no-weight' && ' of the rarer classes'}, but z = {formatScore(decisive.z)} is not above t ={' '}
        {formatScore(decisive.threshold)}.
      </>
    );
  if (stoppedBy === 'draw')
    return (
      <>
        <b>Stopped by the draw.</b> Its best chance, ρ = {rate} for {target}, is not above u = {draw}, and no
        other class fired.
      </>
    );
  const fired = paths.filter((path) => path.rate > path.draw);
  if (fired.includes(decisive))
    return (
      <>
        {target} fired: ρ = {rate} is above the draw, u = {draw}.
        {fired.length > 1 && ` Of the ${fired.length} classes that fired, it has the largest ρ.`}
      </>
    );
  return (
    <>
      <ClassName label={fired[0].target} names={classNames} /> fired, and then the largest ρ takes the sample:{' '}
      {rate} for {target}, although that class's own draw failed.
    </>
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
  if (rule === 'no-z') return <>Without z-scores τ plays no part: the outcome is the same at every τ.</>;
  if (!first)
    return stoppedBy === 'weight' ? (
      <>No τ changes {rule === 'random' ? 'that' : 'it'}.</>
    ) : (
      <>
        No τ {rule === 'random' ? 'makes FedReLa move' : 'changes'} it: even at the lowest threshold, no ρ is
        above its draw.
      </>
    );
  return (
    <>
      {rule === 'random' ? 'FedReLa would first move it' : 'It first changes'} at{' '}
      <b data-first-tau={first.tau}>τ = {first.shortTau}%</b>, to{' '}
      <ClassName label={first.newLabel} names={classNames} />, when the top {formatCount(first.above)} of{' '}
      {formatCount(rows)} rows pass each threshold.
    </>
  );
}

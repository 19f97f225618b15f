import type { ReactNode } from 'react';
import type { Explanation } from '../../../relabel/explain';
import type { Rule } from '../../../relabel/rules';
import { fixed } from '../../../text/format';
import { ClassName } from '../../kit/ClassMark';
import { usesStage } from './draw-heatmaps';
import { STAGES } from './stages';

interface WorkedRowProps {
  explanation: Explanation;
  rule: Rule;
  classNames: readonly string[];
  /** Such as "Sample 812". */
  name: string;
  picture?: ReactNode;
}

export function Outcome({
  explanation: { decisive, stoppedBy, label },
  rule,
  classNames,
}: Omit<WorkedRowProps, 'name'>) {
  const target = <ClassName label={decisive.target} names={classNames} />;
  const own = <ClassName label={label} names={classNames} />;
  const [z, threshold, rate, draw] = [decisive.z, decisive.threshold, decisive.rate, decisive.draw].map(
    (value) => fixed(value, 2),
  );
  if (stoppedBy === 'weight') return <>stays {own}: no class is rarer on this client, so ϖ is 0.</>;
  if (stoppedBy === 'threshold')
    return (
      <>
        stays {own}: its z for {target} is {z}, not above the threshold t&nbsp;=&nbsp;{threshold}.
      </>
    );
  if (stoppedBy === 'draw')
    return (
      <>
        stays {own}: its chance of {rate} to become {target} lost to the random draw, {draw}.
      </>
    );
  if (rule === 'random')
    return (
      <>
        would go from {own} to {target}, but this control gives the move to a sample picked by chance.
      </>
    );
  return (
    <>
      goes from {own} to {target}: {rule !== 'no-z' && `its z is above t\u00a0=\u00a0${threshold}, and `}
      {decisive.rate > decisive.draw
        ? `its chance of ${rate} beat the random draw, ${draw}.`
        : `another class's draw fired while this one has the highest chance.`}
    </>
  );
}

/** One row's numbers, each under its heatmap, and what came of them. */
export function WorkedRow({ name, picture, ...worked }: WorkedRowProps) {
  return (
    <div className="worked-row">
      <div className="stage-grid worked-numbers">
        {STAGES.map((stage) => (
          <span key={stage.key} data-sign={stage.sign} data-stage={stage.key}>
            <span className="visually-hidden">{stage.symbol} </span>
            {usesStage(worked.rule, stage) ? stage.format(worked.explanation.decisive[stage.key]) : 'unused'}
          </span>
        ))}
      </div>
      <div className="worked-outcome">
        {picture}
        <p>
          <b>{name}</b> <Outcome {...worked} />
        </p>
      </div>
    </div>
  );
}

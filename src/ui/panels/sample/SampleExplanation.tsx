import './explanation.css';
import { type ReactNode, useMemo } from 'react';
import { explainRow } from '../../../relabel/explain';
import { firstChange } from '../../../relabel/first-change';
import type { Draws, Scores } from '../../../relabel/reallocator';
import { ruleOf } from '../../../relabel/rules';
import { Named } from '../../kit/Named';
import type { AnyRule } from '../live-rule';
import { PathTable } from './PathTable';
import { Onset, Reason, WeightSum } from './Verdict';

export interface SampleExplanationProps {
  scores: Scores;
  /** Numbered within the client. */
  row: number;
  tau: number;
  draws: Draws;
  rule: AnyRule;
  classNames: readonly string[];
  /** Such as "Sample no. 812". */
  name: string;
  picture?: ReactNode;
  /** The label that the random control gave it, which its own numbers do not decide. */
  controlLabel?: number;
  /** The label that a veto keeps it from taking. */
  forbiddenLabel?: number;
  /** Controls under the first line. */
  actions?: ReactNode;
  /** Offers to move the slider to the τ at which it first changes. */
  onTau?(tau: number): void;
}

/** One sample's whole path in numbers. It knows no store, so it also serves posteriors from a file. */
export function SampleExplanation(props: SampleExplanationProps) {
  const {
    scores,
    row,
    tau,
    draws,
    rule,
    classNames,
    name,
    picture,
    controlLabel,
    forbiddenLabel,
    actions,
    onTau,
  } = props;
  const explanation = explainRow(scores, row, tau, draws, rule);
  const first = useMemo(() => firstChange(scores, row, draws, rule), [scores, row, draws, rule]);
  const { label, newLabel } = explanation;
  const verdict = { explanation, rule, classNames };
  const named = (at: number) => <Named label={at} names={classNames} />;
  const { usesTau, hasThreshold, kind } = ruleOf(rule);
  const outcome = forbiddenLabel ?? (kind === 'control' ? controlLabel : newLabel);

  return (
    <div className="explanation">
      <div className="explanation-outcome">
        {picture}
        <p>
          <b>{name}</b> {outcome === undefined && <>is labelled {named(label)}</>}
          {outcome === label && <>stays {named(label)}</>}
          {outcome !== undefined && outcome !== label && (
            <>
              {forbiddenLabel === undefined ? 'goes' : 'would go'} from {named(label)} to {named(outcome)}
            </>
          )}
          {usesTau && ` at τ = ${tau}%`}
          {forbiddenLabel !== undefined && ', but that move is forbidden'}.
        </p>
      </div>
      {actions}
      {kind === 'control' && (
        <p>
          The random control hands FedReLa's moves to samples picked by chance, so the numbers below do not
          decide this one's label. FedReLa would {newLabel === label ? 'leave it' : 'make it'}{' '}
          {named(newLabel)}.
        </p>
      )}
      <p>
        <Reason {...verdict} />
      </p>
      <p>
        <Onset {...verdict} first={first} rows={scores.labels.length} />{' '}
        {onTau && first && hasThreshold && (
          <button type="button" data-no-picture onClick={() => onTau(first.shortTau)}>
            Go there
          </button>
        )}
      </p>
      <PathTable key={row} {...verdict} name={name} />
      <WeightSum {...verdict} counts={scores.counts} />
    </div>
  );
}

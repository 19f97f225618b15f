import './explanation.css';
import { type ReactNode, useMemo } from 'react';
import { explainRow } from '../../../relabel/explain';
import { firstChange } from '../../../relabel/first-change';
import type { Draws, Scores } from '../../../relabel/reallocator';
import type { Rule } from '../../../relabel/rules';
import { ClassName } from '../../kit/ClassMark';
import { ScrollArea } from '../../kit/ScrollArea';
import { byRelevance, stepsOf, stoppingStep } from './steps';
import { Onset, Reason } from './Verdict';

export interface SampleExplanationProps {
  scores: Scores;
  /** Numbered within the client. */
  row: number;
  tau: number;
  draws: Draws;
  rule: Rule;
  classNames: readonly string[];
  /** Such as "Sample 812". */
  name: string;
  picture?: ReactNode;
  /** The label that the random control gave it, which its own numbers do not decide. */
  controlLabel?: number;
  /** Offers to move the slider to the τ at which it first changes. */
  onTau?(tau: number): void;
}

/** One sample's whole path in numbers. It knows no store, so it also serves posteriors from a file. */
export function SampleExplanation(props: SampleExplanationProps) {
  const { scores, row, tau, draws, rule, classNames, name, picture, controlLabel, onTau } = props;
  const explanation = explainRow(scores, row, tau, draws, rule);
  const first = useMemo(() => firstChange(scores, row, draws, rule), [scores, row, draws, rule]);
  const { label, newLabel, decisive } = explanation;
  const paths = byRelevance(explanation);
  const verdict = { explanation, rule, classNames };
  const named = (at: number) => <ClassName label={at} names={classNames} />;
  const outcome = rule === 'random' ? controlLabel : newLabel;

  return (
    <div className="explanation">
      <div className="explanation-outcome">
        {picture}
        <p>
          <b>{name}</b> {outcome === undefined && <>is labelled {named(label)}</>}
          {outcome === label && <>stays {named(label)}</>}
          {outcome !== undefined && outcome !== label && (
            <>
              goes from {named(label)} to {named(outcome)}
            </>
          )}
          {rule !== 'no-z' && ` at τ = ${tau}%`}.
        </p>
      </div>
      {rule === 'random' && (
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
        {onTau && first && rule !== 'no-z' && (
          <button type="button" onClick={() => onTau(first.shortTau)}>
            Go there
          </button>
        )}
      </p>
      <ScrollArea label={`Calculation for ${name}`}>
        <table aria-label={`Path of ${name}`}>
          <thead>
            <tr>
              <th scope="col">toward</th>
              {paths.map((path) => (
                <th key={path.target} scope="col" data-decisive={path === decisive || undefined}>
                  {named(path.target)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {stepsOf(rule).map(({ key, symbol, meaning, format }) => (
              <tr key={key} data-step={key}>
                <th scope="row">
                  <b>{symbol}</b> {meaning}
                </th>
                {paths.map((path) => (
                  <td
                    key={path.target}
                    title={String(path[key])}
                    data-decisive={path === decisive || undefined}
                  >
                    {stoppingStep(path, rule) === key ? <mark>{format(path[key])}</mark> : format(path[key])}
                  </td>
                ))}
              </tr>
            ))}
            <tr data-step="fired">
              <th scope="row">
                <b>fires</b> if ρ &gt; u
              </th>
              {paths.map((path) => (
                <td key={path.target} data-decisive={path === decisive || undefined}>
                  {path.rate > path.draw ? <b>yes</b> : 'no'}
                </td>
              ))}
            </tr>
          </tbody>
        </table>
      </ScrollArea>
      <p className="explanation-key">
        <mark>Marked</mark>: the step that stopped a class.
        {paths.length > 4 && ` All ${paths.length} classes, the closest first.`}
      </p>
    </div>
  );
}

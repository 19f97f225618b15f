/** The words over and under the heatmaps. */
import { memo } from 'react';
import { explainRow } from '../../../relabel/explain';
import type { Rule } from '../../../relabel/rules';
import { Named } from '../../kit/Named';
import { usePalette } from '../../kit/palette';
import { Term } from '../../kit/Term';
import type { ShownClient } from './shown-client';
import { gradientOf, HEATMAPS, type Stage, usesStage } from './stages';

export const Titles = memo(function Titles({
  stage,
  rule,
  onOpen,
}: {
  stage?: Stage;
  rule: Rule;
  onOpen(stage: Stage): void;
}) {
  const isDark = usePalette((palette) => palette.isDark);
  return (
    <div className="stage-grid stage-titles">
      {HEATMAPS.map((map) => (
        <div key={map.key} data-sign={map.sign}>
          <p>
            <Term of={map.term} />{' '}
            <button
              type="button"
              className="stage-name"
              aria-pressed={map.stage === (stage === 'threshold' ? 'tanh' : stage)}
              disabled={!usesStage(rule, map.stage)}
              title="Show this stage as dots"
              onClick={() => onOpen(map.stage)}
            >
              {map.meaning}
            </button>
          </p>
          <span className="stage-scale">
            {map.ends[0]}
            <i style={{ background: gradientOf(map, isDark) }} />
            {map.ends[1]}
          </span>
        </div>
      ))}
    </div>
  );
});

/** One row's numbers, each under its heatmap, and what came of them. */
export function WorkedRow({ shown, row, target }: { shown: ShownClient; row: number; target: number }) {
  const { scores, tau, draws, rule, classNames, newLabels } = shown;
  const { label, paths } = explainRow(scores, row, tau, draws, rule);
  const outcome = newLabels?.[row] ?? label;
  const named = (at: number) => <Named label={at} names={classNames} />;
  return (
    <div className="worked-row">
      <div className="stage-grid">
        {HEATMAPS.map(({ key, sign, stage, term, format }) => (
          <b key={key} data-sign={sign} data-stage={key}>
            <span className="visually-hidden">{term} </span>
            {usesStage(rule, stage) ? format(paths[target][key]) : 'unused'}
          </b>
        ))}
      </div>
      <p>
        {shown.nameOf(row)}, toward {named(target)}. It{' '}
        {outcome === label ? (
          <>stays {named(label)}</>
        ) : (
          <>
            goes from {named(label)} to {named(outcome)}
          </>
        )}
        .
      </p>
    </div>
  );
}

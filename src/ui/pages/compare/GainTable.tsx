import { useState } from 'react';
import type { GainSection } from '../../../experiment/report/decision';
import { stripScale } from '../../../experiment/report/figures';
import { VERDICT_NAMES } from '../../../experiment/results/outcome';
import { formatCount, gainOf, percent, points, span } from '../../../text/format';
import { ScrollArea } from '../../kit/ScrollArea';

const FIRST_LINES = 20;

/** Scores before and after, each with its gain drawn beside a line at zero. */
export function GainTable({ title, subject, arm, note, lines }: GainSection) {
  const [isWhole, setWhole] = useState(false);
  if (lines.length === 0) return null;
  const shown = isWhole ? lines : lines.slice(0, FIRST_LINES);
  const place = stripScale(shown);
  const at = (gain: number) => `${place(gain)}%`;
  return (
    <div className="gain-table">
      <h3>{title}</h3>
      <p>{note}</p>
      <ScrollArea label={title}>
        <table className="results" aria-label={title}>
          <thead>
            <tr>
              {[subject, 'Baseline', arm, 'Gain', '95% interval'].map((head) => (
                <th key={head} scope="col">
                  {head}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map(({ name, note, before, after, gain, verdict }, row) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: users' names may repeat, and rows hold no state
              <tr key={row}>
                <th scope="row">
                  <bdi>{name}</bdi> <small>{note}</small>
                </th>
                <td>{percent(before)}</td>
                <td>{percent(after)}</td>
                <td className={`tone-${verdict}`} title={VERDICT_NAMES[verdict]}>
                  {points(gainOf(before, after))}
                  <span className="visually-hidden"> ({VERDICT_NAMES[verdict]})</span>
                </td>
                <td>
                  {span(gain)}
                  <svg className={`tone-${verdict}`} aria-hidden="true">
                    <line className="zero" x1={at(0)} x2={at(0)} y2="100%" />
                    <line x1={at(gain.low)} x2={at(gain.high)} y1="50%" y2="50%" />
                    <circle cx={at(gain.value)} cy="50%" r="0.22em" />
                  </svg>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </ScrollArea>
      {lines.length > FIRST_LINES && (
        <button type="button" className="link" aria-expanded={isWhole} onClick={() => setWhole(!isWhole)}>
          {isWhole ? `Show only the first ${FIRST_LINES}` : `Show all ${formatCount(lines.length)}`}
        </button>
      )}
    </div>
  );
}

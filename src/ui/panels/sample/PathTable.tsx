import { useState } from 'react';
import { clamp } from '../../../math/arrays';
import type { Explanation, Path } from '../../../relabel/explain';
import { ClassName } from '../../kit/ClassMark';
import { useBox } from '../../kit/canvas';
import { Term } from '../../kit/Term';
import type { AnyRule } from '../live-rule';
import { byRelevance, stepsOf, stoppingStep } from './steps';

/** In drawing units. The stylesheet gives the first column the same. */
const HEAD_WIDTH = 120;
const COLUMN_WIDTH = 68;

interface PathTableProps {
  explanation: Explanation;
  rule: AnyRule;
  classNames: readonly string[];
  name: string;
}

/** A sample's calculation toward as many classes as fit side by side. A button turns to the others. */
export function PathTable({ explanation, rule, classNames, name }: PathTableProps) {
  const [box, { width }] = useBox();
  const [page, setPage] = useState(0);
  const all = byRelevance(explanation);
  const hasLongNames = classNames.some(({ length }) => length > 7);
  const fitting = clamp(
    Math.floor((width - HEAD_WIDTH) / (hasLongNames ? 1.4 * COLUMN_WIDTH : COLUMN_WIDTH)),
    1,
    all.length,
  );
  const first = fitting * (page % Math.ceil(all.length / fitting));
  const paths = all.slice(first, first + fitting);
  const cell = (path: Path) => ({ 'data-decisive': path === explanation.decisive || undefined });
  return (
    <div ref={box} className="path-table">
      <table aria-label={`Path of ${name}`}>
        <thead>
          <tr>
            <th scope="col">toward class</th>
            {paths.map((path) => (
              <th key={path.target} scope="col" {...cell(path)}>
                <ClassName
                  label={path.target}
                  names={classNames}
                  most={Math.max(Math.floor((width - HEAD_WIDTH) / paths.length / 7) - 2, 4)}
                />
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {stepsOf(rule).map(({ key, symbol, term, meaning, format }) => (
            <tr key={key} data-step={key}>
              <th scope="row">
                <b>
                  <Term of={term}>{symbol}</Term>
                </b>{' '}
                {meaning}
              </th>
              {paths.map((path) => (
                <td key={path.target} title={String(path[key])} {...cell(path)}>
                  {stoppingStep(path, rule) === key ? <mark>{format(path[key])}</mark> : format(path[key])}
                </td>
              ))}
            </tr>
          ))}
          <tr data-step="won">
            <th scope="row">
              <b>wins</b> if ρ &gt; u
            </th>
            {paths.map((path) => (
              <td key={path.target} {...cell(path)}>
                {path.rate > path.draw ? <b>yes</b> : 'no'}
              </td>
            ))}
          </tr>
        </tbody>
      </table>
      <p className="explanation-key">
        <mark>Marked</mark>: the step that stopped a class.{' '}
        {fitting < all.length && (
          <>
            Of {all.length} classes, closest first: {first + 1} to {first + paths.length}.{' '}
            <button type="button" data-no-picture onClick={() => setPage(page + 1)}>
              Other classes
            </button>
          </>
        )}
      </p>
    </div>
  );
}

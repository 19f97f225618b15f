import { useMemo } from 'react';
import type { Confusion } from '../../../experiment/results/confusion';
import { nameClass } from '../../../text/class-names';
import { formatCount, plural } from '../../../text/format';
import { BlockKey, Legend } from '../../kit/Legend';
import { Panel } from '../../panels/Panel';
import { setView } from '../../state/actions';
import { usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { MatrixView } from './MatrixView';
import { largestCells, type Matrix } from './matrix';
import { confusionMatrix, countAt, differenceMatrix } from './predictions';

export interface NamedConfusion {
  /** Its `view.confusion` in links. */
  key: 'baseline' | 'fedrela';
  name: string;
  of: Confusion;
}

function useWorstCell(matrix: Matrix) {
  return useMemo(() => {
    const [cell] = largestCells(matrix, 1);
    return (
      cell && {
        ...cell,
        actual: nameClass(matrix.names, cell.row),
        taken: nameClass(matrix.names, cell.column),
      }
    );
  }, [matrix]);
}

/** Of the last model, until another is chosen. */
export function ConfusionPanel({ models }: { models: NamedConfusion[] }) {
  const population = usePopulation();
  const chosen = useStore(({ view }) => view.confusion);
  const { key, name, of } = models.find((model) => model.key === chosen) ?? models[models.length - 1];
  const matrix = useMemo(
    () => confusionMatrix(population, `Confusion: ${name}`, of, `--${key}`),
    [population, key, name, of],
  );
  const worst = useWorstCell(matrix);
  const note = worst
    ? `Its worst mistake: it takes ${worst.actual} for ${worst.taken} in ${formatCount(countAt(of, worst.row, worst.column))} of ${plural(of.totals[worst.row], 'test sample')}.`
    : 'It makes no mistake on the test samples.';
  const choice = (
    <select
      aria-label="Model shown"
      value={key}
      onChange={(event) => setView({ confusion: event.target.value })}
    >
      {models.map((model) => (
        <option key={model.key} value={model.key}>
          {model.name}
        </option>
      ))}
    </select>
  );
  return (
    <Panel name="confusion" title="Confusion" aside={choice} note={note}>
      <MatrixView matrix={matrix} />
      <Legend>
        <BlockKey colour={`var(--${key})`} opacity={0.5}>
          test samples, shaded by their share of the true class
        </BlockKey>
      </Legend>
    </Panel>
  );
}

export function DifferencePanel({
  name,
  title,
  before,
  after,
}: Record<'name' | 'title', string> & Record<'before' | 'after', Confusion>) {
  const population = usePopulation();
  const matrix = useMemo(
    () => differenceMatrix(population, title, before, after),
    [population, title, before, after],
  );
  const most = useWorstCell(matrix);
  const [from, to] = [before, after].map((of) => most && formatCount(countAt(of, most.row, most.column)));
  const note = most
    ? `The mistake that changes most: ${most.actual} taken for ${most.taken} goes from ${from} to ${to} of ${plural(before.totals[most.row], 'test sample')}.`
    : 'The two models make the same mistakes, in the same numbers.';
  return (
    <Panel name={name} title={title} note={note}>
      <MatrixView matrix={matrix} />
      <Legend>
        <li>In test samples:</li>
        <BlockKey colour="var(--gain)" opacity={0.5}>
          better
        </BlockKey>
        <BlockKey colour="var(--loss)" opacity={0.5}>
          worse
        </BlockKey>
      </Legend>
    </Panel>
  );
}

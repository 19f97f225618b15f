import { useMemo } from 'react';
import type { Confusion } from '../../../experiment/confusion';
import { capitalised, fixed, percent, shortened } from '../../../text/format';
import { BlockKey, Legend } from '../../kit/Legend';
import { Panel } from '../../panels/Panel';
import { useArmName } from '../../state/arm';
import { useIsOutdated } from '../../state/outdated';
import { useFrame, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { MatrixView } from './MatrixView';
import { largestCells, type Matrix } from './matrix';
import { confusionMatrix, differenceMatrix, type TestedArms } from './predictions';

interface Named {
  name: string;
  title: string;
}

function worstCell(matrix: Matrix) {
  const [cell] = largestCells(matrix, 1);
  const [actual, predicted] = cell
    ? [cell.row, cell.column].map((at) => shortened(matrix.names[at], 16))
    : [];
  return cell && { actual, predicted, value: cell.value };
}

export function ConfusionPanel({ name, title, of, colour }: Named & { of: Confusion; colour: string }) {
  const population = usePopulation();
  const matrix = useMemo(
    () => confusionMatrix(population, title, of, colour),
    [population, title, of, colour],
  );
  const worst = useMemo(() => worstCell(matrix), [matrix]);
  const note = worst
    ? `Its worst mistake: ${percent(worst.value)} of ${worst.actual} is taken for ${worst.predicted}.`
    : 'It makes no mistake on the test samples.';
  return (
    <Panel name={name} title={title} note={note}>
      <MatrixView matrix={matrix} />
      <Legend>
        <BlockKey colour={`var(${colour})`} opacity={0.5}>
          % of each true class's test samples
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
}: Named & Record<'before' | 'after', Confusion>) {
  const population = usePopulation();
  const matrix = useMemo(
    () => differenceMatrix(population, title, before, after),
    [population, title, before, after],
  );
  const most = useMemo(() => worstCell(matrix), [matrix]);
  const note = most
    ? `Most changed: ${most.actual} is taken for ${most.predicted} ${most.value > 0 ? 'more' : 'less'} often, by ${fixed(Math.abs(most.value), 1)} points.`
    : 'The two matrices are the same.';
  return (
    <Panel name={name} title={title} note={note}>
      <MatrixView matrix={matrix} />
      <Legend>
        <li>In points:</li>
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

export function ConfusionPanels({ arms: { result, failure, isPending } }: { arms: TestedArms }) {
  const forkRound = useFrame(({ experiment }) => experiment.relabel.round);
  const arm = useArmName();
  const isBusy = useStore((state) => state.busy);
  const isOutdated = useIsOutdated();
  const waiting =
    isBusy || (isPending && !isOutdated) ? 'Testing the models…' : 'These settings gave no model to test.';
  const hasThreshold = useFrame(({ experiment }) => experiment.relabel.rule !== 'no-z');
  return (
    <div className="inspect-row" aria-busy={isPending}>
      {!result && <p className="panel-note">{failure ? `Testing failed: ${failure}` : waiting}</p>}
      {result && (
        <ConfusionPanel
          name="baseline-confusion"
          title="Confusion: baseline"
          of={result.baseline.confusion}
          colour="--common"
        />
      )}
      {result?.fedrela ? (
        <>
          <ConfusionPanel
            name="fedrela-confusion"
            title={`Confusion: ${arm}${hasThreshold ? `, τ = ${result.tau}%` : ''}`}
            of={result.fedrela.confusion}
            colour="--accent"
          />
          <DifferencePanel
            name="confusion-difference"
            title={`${capitalised(arm)} minus baseline`}
            before={result.baseline.confusion}
            after={result.fedrela.confusion}
          />
        </>
      ) : (
        result && (
          <p className="panel-note">{`This is round ${result.round}. FedReLa forks at round ${forkRound}.`}</p>
        )
      )}
    </div>
  );
}

import { useMemo } from 'react';
import { formatCount } from '../../../text/format';
import { BlockKey, Legend } from '../../kit/Legend';
import { Panel } from '../../panels/Panel';
import { setView } from '../../state/actions';
import { usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import type { View } from '../../state/view';
import { MatrixView } from './MatrixView';
import {
  changeMatrix,
  confusionMatrix,
  countAt,
  MOVE_COLOURS,
  mistakeInWords,
  movesMatrix,
} from './matrices';
import { type Cell, isSameCell, largestCells, type Matrix } from './matrix';
import { REFERENCE_NAMES } from './references';
import { selectCell, useCell, useMoves } from './selection';
import type { Compared, Comparison } from './use-comparison';
import { kindInWords } from './words';

function Cells({ matrix }: { matrix: Matrix }) {
  const selected = useCell();
  const onPick = (cell: Cell) => selectCell(isSameCell(selected, cell) ? undefined : cell);
  return <MatrixView {...{ matrix, selected, onPick }} />;
}

function Moves() {
  const population = usePopulation();
  const moves = useMoves();
  const matrix = useMemo(() => movesMatrix(population, moves), [population, moves]);
  return (
    <>
      <Cells matrix={matrix} />
      <div className="matrix-foot">
        <Legend>
          <BlockKey colour={`var(${MOVE_COLOURS.toRare})`} opacity={0.5}>
            {kindInWords(population, 'toRare')}
          </BlockKey>
          <BlockKey colour={`var(${MOVE_COLOURS.toCommon})`} opacity={0.5}>
            to the others
          </BlockKey>
        </Legend>
        <p>A cell counts the training samples that move from one label to another.</p>
      </div>
    </>
  );
}

function Mistakes({ comparison, shown }: { comparison: Comparison; shown: 'change' | 'before' | 'after' }) {
  const population = usePopulation();
  const [before, after] = [comparison.before.confusion, comparison.after.confusion];
  const matrix = useMemo(
    () =>
      shown === 'change'
        ? changeMatrix(population, before, after)
        : confusionMatrix(population, { before, after }[shown]),
    [population, before, after, shown],
  );
  const [worst] = largestCells(matrix, 1);
  const [was, is] = [before, after].map((of) => worst && formatCount(countAt(of, worst.row, worst.column)));
  return (
    <>
      <Cells matrix={matrix} />
      <div className="matrix-foot">
        <select
          aria-label="What the cells count"
          value={shown}
          onChange={(event) => setView({ matrix: event.target.value as View['matrix'] })}
        >
          <option value="change">Change in test samples</option>
          <option value="after">Test samples: this run</option>
          <option value="before">Test samples: {REFERENCE_NAMES[comparison.reference].title}</option>
        </select>
        <Legend>
          {shown === 'change' && (
            <>
              <BlockKey colour="var(--gain)" opacity={0.5}>
                better
              </BlockKey>
              <BlockKey colour="var(--loss)" opacity={0.5}>
                worse
              </BlockKey>
            </>
          )}
        </Legend>
        {worst ? (
          <p data-no-picture>
            {shown === 'change' ? 'The mistake that grows most' : 'The commonest mistake'} is{' '}
            <button type="button" className="link" onClick={() => selectCell(worst)}>
              {mistakeInWords(population, worst.row, worst.column)}
            </button>
            {shown === 'change' && `, from ${was} to ${is}`}.
          </p>
        ) : (
          <p>{shown === 'change' ? 'No mistake grows.' : 'There is no mistake.'}</p>
        )}
      </div>
    </>
  );
}

/** Mistakes on the test set and moves in the training set, with one chosen cell between them. */
export function MatrixPanel({ comparison, isOld }: Compared) {
  const shown = useStore(({ view }) => view.matrix);
  const isMoves = shown === 'moves';
  const choice = (
    <fieldset className="segments" aria-label="Matrix shown" data-no-picture>
      <button type="button" aria-pressed={!isMoves} onClick={() => isMoves && setView({ matrix: 'change' })}>
        Mistakes
      </button>
      <button type="button" aria-pressed={isMoves} onClick={() => setView({ matrix: 'moves' })}>
        Moves
      </button>
    </fieldset>
  );
  return (
    <Panel
      name="matrix"
      title={isMoves ? 'Where the labels move' : 'What is taken for what'}
      aside={choice}
      shows="labels"
      isOld={isMoves ? undefined : isOld}
    >
      {isMoves ? <Moves /> : <Mistakes comparison={comparison} shown={shown} />}
    </Panel>
  );
}

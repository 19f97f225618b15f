import './samples.css';
import { type ReactNode, useMemo, useState } from 'react';
import { rareOrEmpty } from '../../../experiment/results/moves';
import { writeVeto } from '../../../relabel/veto';
import { inFigures } from '../../../text/claim';
import { capitalised, formatCount, plural } from '../../../text/format';

import { Panel } from '../../panels/Panel';
import { setView } from '../../state/actions';
import { usePopulation } from '../../state/selectors';
import { type Fates, fatesIn, type MoveSet, movesByKind, movesIn } from './behind';
import { ForbidButton } from './ForbidButton';
import { countAt, mistakeInWords } from './matrices';
import type { Cell } from './matrix';
import { MovedSamples, TestSamples } from './SampleLists';
import { FateKey, MoveKey, SamplePlane } from './SamplePlane';
import { selectCell, useCell, useMoves } from './selection';
import type { Compared, Comparison } from './use-comparison';
import { changeOn, classInWords, vetoInWords } from './words';

const FIRST_SETS = 2;
const MORE_SETS = 10;
const FATE_WORDS: Record<keyof Fates, string> = {
  broken: 'broken: right before, wrong now',
  fixed: 'fixed: wrong before, right now',
  wrong: 'wrong both times',
};

/** With no lines of samples, it is the key to their rings on the plane. */
function MoveGroup({ veto, moves, lines }: MoveSet & { lines: number }) {
  const population = usePopulation();
  const made = moves.filter(({ isForbidden }) => !isForbidden).length;
  const forbidden = moves.length - made;
  const words = vetoInWords(population, veto);
  const title = (
    <>
      {lines === 0 && <MoveKey label={veto.by === 'move' && made > 0 ? veto.to : undefined} />}
      <b>{moves.length === 0 ? 'No moves' : plural(moves.length, 'move')}</b> {words}
      {forbidden > 0 && <em>, {made === 0 ? '' : formatCount(forbidden)} forbidden</em>}
    </>
  );
  return (
    <MovedSamples {...{ title, moves, lines }} name={`Moves ${words}`}>
      <ForbidButton veto={veto} hasMoves={made > 0} />
    </MovedSamples>
  );
}

function Parts({ plane, children }: { plane: ReactNode; children: ReactNode }) {
  return (
    <div className="sample-parts">
      {plane}
      <div className="sample-groups">{children}</div>
    </div>
  );
}

function Lead({ cell: { row, column }, comparison }: { cell: Cell; comparison: Comparison }): ReactNode {
  const { before, after, pairs, frame } = comparison;
  const change = changeOn(pairs, [row]);
  if (!change) return `There is no test sample of ${classInWords(frame.population, row)}.`;
  const words = mistakeInWords(frame.population, row, column);
  const [was, is] = [before, after].map(({ confusion }) => formatCount(countAt(confusion, row, column)));
  const figures =
    row === column ? inFigures(change) : `from ${was} to ${is} of ${plural(pairs[row].rows, 'test sample')}`;
  return (
    <>
      <b>{words.replace(/^class /, capitalised)}</b>: {figures}.
    </>
  );
}

function BehindCell({ cell, comparison, isOld }: Compared & { cell: Cell }) {
  const { frame, before, after, plane } = comparison;
  const { population } = frame;
  const { labels } = population.dataset.test;
  const moves = useMoves();
  const fates = useMemo(
    () => fatesIn(cell, labels, before.predicted, after.predicted),
    [cell, labels, before, after],
  );
  const sets = useMemo(() => movesIn(cell, moves), [cell, moves]);
  const marked = useMemo(() => sets.flatMap((set) => set.moves), [sets]);
  const isClass = cell.row === cell.column;
  const [listed, setListed] = useState(FIRST_SETS);
  return (
    <>
      <p className="samples-lead" aria-busy={isOld}>
        <Lead cell={cell} comparison={comparison} />
      </p>
      <Parts plane={plane && <SamplePlane picture={plane} moves={marked} fates={fates} />}>
        <div aria-busy={isOld}>
          {(Object.keys(FATE_WORDS) as (keyof Fates)[]).map((fate) => {
            const words = FATE_WORDS[fate];
            const title = (
              <>
                {plane && <FateKey fate={fate} />}
                <b>{formatCount(fates[fate].length)}</b> {words}
              </>
            );
            const name = `Test samples ${words}`;
            return (
              <TestSamples
                key={fate}
                {...{ title, name, comparison }}
                rows={fates[fate]}
                lines={plane || fate === 'wrong' ? 0 : 1}
              />
            );
          })}
        </div>
        <div>
          {sets.slice(0, listed).map((set) => (
            <MoveGroup key={writeVeto(set.veto)} {...set} lines={plane ? 0 : 1} />
          ))}
          {sets.length === 0 && <p>No label moves from or to {classInWords(population, cell.row)}.</p>}
        </div>
        {isClass && (
          <p className="sample-links" data-no-picture>
            {sets.length > listed && (
              <button type="button" className="link" onClick={() => setListed(listed + MORE_SETS)}>
                {plural(sets.length - listed, 'more pair')} of classes
              </button>
            )}
            <button
              type="button"
              className="link"
              data-sizes="ranking"
              onClick={() => setView({ panel: 'ranking', class: cell.row })}
            >
              Ranking, or threshold?
            </button>
          </p>
        )}
      </Parts>
    </>
  );
}

function AllMoves({ comparison: { frame, plane, fileName } }: Compared) {
  const moves = useMoves();
  const sets = useMemo(() => movesByKind(moves, rareOrEmpty(frame.population)), [moves, frame.population]);
  return (
    <>
      <p className="samples-lead">Choose a class or a cell to see only the samples behind it.</p>
      <Parts plane={plane && <SamplePlane picture={plane} moves={moves} />}>
        <div>
          {sets.map((set) => (
            <MoveGroup key={writeVeto(set.veto)} {...set} lines={plane ? 0 : 2} />
          ))}
        </div>
        {!fileName && (
          <p className="inspect-caption">
            To forbid a kind of move, one must know which classes are rare in the whole federation. No client
            knows that.
          </p>
        )}
      </Parts>
    </>
  );
}

/** Its button goes, so the focus moves to the next one. */
function showAll(): void {
  document.querySelector<HTMLElement>('[data-sizes="samples"]')?.focus();
  selectCell(undefined);
}

export function SamplesPanel(compared: Compared) {
  const cell = useCell();
  const all = cell && (
    <button type="button" data-no-picture onClick={showAll}>
      Show all
    </button>
  );
  return (
    <Panel name="samples" title="The labels behind it" aside={all} shows="labels">
      {cell ? (
        <BehindCell key={`${cell.row} ${cell.column}`} cell={cell} {...compared} />
      ) : (
        <AllMoves {...compared} />
      )}
    </Panel>
  );
}

import './sample-list.css';
import { useMemo, useState } from 'react';
import { isTowardCommon } from '../../../experiment/results/client-summary';
import { fixed, formatCount, plural, shortened } from '../../../text/format';
import { ClassName } from '../../kit/ClassMark';
import { Thumbnail } from '../../kit/Thumbnail';
import { Panel } from '../../panels/Panel';
import { selectSample, setView } from '../../state/actions';
import { liveMoves, type RatedMove, readMove } from '../../state/moves';
import { selectedSample, shownClient, useFrame, usePopulation } from '../../state/selectors';
import { useStore } from '../../state/store';
import { FLAG } from './MovesPanels';
import { SelectedSample } from './SelectedSample';

const PAGE = 30;

/** The moves of the chosen cell, or else all. */
function useListed() {
  const all = useStore(liveMoves);
  const classes = usePopulation().trainCounts.length;
  const chosen = useStore(({ view }) => view.move);
  const cell = useMemo(() => readMove(chosen, classes), [chosen, classes]);
  const client = useStore((state) => (cell?.scope === 'client' ? shownClient(state) : undefined));
  const moves = useMemo(
    () =>
      cell
        ? all.filter(
            (move) =>
              move.from === cell.row && move.to === cell.column && move.client === (client ?? move.client),
          )
        : all,
    [all, cell, client],
  );
  return { moves, cell, client };
}

function Entry({ move, isSelected }: { move: RatedMove; isSelected: boolean }) {
  const { dataset, clientNames, trainCounts } = usePopulation();
  const { sample, client, from, to, rate } = move;
  const { classes, image, train } = dataset;
  const isFlagged = isTowardCommon(trainCounts, move);
  const words = `Sample no. ${sample}, client ${clientNames[client]}: ${classes[from]} to ${classes[to]}${isFlagged ? ', a more common class' : ''}, ρ ${fixed(rate, 2)}`;
  return (
    <button
      type="button"
      aria-label={words}
      title={words}
      aria-pressed={isSelected}
      onClick={() => selectSample(sample)}
    >
      {image ? <Thumbnail samples={train} shape={image} row={sample} /> : <b>no. {sample}</b>}
      <span>
        <ClassName label={from} names={classes} />
      </span>
      <span>
        →&nbsp;
        <ClassName label={to} names={classes} />
        {isFlagged && FLAG}
      </span>
      <span>ρ {fixed(rate, 2)}</span>
    </button>
  );
}

function Pages({ moves }: { moves: RatedMove[] }) {
  const selected = useStore(selectedSample);
  const isGallery = usePopulation().dataset.image !== undefined;
  const [wanted, setWanted] = useState(0);
  const start = Math.min(wanted, Math.max(Math.ceil(moves.length / PAGE) - 1, 0) * PAGE);
  const shown = moves.slice(start, start + PAGE);
  return (
    <>
      <ul className={isGallery ? 'sample-entries gallery' : 'sample-entries'} aria-label="Changed samples">
        {shown.map((move) => (
          <li key={move.sample}>
            <Entry move={move} isSelected={move.sample === selected} />
          </li>
        ))}
      </ul>
      <p className="sample-pages" data-one-page={moves.length <= PAGE || undefined}>
        <button type="button" disabled={start === 0} onClick={() => setWanted(start - PAGE)}>
          Previous
        </button>
        <button type="button" disabled={start + PAGE >= moves.length} onClick={() => setWanted(start + PAGE)}>
          Next
        </button>
        {formatCount(start + 1)} to {formatCount(start + shown.length)} of {formatCount(moves.length)}
      </p>
    </>
  );
}

export function SampleList() {
  const { dataset, clientNames } = usePopulation();
  const { moves, cell, client } = useListed();
  const isRandom = useFrame(({ experiment }) => experiment.relabel.rule === 'random');
  const title = cell ? (
    <>
      Samples from <ClassName label={cell.row} names={dataset.classes} /> to{' '}
      <ClassName label={cell.column} names={dataset.classes} />
      {client !== undefined && ` on client ${shortened(clientNames[client], 20)}`}
    </>
  ) : (
    'All changed samples'
  );
  const all = cell && (
    <button type="button" onClick={() => setView({ move: undefined })}>
      List all
    </button>
  );
  const note =
    moves.length === 0
      ? 'None at this τ.'
      : `${plural(moves.length, 'sample')}, the largest chance ρ first${isRandom ? ', though this control picks them by chance' : ''}. Click one to see why it changed.`;
  return (
    <Panel name="sample-list" title={title} aside={all} note={note}>
      <Pages key={`${cell?.row} ${cell?.column} ${client}`} moves={moves} />
    </Panel>
  );
}

/** Until a sample is chosen, it explains the first of the list. */
export function SamplePanel() {
  const { moves } = useListed();
  const sample = useStore(selectedSample) ?? moves[0]?.sample;
  return (
    <Panel name="sample" title="Why this label?">
      {sample === undefined ? (
        <p className="panel-note">Click a sample here, or a point on the Lab page.</p>
      ) : (
        <SelectedSample sample={sample} />
      )}
    </Panel>
  );
}

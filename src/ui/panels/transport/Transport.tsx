import './transport.css';
import { IconButton } from '../../kit/IconButton';
import { Term } from '../../kit/Term';
import { roundOnView } from '../../state/freshness';
import { scrubTo, step, togglePlay } from '../../state/playback';
import { useFrame } from '../../state/selectors';
import { useStore } from '../../state/store';
import { SizeButton } from '../Panel';
import { useRoundSeries } from '../tracks/series';
import { Track, TrackLines, TrackMark } from '../tracks/Track';

function Chart({ rounds }: { rounds: number }) {
  const forkRound = useFrame(({ experiment }) => experiment.relabel.round);
  return (
    <>
      <TrackLines series={useRoundSeries()} end={rounds} />
      <TrackMark at={forkRound / rounds}>re-label</TrackMark>
    </>
  );
}

/** Play, and a slider whose track is the chart of accuracy by round. `plain` leaves out the way to its large form. */
export function Transport({ plain }: { plain?: boolean }) {
  const playing = useStore((state) => state.playing);
  const round = useStore(roundOnView);
  const rounds = useFrame(({ experiment }) => experiment.training.rounds);
  const isChartLarge = useStore(({ view }) => view.panel === 'by-round');
  return (
    <div className="transport">
      <IconButton icon="reset" label="Reset to round 0" onClick={() => scrubTo(0)} />
      <IconButton
        className="icon-button play"
        icon={playing ? 'pause' : 'play'}
        label={playing ? 'Pause' : 'Play'}
        onClick={togglePlay}
      />
      <IconButton icon="step" label="Step one round" onClick={() => step(1)} />
      <span className="round-count numbers">
        <Term of="round">Round</Term> <b>{round}</b> of {rounds}
      </span>
      <Track
        aria-label="Round"
        max={rounds}
        value={round}
        onChange={(event) => scrubTo(event.target.valueAsNumber)}
      >
        <Chart rounds={rounds} />
      </Track>
      {!plain && !isChartLarge && <SizeButton name="by-round" label="Enlarge the chart by round" />}
    </div>
  );
}

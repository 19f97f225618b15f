import './transport.css';
import type { CSSProperties } from 'react';
import { IconButton } from '../../kit/IconButton';
import { roundOnView, scrubTo, step, togglePlay } from '../../state/playback';
import { useFrame } from '../../state/selectors';
import { useStore } from '../../state/store';

export function Transport() {
  const playing = useStore((state) => state.playing);
  const round = useStore(roundOnView);
  const rounds = useFrame(({ experiment }) => experiment.training.rounds);
  const forkRound = useFrame(({ experiment }) => experiment.relabel.round);
  return (
    <div className="transport">
      <IconButton icon="reset" label="Reset to round 0" onClick={() => scrubTo(0)} />
      <IconButton icon={playing ? 'pause' : 'play'} label={playing ? 'Pause' : 'Play'} onClick={togglePlay} />
      <IconButton icon="step" label="Step one round" onClick={() => step(1)} />
      <span className="round-count">
        Round <b>{round}</b> of {rounds}
      </span>
      <div
        className={forkRound > rounds / 2 ? 'timeline late' : 'timeline'}
        style={{ '--filled': round / rounds, '--fork': forkRound / rounds } as CSSProperties}
      >
        <span className="fork-mark">re-label</span>
        <input
          type="range"
          className="slider"
          aria-label="Round"
          min={0}
          max={rounds}
          value={round}
          onChange={(event) => scrubTo(event.target.valueAsNumber)}
        />
      </div>
    </div>
  );
}

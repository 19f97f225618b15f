import '../features/device/engine-status.css';
import { useLayoutEffect, useRef, useState } from 'react';
import { capitalised, plural } from '../../text/format';
import { EngineSwitch } from '../features/device/EngineSwitch';
import { placeBeside } from '../kit/place';
import { useStore } from '../state/store';

const ENGINES = {
  simd: { title: 'SIMD', device: 'CPU' },
  webgpu: { title: 'WebGPU', device: 'GPU' },
};

/** Says where the clients train. It opens to the reason, and to a switch. */
export function EngineStatus() {
  const { name, workers, why } = useStore((state) => state.engine);
  const isByChoice = useStore(({ experiment }) => experiment.engine === name);
  const [isOpen, setIsOpen] = useState(false);
  const chip = useRef<HTMLButtonElement>(null);
  const card = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (isOpen && card.current && chip.current) placeBeside(card.current, chip.current);
  });
  const { title, device } = ENGINES[name];
  return (
    <div className="engine">
      <button ref={chip} type="button" popoverTarget="engine-card">
        Runs here, on the {device} <span aria-hidden="true">▾</span>
      </button>
      <span className="visually-hidden" role="status" aria-label="Engine">
        {title} · {plural(workers, 'worker')} {why}
      </span>
      <div
        ref={card}
        id="engine-card"
        className="floating"
        popover="auto"
        onToggle={({ newState }) => setIsOpen(newState === 'open')}
      >
        {isOpen && (
          <>
            <p>
              The clients train in this tab, on your {device}, with the {title} engine and{' '}
              {plural(workers, 'worker')}. {isByChoice ? 'You chose that.' : `${capitalised(why)}.`}
            </p>
            <EngineSwitch />
          </>
        )}
      </div>
    </div>
  );
}

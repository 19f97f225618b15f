import { plural } from '../../text/format';
import { useStore } from '../state/store';

/** The reason is for those who ask: it shows under the pointer, to a screen reader, and in the ⋯ menu. */
export function EngineStatus() {
  const { name, workers, why } = useStore((state) => state.engine);
  return (
    <div className="engine" role="status" aria-label="Engine" title={why}>
      Trains in this tab: {name === 'simd' ? 'SIMD' : 'WebGPU'} · {plural(workers, 'worker')}{' '}
      <span className="visually-hidden">{why}</span>
    </div>
  );
}

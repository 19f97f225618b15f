import { useEffect, useState } from 'react';
import { type Adapter, probeAdapter } from '../../../engines/adapter';
import { chooseOrSay } from '../../state/actions';
import { useStore } from '../../state/store';

const GPU_HINTS: Record<Adapter['kind'], string> = {
  hardware: 'It pays most on large networks. Its numbers differ a little from one GPU to another.',
  software: 'This browser only imitates a GPU, which is very slow.',
  'no-adapter': 'This browser finds no GPU.',
  'no-webgpu': 'This browser has no WebGPU.',
};

export function EngineSwitch() {
  const chosen = useStore(({ experiment }) => experiment.engine);
  const [adapter, setAdapter] = useState<Adapter['kind']>('hardware');
  useEffect(() => void probeAdapter().then(({ kind }) => setAdapter(kind)), []);
  const options = [
    ['auto', 'Automatic', 'It takes the GPU only if a short trial shows that to be clearly faster.'],
    ['simd', 'The CPU', 'It gives the same numbers on every machine.'],
    ['webgpu', 'The GPU', GPU_HINTS[adapter]],
  ];
  return (
    <fieldset className="changes-setup">
      <legend>Where should they train?</legend>
      {options.map(([value, title, hint]) => (
        <label key={value}>
          <input
            type="radio"
            name="engine"
            checked={value === chosen}
            disabled={value === 'webgpu' && adapter.startsWith('no-')}
            onChange={() => chooseOrSay('engine', value)}
          />
          <b>{title}</b> <span>{hint}</span>
        </label>
      ))}
    </fieldset>
  );
}

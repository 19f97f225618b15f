import './controls.css';
import type { CaseName } from '../../../relabel/theory/cases';
import { LARGEST_RHO, type World } from '../../../relabel/theory/lemmas';
import { fixed } from '../../../text/format';
import { setView } from '../../state/actions';
import { useStore } from '../../state/store';
import { Dial } from './Dial';
import { openCase, untouchedCase } from './world';

const CASE_TITLES: Record<CaseName, string> = {
  typical: 'Typical',
  'example-1': 'Example 1',
  'remark-1': 'Remark 1',
};

export function RhoDial({ world: { rho, shape } }: { world: World }) {
  return (
    <Dial
      label="ρ"
      name="Re-labelling chance ρ"
      value={rho}
      text={fixed(rho, 2)}
      range={[0, LARGEST_RHO[shape]]}
      notches={Math.round(100 * LARGEST_RHO[shape])}
      digits={2}
      onChange={(value) => setView({ rho: value })}
    />
  );
}

export function Controls({ world }: { world: World }) {
  const current = useStore(untouchedCase);
  return (
    <div className="theory-controls">
      <RhoDial world={world} />
      <select
        aria-label="Shape of ρ"
        value={world.shape}
        onChange={({ target }) => setView({ shape: target.value })}
      >
        <option value="constant">for every sample</option>
        <option value="posterior">× its posterior</option>
      </select>
      <fieldset aria-label="Presets">
        {(Object.keys(CASE_TITLES) as CaseName[]).map((name) => (
          <button key={name} type="button" aria-pressed={name === current} onClick={() => openCase(name)}>
            {CASE_TITLES[name]}
          </button>
        ))}
      </fieldset>
    </div>
  );
}

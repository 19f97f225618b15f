import './presets.css';
import { paperPresets } from '../../../experiment/reproduction/presets';
import type { Choices } from '../../../experiment/settings/experiment';
import { withDefaults } from '../../../experiment/settings/schema';
import { openExperiment } from '../../state/actions';
import { hasClientColumn } from '../../state/selectors';
import { useStore } from '../../state/store';

export default function Presets() {
  const choices = useStore((state) => state.choices);
  const classes = useStore(({ frame }) => frame?.population.trainCounts.length ?? 10);
  const algorithm = useStore(({ experiment }) => experiment.algorithm.name);
  const isDealt = useStore(hasClientColumn);
  const values = withDefaults(choices);
  const isOn = (preset: Choices) =>
    Object.entries(preset).every(([path, value]) => String(values[path]) === String(value));
  return (
    <fieldset className="presets">
      <legend>The paper's settings</legend>
      {Object.entries(paperPresets(classes, algorithm)).map(([name, presets]) => (
        <select
          key={name}
          aria-label={`${name} preset`}
          disabled={isDealt && name !== 'Imbalance'}
          value={presets.findIndex((preset) => isOn(preset.choices))}
          onChange={(event) => openExperiment({ ...choices, ...presets[Number(event.target.value)].choices })}
        >
          <option value={-1} disabled>
            {name}: your own
          </option>
          {presets.map(({ title }, at) => (
            <option key={title} value={at}>
              {title}
            </option>
          ))}
        </select>
      ))}
    </fieldset>
  );
}

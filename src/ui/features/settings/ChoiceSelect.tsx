import type { ChoiceParameter } from '../../../algorithms/algorithm';
import { settingsFor } from '../../../experiment/settings/table';
import { chooseOrSay } from '../../state/actions';
import { useStore } from '../../state/store';

/** These are entered by opening a file, not by choosing them from a list. */
const OPENED_NOT_CHOSEN = ['images', 'table'];

/** Read from the experiment, since resolving the choices again at every change of state slows a drag. */
function valueAt(experiment: object, path: string): unknown {
  return path.split('.').reduce<unknown>((part, key) => (part as Record<string, unknown>)[key], experiment);
}

export function ChoiceSelect({
  path,
  ...labelling
}: {
  path: string;
  id?: string;
  title?: string;
  'aria-describedby'?: string;
}) {
  const value = useStore(({ experiment }) => String(valueAt(experiment, path)));
  const fileName = useStore(({ experiment }) => experiment.data.file);
  const algorithm = useStore(({ experiment }) => experiment.algorithm.name);
  const setting = settingsFor(algorithm).get(path) as ChoiceParameter | undefined;
  if (!setting) return null;
  const isFile = (option: string) => path === 'data.source' && OPENED_NOT_CHOSEN.includes(option);
  return (
    <select
      {...labelling}
      aria-label={setting.label}
      value={value}
      onChange={(event) => chooseOrSay(path, event.target.value)}
    >
      {Object.entries(setting.options)
        .filter(([option]) => option === value || !isFile(option))
        .map(([option, title]) => (
          <option key={option} value={option}>
            {(isFile(option) && fileName) || title}
          </option>
        ))}
    </select>
  );
}

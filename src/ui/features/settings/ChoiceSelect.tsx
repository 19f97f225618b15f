import type { ChoiceParameter } from '../../../algorithms/algorithm';
import { settingsBeside, withDefaults } from '../../../experiment/settings/schema';
import { chooseOrSay } from '../../state/actions';
import { useStore } from '../../state/store';

/** These are entered by opening a file, not by choosing them from a list. */
const OPENED_NOT_CHOSEN = ['images', 'table'];

export function ChoiceSelect({
  path,
  ...labelling
}: {
  path: string;
  id?: string;
  title?: string;
  'aria-describedby'?: string;
}) {
  const value = useStore(({ choices }) => String(withDefaults(choices)[path]));
  const fileName = useStore(({ experiment }) => experiment.data.file);
  const setting = useStore(({ choices }) => settingsBeside(choices).get(path)) as ChoiceParameter | undefined;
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

import './settings.css';
import { useEffect, useRef, useState } from 'react';
import { ALGORITHMS } from '../../../algorithms/registry';
import { PLAN_PATHS } from '../../../experiment/settings/data-table';
import { settingsBeside, withDefaults } from '../../../experiment/settings/schema';
import { IconButton } from '../../kit/IconButton';
import { showSettings } from '../../state/actions';
import { hasClientColumn } from '../../state/selectors';
import { useStore } from '../../state/store';
import { DeviceBenchmark } from '../device/DeviceBenchmark';
import Presets from '../presets/Presets';
import { Field } from './Field';

/** By the first part of a setting's path. Any other goes under Run. */
const GROUP_OF: Record<string, string> = {
  data: 'Data',
  imbalance: 'Imbalance',
  clients: 'Clients',
  relabel: 'Re-labelling',
  remedy: 'Re-labelling',
  algorithm: 'Algorithm',
  model: 'Model',
  training: 'Training',
};
const PRESETS = 'As in the paper';
const DEVICE = 'This device';
const GROUPS = [...new Set(Object.values(GROUP_OF)), 'Run', PRESETS, DEVICE];

const groupOf = (path: string) => GROUP_OF[path.split('.')[0]] ?? 'Run';

/** Opening a file sets these, or painting does. */
const NOT_TYPED = ['data.file', 'data.hash', 'data.points', ...PLAN_PATHS];

const OF_THE_PARTITION = ['clients.count', 'clients.alpha', 'clients.split'];

const close = () => showSettings(false);

/** It opens again where it was left. */
let lastGroup = GROUPS[0];

/** One group at a time, in a tray below the page: the results stay in sight, and follow each change. */
export default function SettingsTray() {
  const choices = useStore((state) => state.choices);
  const experiment = useStore((state) => state.experiment);
  const isDealt = useStore(hasClientColumn);
  const [group, setGroup] = useState(lastGroup);
  const tray = useRef<HTMLElement>(null);
  useEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    tray.current?.focus();
    return () => opener?.focus();
  }, []);

  const values = withDefaults(choices);
  const settings = [...settingsBeside(choices)].filter(
    ([path, setting]) =>
      !NOT_TYPED.includes(path) &&
      !(isDealt && OF_THE_PARTITION.includes(path)) &&
      (setting.appliesTo?.(experiment) ?? true),
  );
  const isChanged = (path: string) => path in choices && path !== 'data.source';
  return (
    <aside
      ref={tray}
      className="settings"
      aria-label="Settings"
      tabIndex={-1}
      onKeyDown={(event) => event.key === 'Escape' && close()}
    >
      <div className="settings-head">
        <h2>Settings</h2>
        <nav aria-label="Groups of settings">
          {GROUPS.map((title) => (
            <button
              key={title}
              type="button"
              aria-current={title === group || undefined}
              data-changed={
                settings.some(([path]) => groupOf(path) === title && isChanged(path)) || undefined
              }
              onClick={() => {
                lastGroup = title;
                setGroup(title);
              }}
            >
              {title}
            </button>
          ))}
        </nav>
        <IconButton icon="close" label="Close settings" onClick={close} />
      </div>
      <div key={group} className="settings-body">
        {settings
          .filter(([path]) => groupOf(path) === group)
          .map(([path, setting]) => (
            <Field
              key={path}
              path={path}
              setting={setting}
              value={values[path]}
              isChanged={isChanged(path)}
            />
          ))}
        {group === 'Clients' && isDealt && (
          <p className="settings-aside">Your files say who holds each row.</p>
        )}
        {group === 'Algorithm' && (
          <p className="settings-aside">{ALGORITHMS[experiment.algorithm.name].summary}</p>
        )}
        {group === PRESETS && <Presets />}
        {group === DEVICE && <DeviceBenchmark />}
      </div>
    </aside>
  );
}

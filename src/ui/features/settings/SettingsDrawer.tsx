import './settings.css';
import { useEffect, useRef } from 'react';
import { ALGORITHMS } from '../../../algorithms/registry';
import { settingsBeside, withDefaults } from '../../../experiment/settings/schema';
import { IconButton } from '../../kit/IconButton';
import { Slot } from '../../panels/Slot';
import { hasClientColumn } from '../../state/selectors';
import { setState, useStore } from '../../state/store';
import { Field } from './Field';

const SECTIONS: Record<string, string[]> = {
  Data: ['data', 'imbalance'],
  Clients: ['clients'],
  'Re-labelling': ['relabel'],
  Algorithm: ['algorithm'],
  Model: ['model'],
  Training: ['training'],
  Run: ['seed', 'engine'],
};

/** Opening a file sets these, or painting does. */
const NOT_TYPED = ['data.file', 'data.hash', 'data.points'];

const OF_THE_PARTITION = ['clients.count', 'clients.alpha'];

const close = () => setState({ settingsOpen: false });

/** Not modal: the results stay in sight, and follow each change. */
export default function SettingsDrawer() {
  const choices = useStore((state) => state.choices);
  const experiment = useStore((state) => state.experiment);
  const isDealt = useStore(hasClientColumn);
  const drawer = useRef<HTMLElement>(null);
  useEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    drawer.current?.focus();
    return () => opener?.focus();
  }, []);

  const values = withDefaults(choices);
  const shown = [...settingsBeside(choices)].filter(
    ([path, setting]) =>
      !NOT_TYPED.includes(path) &&
      !(isDealt && OF_THE_PARTITION.includes(path)) &&
      (setting.appliesTo?.(experiment) ?? true),
  );
  return (
    <aside
      ref={drawer}
      className="settings"
      aria-label="Settings"
      tabIndex={-1}
      onKeyDown={(event) => event.key === 'Escape' && close()}
    >
      <div className="settings-head">
        <h2>Settings</h2>
        <IconButton icon="close" label="Close settings" onClick={close} />
      </div>
      <Slot name="settingsTop" />
      {Object.entries(SECTIONS).map(([title, prefixes]) => (
        <fieldset key={title}>
          <legend>{title}</legend>
          {shown
            .filter(([path]) => prefixes.includes(path.split('.')[0]))
            .map(([path, setting]) => (
              <Field
                key={path}
                path={path}
                setting={setting}
                value={values[path]}
                isChanged={path in choices && path !== 'data.source'}
              />
            ))}
          {title === 'Clients' && isDealt && (
            <p className="settings-aside">Your table's client column says who holds each row.</p>
          )}
          {title === 'Algorithm' && (
            <p className="settings-aside">{ALGORITHMS[experiment.algorithm.name].summary}</p>
          )}
        </fieldset>
      ))}
      <Slot name="settingsEnd" />
    </aside>
  );
}

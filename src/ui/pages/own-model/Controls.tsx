import { settingsBeside } from '../../../experiment/settings/schema';
import type { Setting } from '../../../experiment/settings/setting';
import { REALLOCATOR } from '../../../flower/reallocator-file';
import { plural, shortened } from '../../../text/format';
import { review } from '../../features/files/open-files';
import { showOpenDialog } from '../../features/files/opening';
import { ChoiceSelect } from '../../features/settings/ChoiceSelect';
import { Field } from '../../features/settings/Field';
import { download } from '../../kit/download';
import { setView } from '../../state/actions';
import { useStore } from '../../state/store';
import type { Outputs } from './use-outputs';

const SEED = settingsBeside({}).get('seed') as Setting;

export function Controls({ outputs: { file, clients }, client }: { outputs: Outputs; client: number }) {
  const seed = useStore(({ experiment }) => experiment.seed);
  return (
    <div className="own-controls">
      <h2>
        <bdi>{file.name}</bdi> <small>{file.summary}</small>
      </h2>
      {clients.length > 1 && (
        <label>
          Client
          <select
            value={client}
            onChange={(event) => setView({ ownClient: Number(event.target.value), ownRow: undefined })}
          >
            {clients.map(({ name, rows }, at) => (
              <option key={name} value={at}>
                {shortened(name, 30)} ({plural(rows.length, 'row')})
              </option>
            ))}
          </select>
        </label>
      )}
      <label htmlFor="own-variant">
        Variant
        <ChoiceSelect path="relabel.variant" id="own-variant" />
      </label>
      <Field path="seed" setting={SEED} value={seed} isChanged={false} />
      <button type="button" aria-haspopup="dialog" onClick={() => review(file, 'posteriors')}>
        Data plan…
      </button>
      <button type="button" aria-haspopup="dialog" onClick={showOpenDialog}>
        Open…
      </button>
      <button
        type="button"
        title="This re-allocator as one Python file, for your own clients"
        onClick={() => download(REALLOCATOR.name, REALLOCATOR.text)}
      >
        Save fedrela.py
      </button>
    </div>
  );
}

import { proxy } from 'comlink';
import { InputError } from '../../../data/input-error';
import type { Posteriors } from '../../../data/posteriors/posteriors';
import type { ScoredClient } from '../../../experiment/own-model/relabel-outputs';
import { planSettings } from '../../../experiment/settings/data-table';
import { choicesOf, type FileReference, type OwnFile } from '../../state/files/own-file';
import { readerOf } from '../../state/files/reader';
import { findFile, useFileChanges } from '../../state/files/remembered';
import { useStore } from '../../state/store';
import { useJob } from '../../state/use-job';

export interface Outputs extends Pick<Posteriors, 'classes' | 'spellings' | 'files' | 'notices'> {
  file: OwnFile;
  clients: ScoredClient[];
}

/** Reads and scores the file that the link names, in a worker. While another variant is scored, the last outputs stay. */
export function useOutputs({ file: name, hash }: FileReference) {
  const variant = useStore(({ experiment }) => experiment.relabel.variant);
  // A file that was missing may have arrived, or have another plan.
  const changes = useFileChanges();
  return useJob<Outputs>({
    key: JSON.stringify(['outputs', name, hash, variant, changes]),
    series: JSON.stringify(['outputs', name, hash]),
    async run({ signal, report }) {
      const file = await findFile({ file: name, hash });
      if (!file)
        throw new InputError(`This link needs the file “${name || hash}”, which this browser does not have.`);
      const settings = planSettings(choicesOf(file));
      const scored = await readerOf(file.hash).ask(
        (api) => api.ownModel(file, settings, variant, proxy(report)),
        signal,
      );
      return { file, ...scored };
    },
  });
}

import { proxy } from 'comlink';
import { useEffect, useState } from 'react';
import { messageOf } from '../../../data/input-error';
import type { ScoredClient } from '../../../experiment/own-model/relabel-outputs';
import { resolve } from '../../../experiment/settings/schema';
import type { FileReference, OwnFile } from '../../state/files/own-file';
import { withReader } from '../../state/files/reader';
import { findFile, useFileChanges } from '../../state/files/remembered';
import { type Progress, useStore } from '../../state/store';

export interface Outputs {
  file: OwnFile;
  classes: string[];
  clients: ScoredClient[];
  notices: string[];
}

interface Loading {
  /** While another variant or file is read, the last outputs stay. */
  outputs?: Outputs;
  progress?: Progress;
  problem?: string;
}

/** Reads and scores the file that the link names, in a worker. */
export function useOutputs({ file: name, hash }: FileReference): Loading {
  const variant = useStore(({ experiment }) => experiment.relabel.variant);
  const changes = useFileChanges();
  const [loading, setLoading] = useState<Loading>({ progress: { doing: 'Opening', share: 0 } });

  // biome-ignore lint/correctness/useExhaustiveDependencies: a file that was missing may have arrived
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const report = (progress: Progress) => signal.aborted || setLoading((now) => ({ ...now, progress }));
    const finish = (result: Loading) => {
      if (!signal.aborted) setLoading(result);
      controller.abort();
    };
    const load = async (): Promise<Loading> => {
      const file = await findFile({ file: name, hash });
      if (!file)
        return { problem: `This link needs the file “${name || hash}”, which this browser does not have.` };
      const { data } = resolve(file.choices);
      const scored = await withReader(
        (reader) => reader.ownModel(file, data, variant, proxy(report)),
        signal,
      );
      return { outputs: { file, ...scored } };
    };
    setLoading(({ outputs }) => ({ outputs, progress: { doing: 'Opening', share: 0 } }));
    load().then(finish, (error: unknown) => finish({ problem: messageOf(error) }));
    return () => controller.abort();
  }, [name, hash, variant, changes]);
  return loading;
}

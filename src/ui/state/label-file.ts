/** A file of new labels that was made elsewhere. Inspect trains a branch on it. It is in no link, and is not stored. */
import { create } from 'zustand';
import { InputError, messageOf } from '../../data/input-error';
import type { Experiment } from '../../experiment/settings/experiment';
import type { Treatment } from '../../federation/treatment';
import { bytes } from '../../text/format';
import { dismiss, notify, setView } from './actions';
import { getState, useStore } from './store';

/** Room for a million rows. It is read on the page's own thread. */
const LARGEST_FILE = 30e6;
const TOPIC = 'label file';

export interface FileArm {
  name: string;
  /** Differs each time that a file is opened. */
  key: number;
  treatment: Treatment;
}

/** What decides which samples there are, and their numbers. */
function samplesKey({ data, seed, imbalance, clients }: Experiment): string {
  return JSON.stringify([data, seed, imbalance, clients.off.length > 0 && clients]);
}

const useOpened = create<{ arm?: FileArm; samples?: string; opened: number }>(() => ({ opened: 0 }));

/** It counts only while the samples are those that it was read against. */
export function useFileArm(): FileArm | undefined {
  const { arm, samples } = useOpened();
  return useStore(({ frame }) =>
    arm && frame && samplesKey(frame.experiment) === samples ? arm : undefined,
  );
}

/** A file that is refused changes nothing. */
export async function openLabelFile(file: File): Promise<void> {
  const { name, size } = file;
  const { frame } = getState();
  try {
    if (!frame) throw new InputError(`Open the data that ${name} was made for, and then the file.`);
    if (size > LARGEST_FILE)
      throw new InputError(
        `${name} has ${bytes(size)}. A file of new labels may have ${bytes(LARGEST_FILE)}.`,
      );
    const { readNewLabels } = await import('../../experiment/label-files/read');
    const content = { name, bytes: new Uint8Array(await file.arrayBuffer()) };
    const { treatment, notices } = await readNewLabels(content, frame.population);
    useOpened.setState(({ opened }) => ({
      arm: { name, key: opened, treatment },
      samples: samplesKey(frame.experiment),
      opened: opened + 1,
    }));
    setView({ page: 'inspect', against: undefined, sample: undefined, round: undefined });
    if (notices.length > 0) notify({ topic: TOPIC, text: notices.join(' '), isAboutSettings: true });
    else dismiss(TOPIC);
  } catch (error) {
    notify({ topic: TOPIC, text: messageOf(error), isAboutSettings: true });
  }
}

export function closeLabelFile(): void {
  useOpened.setState({ arm: undefined });
  dismiss(TOPIC);
}

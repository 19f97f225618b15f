/** Serves the lab the user's own images and tables, from memory or from storage. */
import { proxy } from 'comlink';
import type { Dataset } from '../../../data/dataset';
import { NEWEST_READING } from '../../../data/guesses';
import { InputError } from '../../../data/input-error';
import { isAboutNewest } from '../../../data/plan';
import type { DataSettings, Experiment } from '../../../experiment/settings/experiment';
import { chooseOrSay, notify } from '../actions';
import type { Progress } from '../store';
import { readerOf } from './reader';
import { findFile } from './remembered';

/** Opening an image set reads it to check it, and the lab asks for it a moment later. */
let latestImages: { key: string; dataset: Dataset } | undefined;

const keyOf = (hash: string, data: DataSettings) => JSON.stringify({ ...data, hash, file: '' });

export function keepImages(hash: string, data: DataSettings, dataset: Dataset): void {
  latestImages = { key: keyOf(hash, data), dataset };
}

export function describeNeed({ source, file }: DataSettings): string {
  const what = source === 'table' ? 'table' : 'image set';
  return file
    ? `These settings need the ${what} “${file}”, which this browser does not have.`
    : `These settings need your own ${what}, and name none.`;
}

export async function loadOwnData(
  { data, seed }: Experiment,
  report: (progress: Progress) => void,
  signal?: AbortSignal,
): Promise<Dataset> {
  const file = await findFile(data);
  if (!file) {
    throw new InputError(
      `${describeNeed(data)} Drop it on the page, or choose it under “Open…”. The other settings are kept.`,
    );
  }
  if (data.source === 'images' && latestImages?.key === keyOf(file.hash, data)) return latestImages.dataset;
  const dataset = await readerOf(file.hash).ask(
    (api) => api.dataset(file, data, data.source, seed, proxy(report)),
    signal,
  );
  if (data.source === 'images') keepImages(file.hash, data, dataset);
  const older = dataset.plan?.questions.find(isAboutNewest);
  if (older) {
    const run = () => chooseOrSay('data.reading', NEWEST_READING);
    notify({
      topic: 'reading',
      text: older.text,
      action: { label: older.answers[0].title, run },
      isAboutSettings: true,
    });
  }
  return dataset;
}

import type { Dataset } from '../../data/dataset';
import { InputError } from '../../data/input-error';
import type { LoadDataset } from '../../experiment/lab';
import { setState } from '../state/store';
import { withWorker } from '../workers/with-worker';
import type { Reader } from './reader.worker';

export const loadDataset: LoadDataset = async ({ data }, signal) => {
  if (data.source !== 'fashion-mnist') throw new InputError(`This link needs the file ${data.file}.`);
  setState({ progress: { doing: 'Loading Fashion-MNIST', share: 0 } });
  const worker = new Worker(new URL('./reader.worker.ts', import.meta.url), { type: 'module' });
  const folder = new URL('fashion-mnist/', document.baseURI).href;
  return withWorker<Reader, Dataset>(worker, (reader) => reader.bundled(folder), signal);
};

import { proxy } from 'comlink';
import type { Dataset } from '../../../data/dataset';
import type { LoadDataset } from '../../../experiment/training/lab';
import { withWorker } from '../../kit/with-worker';
import type { Progress } from '../store';
import { runner } from '../use-job';
import type { Downloader } from './download.worker';

/** After a failure, the browser's cache may hold the damaged copy. */
let cache: RequestCache = 'default';

async function downloadBundled(report: (progress: Progress) => void, signal?: AbortSignal) {
  const onProgress = (share: number) => report({ doing: 'Loading Fashion-MNIST', share });
  onProgress(0);
  const worker = new Worker(new URL('./download.worker.ts', import.meta.url), { type: 'module' });
  const folder = new URL('fashion-mnist/', document.baseURI).href;
  try {
    return await withWorker<Downloader, Dataset>(
      worker,
      (downloader) => downloader.bundled(folder, cache, proxy(onProgress)),
      signal,
    );
  } catch (error) {
    if (!signal?.aborted) cache = 'reload';
    throw error;
  }
}

export const loadDataset: LoadDataset = async (experiment, signal) => {
  // Reports travel on a channel of their own, so one can arrive after the result.
  let isOver = false;
  const report = (progress?: Progress) => isOver || runner.report(signal, progress);
  try {
    if (experiment.data.source === 'fashion-mnist') return await downloadBundled(report, signal);
    const { loadOwnData } = await import('./own-data');
    return await loadOwnData(experiment, report, signal);
  } finally {
    report(undefined);
    isOver = true;
  }
};

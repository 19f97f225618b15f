import { Lab, type LabOptions } from '../../../experiment/training/lab';
import { type SpawnWorker, WorkerPool } from '../../../federation/pool';
import { notify } from '../actions';
import { loadDataset } from '../files/load-dataset';
import { workerCount } from './worker-count';

const spawn: SpawnWorker = (onDeath) => {
  const worker = new Worker(new URL('./clients.worker.ts', import.meta.url), {
    type: 'module',
    name: 'clients',
  });
  worker.addEventListener('error', (event) => {
    event.preventDefault();
    onDeath(event.message || 'its script could not be loaded');
  });
  return { endpoint: worker, terminate: () => worker.terminate() };
};

/** A lab on a pool of its own. Close `lab.pool` when done with it. */
export function createBrowserLab(options?: LabOptions): Lab {
  const onReplaced = (cause: string) =>
    notify({
      topic: 'worker',
      text: `A worker failed (${cause}) and was replaced. Its work was done again, so the results are not affected.`,
    });
  return new Lab(new WorkerPool(workerCount(), spawn, onReplaced), loadDataset, options);
}

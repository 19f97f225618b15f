/** The worker pool on Node's threads. */
import { availableParallelism } from 'node:os';
import { type MessagePort, Worker } from 'node:worker_threads';
import type { Endpoint } from 'comlink';
import nodeEndpoint, { type NodeEndpoint } from 'comlink/dist/esm/node-adapter';
import { messageOf } from '../data/input-error';
import type { SpawnWorker } from '../federation/pool';

export const MAX_WORKERS = 64;

export function defaultWorkerCount(): number {
  return Math.min(availableParallelism(), 8);
}

export function threadEndpoint(port: MessagePort | Worker): Endpoint {
  return nodeEndpoint(port as unknown as NodeEndpoint);
}

export function threadSpawner(script: URL): SpawnWorker {
  return (onDeath) => {
    const worker = new Worker(script);
    worker.on('error', (error) => onDeath(messageOf(error)));
    worker.on('exit', (status) => onDeath(`it exited with status ${status}`));
    return { endpoint: threadEndpoint(worker), terminate: () => void worker.terminate() };
  };
}

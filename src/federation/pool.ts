/** Queues calls to workers, and replaces a worker that dies or hangs without its callers noticing. */
import { type Endpoint, type Remote, wrap } from 'comlink';
import type { Host } from './host';

export interface WorkerHandle {
  endpoint: Endpoint;
  terminate(): void;
}

export type SpawnWorker = (onDeath: (cause: string) => void) => WorkerHandle;

/** Something that a worker must hold before a call. It holds one of each name; a new key replaces it. */
export interface Need {
  name: 'data' | 'training' | 'fork';
  key: string;
  install(host: Remote<Host>): Promise<void>;
}

export interface Call<Result> {
  /** `holds` names what this worker has been sent so far. A call may note more there. */
  run(host: Remote<Host>, holds: Map<string, string>): Promise<Result>;
  needs: Need[];
  /** How long a healthy worker could take on a slow machine, in milliseconds. */
  timeoutMs: number;
  /** A call that has not started is dropped; the reply to one that has is ignored. */
  signal?: AbortSignal;
  urgent?: boolean;
}

interface Task extends Call<unknown> {
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** With a second call waiting inside it, a worker never idles while the main thread is busy. */
const CALLS_IN_FLIGHT = 2;
const MOST_FAILURES_IN_A_ROW = 4;
const SLEPT_MS = 1500;

class ClientSlot {
  private worker?: { handle: WorkerHandle; host: Remote<Host>; holds: Map<string, string> };
  private waiting: Task[] = [];
  private running: Task[] = [];
  private failures = 0;
  private watchdog?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly spawn: SpawnWorker,
    private readonly onReplaced: (cause: string) => void,
  ) {}

  add(task: Task): void {
    if (task.urgent) this.waiting.unshift(task);
    else this.waiting.push(task);
    this.dispatch();
  }

  ensureWorker() {
    if (this.worker) return this.worker;
    const handle = this.spawn((cause) => this.worker?.handle === handle && this.replace(cause));
    this.worker = { handle, host: wrap<Host>(handle.endpoint), holds: new Map() };
    return this.worker;
  }

  close(reason: Error): void {
    this.dismissWorker();
    for (const task of this.waiting.splice(0)) task.reject(reason);
  }

  private dispatch(): void {
    while (this.running.length < CALLS_IN_FLIGHT && this.waiting.length > 0) {
      const task = this.waiting.shift() as Task;
      if (task.signal?.aborted) task.reject(task.signal.reason);
      else void this.start(task);
    }
  }

  private async start(task: Task): Promise<void> {
    const worker = this.ensureWorker();
    if (this.running.push(task) === 1) this.watch();
    const installs = task.needs.flatMap(({ name, key, install }) => {
      if (worker.holds.get(name) === key) return [];
      const installed = install(worker.host).catch((error: unknown) => {
        worker.holds.delete(name);
        throw error;
      });
      worker.holds.set(name, key);
      return [installed];
    });
    const outcomes = await Promise.allSettled([...installs, task.run(worker.host, worker.holds)]);
    if (worker !== this.worker) return;

    this.failures = 0;
    this.running = this.running.filter((other) => other !== task);
    this.watch();
    const outcome = outcomes.find(({ status }) => status === 'rejected') ?? outcomes[outcomes.length - 1];
    if (task.signal?.aborted) task.reject(task.signal.reason);
    else if (outcome.status === 'rejected') task.reject(outcome.reason);
    else task.resolve(outcome.value);
    this.dispatch();
  }

  private watch(isSecondChance = false): void {
    clearTimeout(this.watchdog);
    if (this.running.length === 0) return;
    // Doubling lets a machine that is merely very slow finish in the end.
    const timeoutMs = Math.min(this.running[0].timeoutMs * 2 ** this.failures, 2 ** 31 - 1);
    const due = Date.now() + timeoutMs;
    this.watchdog = setTimeout(() => {
      // A timer this late means that the machine slept, and the worker with it.
      if (Date.now() > due + SLEPT_MS && !isSecondChance) this.watch(true);
      else this.replace('it stopped answering');
    }, timeoutMs);
  }

  private replace(cause: string): void {
    if (++this.failures >= MOST_FAILURES_IN_A_ROW) {
      this.failures = 0;
      this.close(new Error(`A worker failed ${MOST_FAILURES_IN_A_ROW} times in a row: ${cause}.`));
      return;
    }
    this.dismissWorker();
    this.onReplaced(cause);
    this.dispatch();
  }

  private dismissWorker(): void {
    clearTimeout(this.watchdog);
    this.worker?.handle.terminate();
    this.worker = undefined;
    this.waiting.unshift(...this.running.splice(0));
  }
}

export class WorkerPool {
  private readonly slots: ClientSlot[];
  private closed?: Error;

  constructor(
    readonly size: number,
    spawn: SpawnWorker,
    onReplaced: (cause: string) => void = () => {},
  ) {
    this.slots = Array.from({ length: size }, () => new ClientSlot(spawn, onReplaced));
    for (const slot of this.slots) slot.ensureWorker();
  }

  call<Result>(worker: number, call: Call<Result>): Promise<Result> {
    if (this.closed) return Promise.reject(this.closed);
    return new Promise((resolve, reject) => this.slots[worker].add({ ...call, resolve, reject }));
  }

  close(): void {
    this.closed = new DOMException('The workers were shut down.', 'AbortError');
    for (const slot of this.slots) slot.close(this.closed);
  }
}

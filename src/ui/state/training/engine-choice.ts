/** Which engine trains, and why. Without a verdict `auto` starts on SIMD, so that the first picture waits for no timing. */
import { probeAdapter } from '../../../engines/adapter';
import type { EngineName } from '../../../engines/engine';
import { judgeEngines, type Verdict } from '../../../experiment/engine-choice/engine-verdict';
import { paceOf } from '../../../experiment/engine-choice/forecast';
import type { Experiment } from '../../../experiment/settings/experiment';
import { notify, showEngine, takeEngineVerdict } from '../actions';
import type { Run } from '../frame';
import type { Job } from '../jobs/runner';
import { JobWatcher } from '../jobs/watcher';
import { getState } from '../store';
import { runner } from '../use-job';
import { withTimer } from '../workers/with-timer';
import { recall, remember } from './engine-memory';

/** A large ResNet's timing compiles dozens of shaders, and checks them against SIMD. */
const TIMING_LIMIT_MS = 90_000;

const PENDING: Verdict = { engine: 'simd', why: 'the CPU starts at once' };
const verdicts = new Map<string, Verdict>();
let gpuFault = '';
/** One timing at a time, or they would time each other. */
const judging = new JobWatcher<void>(runner, () => {});

/** What the time of a round depends on. */
function workloadOf({ data, imbalance, clients, model, algorithm, training }: Experiment): string {
  const work = [imbalance.kind, imbalance.ratio, clients.count, clients.participation, training.epochs];
  return JSON.stringify([
    data.source,
    data.hash,
    data.size,
    ...work,
    model,
    algorithm.name,
    training.batchSize,
  ]);
}

function verdictFor(experiment: Experiment): Verdict {
  if (experiment.engine !== 'auto') return { engine: experiment.engine, why: 'your choice' };
  const workload = workloadOf(experiment);
  return verdicts.get(workload) ?? recall(workload) ?? PENDING;
}

export function engineFor(experiment: Experiment): EngineName {
  return verdictFor(experiment).engine;
}

export function reportEngineFault(cause: string): void {
  gpuFault = cause.replace(/\.$/, '');
  const { experiment } = getState();
  if (experiment.engine === 'auto') remember(workloadOf(experiment), undefined);
  showEngine({ name: 'simd', why: `WebGPU failed: ${gpuFault}` });
  notify({
    topic: 'engine',
    text: `WebGPU failed: ${gpuFault}. Training goes on with the SIMD engine, from where it was.`,
  });
}

function withinLimit<Result>(timing: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const limit = setTimeout(() => reject(new Error('It took too long.')), TIMING_LIMIT_MS);
    timing.then(resolve, reject).finally(() => clearTimeout(limit));
  });
}

/** Undefined if there is no verdict after all, and the run must begin again on SIMD to find one. */
async function findVerdict({ experiment, federation: { deployment } }: Run, signal: AbortSignal) {
  const workload = workloadOf(experiment);
  const known = recall(workload);
  if (known?.timedOn && known.timedOn === (await probeAdapter()).description) return known;
  if (known) remember(workload, undefined);
  if (deployment.engine === 'webgpu') return undefined;
  const { model, sgd } = deployment.plan;
  const verdict = await judgeEngines(deployment, experiment.clients.participation, {
    adapter: probeAdapter,
    cpu: () => paceOf(deployment),
    gpu: () => withTimer((timer) => withinLimit(timer.timePace('webgpu', model, sgd.batchSize)), signal),
  });
  if (verdict.timedOn) remember(workload, verdict);
  return verdict;
}

function verdictJob(run: Run, workload: string): Job<void> {
  const { engine } = run.federation.deployment;
  return {
    key: `verdict ${engine} ${workload}`,
    async run({ signal }) {
      const found = await findVerdict(run, signal);
      signal.throwIfAborted();
      if (found) verdicts.set(workload, found);
      const { experiment, stopped } = getState();
      if (experiment.engine !== 'auto' || workloadOf(experiment) !== workload) return;
      if (found?.engine === engine) reportEngine(run);
      else if (!stopped) takeEngineVerdict();
    },
  };
}

/** Says what this run trains on. Under `auto` it also has the engines judged on a workload that is new. */
export function reportEngine(run: Run): void {
  const { engine } = run.federation.deployment;
  const verdict = verdictFor(run.experiment);
  showEngine({ name: engine, why: engine === verdict.engine ? verdict.why : `WebGPU failed: ${gpuFault}` });
  const workload = workloadOf(run.experiment);
  const isNew = run.experiment.engine === 'auto' && !verdicts.has(workload);
  judging.want(isNew ? verdictJob(run, workload) : undefined);
}

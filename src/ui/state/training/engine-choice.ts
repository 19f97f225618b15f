/** Which engine trains, and why. Without a verdict `auto` starts on SIMD, so that the first picture waits for no timing. */
import { probeAdapter } from '../../../engines/adapter';
import type { EngineName } from '../../../engines/engine';
import { judgeEngines, type Verdict } from '../../../experiment/engine-choice/engine-verdict';
import { paceOf } from '../../../experiment/engine-choice/forecast';
import type { Experiment } from '../../../experiment/settings/experiment';
import { notify, showEngine, takeEngineVerdict } from '../actions';
import type { Run } from '../frame';
import { getState } from '../store';
import { withTimer } from '../workers/with-timer';
import { recall, remember } from './engine-memory';

/** A large ResNet's timing compiles dozens of shaders, and checks them against SIMD. */
const TIMING_LIMIT_MS = 90_000;

const PENDING: Verdict = { engine: 'simd', why: 'the CPU starts at once' };
const verdicts = new Map<string, Verdict>();
let gpuFault = '';
/** One timing at a time, or they would time each other. */
let timing = new AbortController();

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
    gpu: () => withTimer((timer) => timer.timePace('webgpu', model, sgd.batchSize), signal),
  });
  if (verdict.timedOn) remember(workload, verdict);
  return verdict;
}

async function judge(run: Run, workload: string): Promise<void> {
  timing.abort();
  const own = new AbortController();
  timing = own;
  const limit = setTimeout(() => own.abort(new Error('It took too long.')), TIMING_LIMIT_MS);
  verdicts.set(workload, verdictFor(run.experiment));
  const found = await findVerdict(run, own.signal);
  clearTimeout(limit);
  if (found && timing === own) verdicts.set(workload, found);
  else verdicts.delete(workload);

  const { experiment, stopped } = getState();
  if (experiment.engine !== 'auto' || workloadOf(experiment) !== workload) return;
  if (found?.engine === run.federation.deployment.engine) reportEngine(run);
  else if (!stopped) takeEngineVerdict();
}

/** Says what this run trains on. Under `auto` it also has the engines judged on a workload that is new. */
export function reportEngine(run: Run): void {
  const { engine } = run.federation.deployment;
  const verdict = verdictFor(run.experiment);
  showEngine({ name: engine, why: engine === verdict.engine ? verdict.why : `WebGPU failed: ${gpuFault}` });
  const workload = workloadOf(run.experiment);
  if (run.experiment.engine === 'auto' && !verdicts.has(workload)) void judge(run, workload);
}

/** Which engine trains, and why. `auto` starts on SIMD, so that the first picture waits for no timing. */
import type { EngineName } from '../../../engines/engine';
import type { Experiment } from '../../../experiment/settings/experiment';
import { notify, resume } from '../actions';
import type { Run } from '../frame';
import { getState, setState } from '../store';
import { judgeEngines, type Verdict } from '../workers/engine-verdict';

const PENDING: Verdict = { engine: 'simd', why: 'looking for a GPU' };
const verdicts = new Map<string, Verdict>();
let gpuFault = '';

/** What the engines' relative speed depends on. */
function workloadKey({ data, model, algorithm, training }: Experiment): string {
  return JSON.stringify([data.source, data.hash, model, algorithm.name, training.batchSize]);
}

function verdictFor(experiment: Experiment): Verdict {
  if (experiment.engine !== 'auto') return { engine: experiment.engine, why: 'your choice' };
  return verdicts.get(workloadKey(experiment)) ?? PENDING;
}

export function engineFor(experiment: Experiment): EngineName {
  return verdictFor(experiment).engine;
}

function show(name: EngineName, why: string): void {
  const { engine } = getState();
  if (engine.name !== name || engine.why !== why) setState({ engine: { ...engine, name, why } });
}

export function reportEngineFault(cause: string): void {
  gpuFault = cause.replace(/\.$/, '');
  show('simd', `WebGPU failed: ${gpuFault}`);
  notify({
    topic: 'engine',
    text: `WebGPU failed: ${gpuFault}. Training goes on with the SIMD engine, from where it was.`,
  });
}

/** Says what this run trains on. Under `auto` it also has the engines timed on a model that is new. */
export function reportEngine({ experiment, federation }: Run): void {
  const { engine, plan } = federation.deployment;
  const verdict = verdictFor(experiment);
  show(engine, engine === verdict.engine ? verdict.why : `WebGPU failed: ${gpuFault}`);

  const key = workloadKey(experiment);
  if (experiment.engine !== 'auto' || verdicts.has(key)) return;
  verdicts.set(key, PENDING);
  void judgeEngines(plan.model, plan.sgd.batchSize).then((found) => {
    verdicts.set(key, found);
    const { experiment: now, stopped } = getState();
    if (now.engine !== 'auto' || workloadKey(now) !== key) return;
    // An experiment never mixes engines by choice, so on WebGPU it starts again.
    if (found.engine === 'simd') show('simd', found.why);
    else if (!stopped) resume();
  });
}

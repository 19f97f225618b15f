/** Tries the engines in a worker of its own, so that a slow or broken GPU holds up no training. */
import { expose } from 'comlink';
import { probeAdapter } from '../../../engines/adapter';
import type { EngineName } from '../../../engines/engine';
import type { Model } from '../../../engines/model';
import { timeStep } from '../../../engines/timing';
import { BROWSER_ENGINES } from './engines';

const timer = {
  probeAdapter,
  async timeStep(name: EngineName, model: Model, batchSize: number): Promise<number> {
    const engine = await BROWSER_ENGINES[name]();
    try {
      return await timeStep(engine, model, batchSize);
    } finally {
      engine.dispose();
    }
  },
};

export type EngineTimer = typeof timer;
expose(timer);

import * as tf from '@tensorflow/tfjs';
import '@tensorflow/tfjs-backend-webgpu';
import { expose } from 'comlink';
import { fitter } from '../../src/bench/tfjs-fit';
import { ModelBuilder } from '../../src/engines/model';
import { syntheticTurn } from '../../src/engines/timing';
import { count } from './gpu-spy';

expose({
  /** What one more step of `fit` costs, with tfjs's default settings. */
  async countStep(architecture, batchSize) {
    await tf.setBackend('webgpu');
    const model = new ModelBuilder(architecture).withDenseHead();
    const measure = async (steps) => {
      const { samples, turn } = syntheticTurn(model, batchSize, steps * batchSize);
      const fit = await fitter(tf, model, samples, turn);
      await fit.run();
      return (await count(fit.run)).dispatches;
    };
    return { dispatches: (await measure(3)) - (await measure(2)) };
  },
});

/** SCAFFOLD (Karimireddy et al., 2020), with the cheaper of its two ways to renew a control. */
import type { Algorithm } from './algorithm';
import { normaliser } from './fednova';

// The server's control c is its `vector`, and a client's cₖ its `memory`. One that is missing is still zero.
export const scaffold: Algorithm = {
  title: 'SCAFFOLD',
  summary:
    "Each client estimates how its own gradient differs from the federation's, and corrects every step by that much. The estimates travel with the weights, which doubles the traffic.",
  parameters: {},
  defaults: {},
  sgd: { momentum: 0.5, learningRate: 0.05 },
  create: () => ({
    keeps: 'own',
    objective({ model, vector, memory }) {
      const gradientShift = new Float32Array(model.parameters);
      for (let i = 0; i < model.trainable; i++) gradientShift[i] = (vector?.[i] ?? 0) - (memory?.[i] ?? 0);
      return { gradientShift };
    },
    reply({ model, weights, trained, vector, memory, steps, sgd }) {
      // The published formula divides by the steps, and so holds only without momentum.
      const reach = sgd.learningRate * normaliser(steps, sgd.momentum);
      const [change, control] = [new Float32Array(model.trainable), new Float32Array(model.trainable)];
      for (let i = 0; i < model.trainable; i++) {
        change[i] = (weights[i] - trained[i]) / reach - (vector?.[i] ?? 0);
        control[i] = (memory?.[i] ?? 0) + change[i];
      }
      return { scalars: [], vector: change, memory: control };
    },
    share: () => 1,
    stepSize: (reports) => 1 / reports.length,
    serverRule({ vectorSum, clients }, { vector }) {
      const control = new Float32Array(vectorSum.length);
      for (let i = 0; i < control.length; i++) control[i] = (vector?.[i] ?? 0) + vectorSum[i] / clients;
      return { vector: control };
    },
  }),
};

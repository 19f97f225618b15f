/** DP-FedAvg (McMahan et al., 2018). Its noise comes from the seed: it shows the cost of privacy, and gives none. */
import { randomNormal } from 'd3-random';
import type { Algorithm } from './algorithm';

export const dpFedavg: Algorithm<{ clip: number; noise: number }> = {
  title: 'DP-FedAvg',
  summary:
    'The server shortens every update to a fixed length, averages them equally and adds noise, so that no one client shows in the model. Here the noise comes from the seed: you see what privacy costs, but get none.',
  parameters: {
    clip: {
      kind: 'number',
      min: 0.001,
      max: 1000,
      label: 'Clipping length S',
      help: 'A longer update is scaled down to this length.',
    },
    noise: {
      kind: 'number',
      min: 0,
      max: 10,
      label: 'Noise multiplier',
      help: 'The noise on each weight of the summed updates has this many times S as its deviation.',
    },
  },
  defaults: { clip: 1, noise: 0.1 },
  create: ({ clip, noise }) => ({
    share: (_report, _state, distance) => Math.min(1, clip / distance()),
    stepSize: (reports) => 1 / reports.length,
    serverRule({ change, replies, random }, state) {
      const draw = randomNormal.source(random)(0, (noise * clip) / replies);
      for (let i = 0; i < change.length; i++) change[i] += draw();
      return state;
    },
  }),
};

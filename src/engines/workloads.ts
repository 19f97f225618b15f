import type { Architecture } from './model';

export interface Workload {
  name: string;
  architecture: Architecture;
}

const image = { height: 28, width: 28, channels: 1 };

/** The networks that every benchmark times. */
export const WORKLOADS = {
  smallMlp: { name: 'MLP 2-32-32-4', architecture: { input: 2, filters: [], hidden: [32, 32], classes: 4 } },
  imageMlp: {
    name: 'MLP 784-128-64-10',
    architecture: { input: image, filters: [], hidden: [128, 64], classes: 10 },
  },
  cnn: {
    name: 'CNN of 8 and 16 filters',
    architecture: { input: image, filters: [8, 16], hidden: [64], classes: 10 },
  },
} satisfies Record<string, Workload>;

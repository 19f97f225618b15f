import type { Architecture, ResNetDepth } from './model';

export interface Workload {
  name: string;
  architecture: Architecture;
}

const image = { height: 28, width: 28, channels: 1 };

export function cifarResNet(depth: ResNetDepth, width: number): Architecture {
  const resnet = { depth, width, means: [0.485, 0.456, 0.406], deviations: [0.229, 0.224, 0.225] };
  return { input: { height: 32, width: 32, channels: 3 }, filters: [], resnet, hidden: [], classes: 10 };
}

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
  resnet: {
    name: 'ResNet-10 of width 8',
    architecture: cifarResNet(10, 8),
  },
} satisfies Record<string, Workload>;

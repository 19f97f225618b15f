/**
 * What the FedReLa paper reports (the anonymous submission), as [baseline, with FedReLa] in percent,
 * and which of our recorded runs stands beside each figure.
 */
import type { CellId } from '../grid/cells';
import type { Measure } from '../metrics';

export type Published = Partial<Record<Measure, [baseline: number, fedrela: number]>>;

export interface Entry {
  title: string;
  /** The grid's file name without its ending, and its row. */
  grid: string;
  row: string;
  rule?: CellId['rule'];
  tau?: number;
  paper?: Published;
  paperChanged?: number;
}

export interface Exhibit {
  id: string;
  title: string;
  /** How our runs differ from the paper's. */
  note: string;
  /** The rare group. Overall accuracy is always shown beside it. */
  measure: Measure;
  entries: Entry[];
}

const step = (minority: [number, number], overall: [number, number]): Published => ({ minority, overall });
const tail = (tail: [number, number], overall: [number, number]): Published => ({ tail, overall });
const row = (grid: string, name: string, paper?: Published): Entry => ({
  title: name,
  grid,
  row: name,
  paper,
});
const fedavg = (title: string, branch: Partial<Entry>): Entry => ({
  title,
  grid: 'fashion-mnist',
  row: 'FedAvg',
  ...branch,
});

const FIRST_ROW = step([50.5, 75.7], [78.46, 83.84]);

export const EXHIBITS: Exhibit[] = [
  {
    id: 'algorithms',
    title: 'Five algorithms (Table 1)',
    note: 'Full Fashion-MNIST, ratio 20, 30% minority, 100 clients, α = 0.3. Ours is an MLP trained for 200 rounds, and a small CNN for 800; the paper trains for 500 rounds, and CLIMB for 2,000. Our FedNova swings by tens of points from one round to the next, so its last round says little. After seeing that we tried a learning rate of 0.01 in place of 0.03, which did not cure it.',
    measure: 'minority',
    entries: [
      row('fashion-mnist', 'FedAvg', FIRST_ROW),
      row('fashion-mnist', 'FedProx', step([50, 74.9], [78.48, 83.63])),
      row('fashion-mnist', 'FedNova', step([55.03, 77.9], [76.67, 84.46])),
      row('fashion-mnist', 'FedNova, rate 0.01'),
      row('fashion-mnist', 'MOON', step([44.43, 74.77], [77.12, 84.47])),
      row('fashion-mnist', 'CLIMB', step([53.27, 73.6], [82.02, 85.28])),
      row('fashion-mnist-cnn', 'FedAvg, CNN', FIRST_ROW),
    ],
  },
  {
    id: 'settings',
    title: 'Other imbalances and partitions (Tables 1, 4 and 7)',
    note: 'FedAvg with the MLP. The minority is class 0 at 10%, and the even classes at 50%. What a row does not name is as above. The paper has no 50% minority at ratio 20.',
    measure: 'minority',
    entries: [
      row('fashion-mnist-settings', 'Ratio 20, 10% minority', step([49, 73.1], [84.68, 86.57])),
      row('fashion-mnist-settings', 'Ratio 20, 50% minority'),
      row('fashion-mnist-settings', 'Ratio 10, 10% minority', step([52.5, 77], [84.84, 86.36])),
      row('fashion-mnist-settings', 'Ratio 10, 30% minority', step([60.67, 70.5], [81.1, 84.27])),
      row('fashion-mnist-settings', 'Ratio 10, 50% minority', step([63.44, 77.1], [78.29, 82.9])),
      row('fashion-mnist-settings', 'α = 0.1', step([33.83, 67.6], [68.43, 79.25])),
      row('fashion-mnist-settings', 'α = 10', step([51.7, 81.83], [79.57, 84.56])),
    ],
  },
  {
    id: 'tau',
    title: 'The threshold τ (Figure 2, Table 5)',
    note: "Ours are branches of the FedAvg runs above. The paper's are on long-tailed CIFAR-100 with its tail classes for the minority, so compare only the shape; it has no τ = 10.",
    measure: 'minority',
    entries: [
      fedavg('τ = 1', { tau: 1, paper: step([26.6, 27.4], [44.1, 44.6]), paperChanged: 51 }),
      fedavg('τ = 3', { tau: 3, paper: step([26.6, 28.4], [44.1, 45.1]), paperChanged: 157 }),
      fedavg('τ = 5', { tau: 5, paper: step([26.6, 28], [44.1, 44.7]), paperChanged: 194 }),
      fedavg('τ = 10', { tau: 10 }),
      fedavg('τ = 20', { tau: 20, paper: step([26.6, 26.8], [44.1, 44.6]), paperChanged: 364 }),
    ],
  },
  {
    id: 'ablations',
    title: 'Ablations and controls (Table 6)',
    note: "Ours are branches of the FedAvg runs above. The paper's are FedLoGe on long-tailed CIFAR-10, with its tail classes for the minority. The last three rows are our own.",
    measure: 'minority',
    entries: [
      fedavg('FedReLa', { paper: step([19.8, 59.4], [57.5, 70]) }),
      fedavg('Without z-scores', { rule: 'no-z', paper: step([19.8, 17.4], [57.5, 59.7]) }),
      fedavg('Without ϖ', { rule: 'no-weight' }),
      fedavg('Random samples', { rule: 'random' }),
      fedavg('Oracle logit adjustment', { rule: 'oracle' }),
    ],
  },
  {
    id: 'long-tail',
    title: 'Long-tailed CIFAR (Table 2)',
    note: "Factor 50, α = 0.3. Ours is a CNN of 8 and 16 filters trained for 100 rounds without augmentation; the paper's are ResNets trained to convergence. We ran on archives already cut down to this long tail and to a fifth of each test set, so the official ones will give somewhat different figures.",
    measure: 'tail',
    entries: [
      row('cifar-10', 'FedETF, CIFAR-10', tail([64.11, 69.63], [76.12, 77.64])),
      row('cifar-10', 'FedLoGe, CIFAR-10', tail([74.57, 78], [77.98, 79.43])),
      row('cifar-100', 'FedETF, CIFAR-100', tail([25.78, 28.55], [47.32, 47.88])),
    ],
  },
];

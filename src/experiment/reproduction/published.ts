/**
 * What the FedReLa paper reports (the anonymous submission), as [baseline, with FedReLa] in percent,
 * and which of our recorded runs stands beside each figure.
 */
import { LOCAL_REMEDY_NAMES, REMEDIES } from '../../federation/remedies';
import type { ArmId } from '../results/arm-name';
import type { Measure } from '../setup/groups';

export type Published = Partial<Record<Measure, [baseline: number, fedrela: number]>>;

export interface Entry {
  title: string;
  /** The grid's file name without its ending, and its row. */
  grid: string;
  row: string;
  arm: ArmId;
  paper?: Published;
  paperChanged?: number;
}

export interface Exhibit {
  id: 'level' | 'tau' | 'ablations' | 'rivals' | 'algorithms' | 'settings' | 'cifar-step' | 'long-tail';
  title: string;
  /** How our runs differ from the paper's. */
  note: string;
  /** The rare group. Overall accuracy is always shown beside it. */
  measure: Measure;
  entries: Entry[];
}

const step = (minority: [number, number], overall: [number, number]): Published => ({ minority, overall });
const tail = (tail: [number, number], overall: [number, number]): Published => ({ tail, overall });
const fedrela = (tau: number): ArmId => ({ rule: 'fedrela', tau });

/** A row at several values of τ. The paper's figures stand beside the first. */
const rows = (grid: string, row: string, paper?: Published, { title = row, taus = [20, 5] } = {}): Entry[] =>
  taus.map((tau, at) => ({
    ...{ grid, row },
    title: `${title}, τ = ${tau}`,
    arm: fedrela(tau),
    paper: at === 0 ? paper : undefined,
  }));
const ALGORITHMS = 'fashion-mnist-algorithms';
const SETTINGS = 'fashion-mnist-settings';
const FIRST_ROW = step([50.5, 75.7], [78.46, 83.84]);

const fedavg = (title: string, arm: ArmId, paper?: Published, paperChanged?: number): Entry => ({
  ...{ title, arm, paper, paperChanged },
  grid: 'fashion-mnist',
  row: 'FedAvg',
});

export const EXHIBITS: Exhibit[] = [
  {
    id: 'level',
    title: 'FedAvg on Fashion-MNIST (Table 1)',
    note: 'Ratio 20, three rare classes, 100 clients, α = 0.3. Ours is an MLP trained for 180 + 20 rounds; the paper trains for 500. It names neither its rare classes nor its τ. The first three classes and τ = 20 are our inference, made after we had seen results, and the last two rows show how much the classes matter.',
    measure: 'minority',
    entries: [
      ...rows('fashion-mnist', 'FedAvg', FIRST_ROW, { title: 'Classes 0, 1 and 2' }),
      ...rows(SETTINGS, 'Classes 0, 2 and 4'),
    ],
  },
  {
    id: 'tau',
    title: 'The threshold τ (Figure 2, Table 5)',
    note: "Ours go on from the runs with classes 0, 1 and 2 rare. The paper's are on long-tailed CIFAR-100, with its tail for the rare classes, so compare only the shape.",
    measure: 'minority',
    entries: [
      fedavg('τ = 1', fedrela(1), step([26.6, 27.4], [44.1, 44.6]), 51),
      fedavg('τ = 3', fedrela(3), step([26.6, 28.4], [44.1, 45.1]), 157),
      fedavg('τ = 5', fedrela(5), step([26.6, 28], [44.1, 44.7]), 194),
      fedavg('τ = 10', fedrela(10)),
      fedavg('τ = 20', fedrela(20), step([26.6, 26.8], [44.1, 44.6]), 364),
    ],
  },
  {
    id: 'ablations',
    title: 'Ablations and controls (Table 6)',
    note: "Ours go on from the runs with classes 0, 1 and 2 rare, at τ = 5. The paper's are FedLoGe on long-tailed CIFAR-10. The last two rows are our own.",
    measure: 'minority',
    entries: [
      fedavg('FedReLa', fedrela(5), step([19.8, 59.4], [57.5, 70])),
      fedavg('Without z-scores', { rule: 'no-z', tau: null }, step([19.8, 17.4], [57.5, 59.7])),
      fedavg('Without ϖ', { rule: 'no-weight', tau: 5 }),
      fedavg('Random samples', { rule: 'random', tau: 5 }),
    ],
  },
  {
    id: 'rivals',
    title: 'Rival remedies',
    note: "Not in the paper. They go on from the same runs, and FedReLa's τ is 5. Any client can use the three remedies; the oracle needs the whole federation's class counts.",
    measure: 'minority',
    entries: [
      ...LOCAL_REMEDY_NAMES.flatMap((remedy) => [
        fedavg(REMEDIES[remedy].title, { ...fedrela(0), remedy }),
        fedavg(`${REMEDIES[remedy].title} + FedReLa`, { ...fedrela(5), remedy }),
      ]),
      fedavg('Oracle', { rule: 'oracle', tau: null }),
    ],
  },
  {
    id: 'algorithms',
    title: 'Five algorithms (Table 1)',
    note: 'As FedAvg above, each with its default settings. CLIMB runs as in its own code, on clients of equal size with classes 0, 2 and 4 rare. The paper gives it 2,000 rounds; in our 200 its baseline is no better than that of FedAvg on those classes.',
    measure: 'minority',
    entries: [
      ...rows('fashion-mnist', 'FedAvg', FIRST_ROW),
      ...rows(ALGORITHMS, 'FedProx', step([50, 74.9], [78.48, 83.63])),
      ...rows(ALGORITHMS, 'FedNova', step([55.03, 77.9], [76.67, 84.46])),
      ...rows(ALGORITHMS, 'MOON', step([44.43, 74.77], [77.12, 84.47])),
      ...rows(ALGORITHMS, 'CLIMB', step([53.27, 73.6], [82.02, 85.28])),
    ],
  },
  {
    id: 'settings',
    title: 'Other imbalances and partitions (Tables 1, 4 and 7)',
    note: 'As FedAvg above, but for what a row names. The rare classes are the first one, three or five.',
    measure: 'minority',
    entries: [
      ...rows(SETTINGS, 'Ratio 20, 10% minority', step([49, 73.1], [84.68, 86.57])),
      ...rows(SETTINGS, 'Ratio 10, 10% minority', step([52.5, 77], [84.84, 86.36])),
      ...rows(SETTINGS, 'Ratio 10, 30% minority', step([60.67, 70.5], [81.1, 84.27])),
      ...rows(SETTINGS, 'Ratio 10, 50% minority', step([63.44, 77.1], [78.29, 82.9])),
      ...rows(SETTINGS, 'α = 0.1', step([33.83, 67.6], [68.43, 79.25])),
      ...rows(SETTINGS, 'α = 10', step([51.7, 81.83], [79.57, 84.56])),
    ],
  },
  {
    id: 'cifar-step',
    title: 'FedAvg on CIFAR-10 (Table 1)',
    note: 'The whole of CIFAR-10, with ratio 20, three rare classes, 100 clients and α = 0.3. Ours is a CNN of 8 and 16 filters, trained for 200 + 30 rounds of three epochs on cropped and flipped images. The paper does not name its rare classes. We took the last three, and this training, because they came nearest to its figures among those that we tried.',
    measure: 'minority',
    entries: rows('cifar-10-step', 'FedAvg', step([13.82, 47.97], [51.32, 57.45]), {
      title: 'CNN',
      taus: [20],
    }),
  },
  {
    id: 'long-tail',
    title: 'Long-tailed CIFAR (Table 2)',
    note: "Factor 50, α = 0.3. The paper trains ResNet-18 and ResNet-34 to convergence; ours have not converged. On CIFAR-10 ours is one seed of a ResNet-10 of width 8, with the paper's own FedETF, FedLoGe and local training, for 40 + 4 rounds, so its last ten are those four. On CIFAR-100 it is three seeds of the CNN, with FedETF as its own authors published it, for 85 + 15 rounds of one epoch. Its small values of τ were chosen by how many labels they change, to come down to Table 5's 51 to 364; 0.05 changes none.",
    measure: 'tail',
    entries: [
      ...rows('cifar-10', 'FedETF', tail([64.11, 69.63], [76.12, 77.64]), {
        title: 'FedETF, CIFAR-10',
        taus: [5, 20],
      }),
      ...rows('cifar-10', 'FedLoGe', tail([74.57, 78], [77.98, 79.43]), {
        title: 'FedLoGe, CIFAR-10',
        taus: [5, 20],
      }),
      ...rows('cifar-100', 'FedETF', tail([25.78, 28.55], [47.32, 47.88]), {
        title: 'FedETF, CIFAR-100',
        taus: [5, 0.2, 0.1, 0.08],
      }),
    ],
  },
];

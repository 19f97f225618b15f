/** FedAvg (McMahan et al., 2017). */
import { sum } from '../math/arrays';
import type { Algorithm, Method } from './algorithm';

export const averaging: Method = {
  closeModel: (builder) => builder.withDenseHead(),
  predictor: (model) => ({ model, weights: (trained) => trained }),
  keeps: 'nothing',
  objective: () => ({}),
  reply: () => ({ scalars: [] }),
  share: (report) => report.samples,
  stepSize: (reports) => 1 / sum(reports.map((report) => report.samples)),
};

export const fedavg: Algorithm = {
  title: 'FedAvg',
  summary:
    'Each client trains the global model on its own data. The server averages the results, weighted by how many samples each client has.',
  parameters: {},
  defaults: {},
  create: () => averaging,
};

/** The paper that this app implements. */
export const PAPER = {
  title: 'FedReLa: Imbalanced Federated Learning via Re-Labeling',
  id: 'arXiv 2606.26037',
  url: 'https://arxiv.org/abs/2606.26037',
};

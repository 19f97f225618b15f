/** What each symbol and word of the page means. In a formula, `_` starts a subscript. */

interface Entry {
  title: string;
  meaning: string;
  formula?: string;
}

const ENTRIES = {
  federated: {
    title: 'Federated learning',
    meaning:
      'Several parties train one model together. Each trains it on its own data and sends back only the weights. The samples stay where they are, though weights can still reveal something of them.',
  },
  client: {
    title: 'Client',
    meaning:
      'One party, such as a hospital or a phone, with samples that it keeps to itself. It trains the shared model on them and sends back the weights.',
  },
  server: {
    title: 'Server',
    meaning:
      'Sends the model out and merges what comes back. It sees no sample and no label. Under FedAvg it takes the mean, weighting client k by its n samples.',
    formula: 'w = Σ_k n_k w_k / Σ_k n_k',
  },
  round: {
    title: 'Round',
    meaning:
      'One trip of the model: the server sends it out, clients train it on their own data, and the server merges their versions into the next one.',
  },
  baseline: {
    title: 'Baseline',
    meaning:
      'The same clients, first weights and batches, trained for as many rounds with every label left as it was.',
  },
  FedReLa: {
    title: 'FedReLa',
    meaning:
      "Once, partway through training, each client gives a rarer class's label to those of its samples that look unusually like that class. Training then goes on as before.",
  },
  rare: {
    title: 'Rare classes',
    meaning:
      'Those with the fewest training samples, over all clients. A model loses little by ignoring them, so it often does.',
  },
  tau: {
    title: 'τ (tau), the re-labelling strength',
    meaning:
      "For each class, only the τ% of a client's n samples with the highest z can take its label. A higher τ tends to win the rare classes more ground, at the common ones' cost.",
    formula: 'candidates for a class ≤ ⌊n · τ / 100⌋',
  },
  Q: {
    title: "Q, the model's belief",
    meaning:
      'The probability that the shared model gives to class j for sample i. For a rare class it is often tiny, even at its border.',
    formula: 'Q_ij = softmax(f(x_i))_j',
  },
  z: {
    title: 'z, how unusual that belief is',
    meaning:
      "How many standard deviations σ a sample's Q lies above the mean μ of the client's samples with the same label. A tiny Q can still have a large z.",
    formula: 'z_ij = (Q_ij − μ_j) / σ_j',
  },
  t: {
    title: 't, the threshold',
    meaning:
      "The z that cuts off the top τ% of a client's samples for class j. At or below it, none changes.",
    formula: 't_j = the (100 − τ)th percentile of z_j',
  },
  tanh: {
    title: 'tanh, from distance to chance',
    meaning:
      'It is 0 up to the threshold t and rises toward 1 above it, so the clearest cases change most often.',
    formula: 'max(tanh(z − t), 0)',
  },
  varpi: {
    title: 'ϖ (varpi), how much rarer',
    meaning:
      "Compares the client's own counts n of a sample's label y and of class j. It is 0 unless j is rarer on this client, and 1 from its most common class to its rarest.",
    formula: 'ϖ = max(n_y − n_j, 0) / (n_max − n_min)',
  },
  rho: {
    title: 'ρ (rho), the chance of a new label',
    meaning:
      'A random draw for each class, against this chance, decides whether the sample changes its label.',
    formula: 'ρ = max(tanh(z − t), 0) · ϖ',
  },
  alpha: {
    title: 'α (alpha), how alike the clients are',
    meaning:
      'Each class is dealt out in random shares. A small α leaves a client with few classes; a large one gives all clients the same mix.',
    formula: 'shares of a class ~ Dirichlet(α, …, α)',
  },
  ratio: {
    title: 'Imbalance ratio',
    meaning: 'Training samples of the largest class for each one of the rarest.',
    formula: 'ratio = n_max / n_min',
  },
  remedy: {
    title: 'Rival remedy',
    meaning:
      'A rival cure for rare classes, which a client can apply with its own counts alone. It starts at the re-labelling round, beside FedReLa. Set τ to 0 to see it alone.',
  },
  recall: {
    title: 'Recall, or accuracy on a class',
    meaning: "The share of a class's test samples that the model finds.",
    formula: 'found / (found + missed)',
  },
  precision: {
    title: 'Precision',
    meaning: 'Of the test samples that the model puts in a class, the share that belong there.',
    formula: 'found / (found + false alarms)',
  },
  alarm: {
    title: 'False alarm',
    meaning: 'A test sample of another class that the model takes for this one.',
  },
  F1: {
    title: 'F1',
    meaning: 'One number that is high only if precision P and recall R both are.',
    formula: 'F_1 = 2 P R / (P + R)',
  },
  overall: {
    title: 'Overall accuracy',
    meaning: 'The mean over classes, so that a rare class counts as much as a common one.',
    formula: 'Σ_j recall_j / classes',
  },
  interval: {
    title: '95% interval',
    meaning:
      'How far the gain could differ on other test samples. If it holds zero, this test cannot tell a gain from a loss. It does not cover other seeds.',
  },
} satisfies Record<string, Entry>;

export type TermName = keyof typeof ENTRIES;

export const GLOSSARY: Record<TermName, Entry> = ENTRIES;

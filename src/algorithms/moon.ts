/** MOON (Li, He and Song, 2021). */
import type { Algorithm } from './algorithm';

export const moon: Algorithm<{ mu: number; temperature: number; projection: number }> = {
  title: 'MOON',
  summary:
    "Each client keeps its last model. While it trains, a contrastive loss draws its features toward the global model's and away from that old one's.",
  parameters: {
    mu: {
      kind: 'number',
      min: 0,
      max: 100,
      label: 'Contrast μ',
      help: 'The weight of the contrastive loss; 0 is FedAvg.',
    },
    temperature: {
      kind: 'number',
      min: 0.01,
      max: 10,
      label: 'Temperature',
      help: 'A lower one makes small differences between features count more.',
    },
    projection: {
      kind: 'number',
      min: 0,
      max: 512,
      whole: true,
      label: 'Projection width',
      help: 'Adds a two-layer projection of this width to compare; 0 compares the last hidden layer.',
    },
  },
  defaults: { mu: 1, temperature: 0.5, projection: 0 },
  create: ({ mu, temperature, projection }) => ({
    closeModel(builder) {
      if (projection > 0) builder.addDense(builder.width, true).addDense(projection, false);
      return builder.withDenseHead();
    },
    keeps: 'weights',
    // A client's first turn has no previous model to move away from.
    objective: ({ memory }) =>
      memory && mu > 0 ? { contrastive: { mu, temperature, previous: memory } } : {},
  }),
};

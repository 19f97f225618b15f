/** Stored links leave the defaults out, so changing one takes a new format version and a line in version.ts. */
import { ALGORITHMS, type AlgorithmName } from '../../algorithms/registry';
import { NEWEST_READING } from '../../data/guesses';
import { ruleOf } from '../../relabel/rules';
import type { Choices, Source } from './experiment';

const COMMON: Choices = {
  seed: 0,
  engine: 'auto',
  'data.source': 'blobs',
  'data.size': 1000,
  'data.spread': 0.5,
  'data.classes': 8,
  'data.points': '',
  'data.file': '',
  'data.hash': '',
  'data.reading': NEWEST_READING,
  'data.train': [],
  'data.test': [],
  'data.labels': [],
  'data.skip': [],
  'data.label': '',
  'data.oneHot': [],
  'data.client': '',
  'data.group': '',
  'data.split': '',
  'data.include': [],
  'data.exclude': [],
  'data.categorical': [],
  'data.missing': [],
  'data.dropClasses': [],
  'data.mergeClasses': [],
  'data.rareClasses': [],
  'data.copies': 'auto',
  'data.overlap': 'auto',
  'data.header': 'auto',
  'data.decimal': 'auto',
  'data.encoding': '',
  'data.sheet': '',
  'data.side': 0,
  'data.testShare': 0.25,
  'imbalance.kind': 'step',
  'imbalance.ratio': 20,
  'imbalance.minority': [1],
  'clients.count': 10,
  'clients.alpha': 0.3,
  'clients.split': 'independent',
  'clients.participation': 1,
  'clients.off': [],
  'model.kind': 'mlp',
  'model.hidden': [16, 16],
  'model.filters': [8, 16],
  'model.depth': 10,
  'model.width': 8,
  'algorithm.name': 'fedavg',
  'training.rounds': 50,
  'training.epochs': 1,
  'training.batchSize': 32,
  'training.learningRate': 0.05,
  'training.momentum': 0.5,
  'training.weightDecay': 0,
  'training.augment': 'none',
  'relabel.round': 30,
  'relabel.tau': 5,
  'relabel.variant': 'paper',
  'relabel.rule': 'fedrela',
  'relabel.formula': ruleOf({ rule: 'fedrela' }).formula,
  'relabel.veto': [],
  'remedy.name': 'none',
  'remedy.goal': 'balanced',
};

/** Curved boundaries need a wider network and longer to learn. */
const CURVES: Choices = {
  'model.hidden': [32, 32],
  'training.rounds': 80,
  'training.momentum': 0.8,
  'relabel.round': 60,
};

const IMAGES: Choices = {
  'imbalance.minority': [0, 2, 4],
  'clients.count': 20,
  'model.hidden': [128],
  'training.rounds': 80,
  'training.learningRate': 0.03,
  'training.momentum': 0.9,
  'training.weightDecay': 0.00001,
  'relabel.round': 60,
};

const BY_SOURCE: Record<Source, Choices> = {
  blobs: { 'imbalance.minority': [1, 3] },
  moons: { ...CURVES, 'data.spread': 0.25 },
  rings: { ...CURVES, 'data.spread': 0.2 },
  spirals: { ...CURVES, 'data.spread': 0.2 },
  'long-tail': { 'data.spread': 0.42, 'imbalance.kind': 'long-tail', 'imbalance.ratio': 50 },
  // A drawing has few samples, so it takes more and smaller steps a round.
  drawing: {
    'data.spread': 0.15,
    'imbalance.kind': 'none',
    'clients.count': 6,
    'clients.alpha': 0.5,
    'model.hidden': [24, 24],
    'training.epochs': 2,
    'training.batchSize': 16,
  },
  'fashion-mnist': IMAGES,
  images: { ...IMAGES, 'imbalance.kind': 'auto' },
  table: {
    'imbalance.kind': 'none',
    'imbalance.minority': [0],
    'clients.count': 5,
    'clients.alpha': 1,
    'model.hidden': [32],
    'training.rounds': 60,
    'training.batchSize': 16,
    'relabel.round': 40,
  },
};

/** What each setting is when left out, given the choices that others follow. `choices` must be valid. */
export function defaultsGiven(choices: Choices): Choices {
  const source = (choices['data.source'] ?? COMMON['data.source']) as Source;
  const algorithm = (choices['algorithm.name'] ?? COMMON['algorithm.name']) as AlgorithmName;
  const defaults = { ...COMMON, ...BY_SOURCE[source] };
  for (const [key, value] of Object.entries(ALGORITHMS[algorithm].defaults))
    defaults[`algorithm.${key}`] = value;
  for (const [key, value] of Object.entries(ALGORITHMS[algorithm].sgd ?? {}))
    defaults[`training.${key}`] = value;
  if (choices['model.kind'] === 'cnn') defaults['model.hidden'] = [64];
  if (choices['model.kind'] === 'resnet') defaults['model.hidden'] = [];
  // The fork keeps its place in a run of another length.
  const rounds = Number(choices['training.rounds'] ?? defaults['training.rounds']);
  defaults['relabel.round'] = Math.floor(
    (rounds * Number(defaults['relabel.round'])) / Number(defaults['training.rounds']),
  );
  return defaults;
}

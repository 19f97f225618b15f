/** The one table of settings. The schema, the link and the page's controls are all made from it. */

import { ALGORITHM_NAMES, ALGORITHMS, type AlgorithmName } from '../../algorithms/registry';
import { DRAWING_TITLE } from '../../data/drawing';
import { isScene, SCENE_NAMES, sceneTitle } from '../../data/scenes';
import { GOAL_NAMES, GOALS } from '../../federation/goal';
import { REMEDIES, REMEDY_NAMES } from '../../federation/remedies';
import { RULES, ruleOf } from '../../relabel/rules';
import { TABLE_SETTINGS } from './data-table';
import type { Experiment } from './experiment';
import { choice, number, type Setting, whole } from './setting';

export const MAX_CLIENTS = 200;
export const MAX_TAU = 100;

const onScenes = ({ data }: Experiment) => isScene(data.source);
const onResNets = ({ model }: Experiment) => model.kind === 'resnet';
const onDrawings = ({ data }: Experiment) => data.source === 'drawing';

const SETTINGS: Record<string, Setting> = {
  'data.source': choice(
    'Data',
    {
      ...Object.fromEntries(SCENE_NAMES.map((name) => [name, sceneTitle(name)])),
      'fashion-mnist': 'Fashion-MNIST',
      drawing: DRAWING_TITLE,
      images: 'Your images',
      table: 'Your table',
    },
    'A generated 2-D scene, real images, or a drawing or file of your own.',
  ),
  'data.size': {
    ...whole(
      'Samples a class',
      10,
      20_000,
      'Training samples of each class, before the imbalance cuts some down.',
    ),
    appliesTo: onScenes,
  },
  'data.spread': {
    ...number('Spread', 0.02, 2, 'The noise around each shape. More spread means more overlap.'),
    appliesTo: (experiment) => onScenes(experiment) || onDrawings(experiment),
  },
  'data.classes': {
    ...whole('Classes', 6, 10, 'How many classes stand round the circle.'),
    appliesTo: ({ data }) => data.source === 'long-tail',
  },
  'data.points': {
    kind: 'drawing',
    label: 'Drawing',
    help: 'The dots of each class, as the page writes them.',
    appliesTo: onDrawings,
  },
  ...TABLE_SETTINGS,

  'imbalance.kind': choice(
    'Imbalance',
    { step: 'Step', 'long-tail': 'Long tail', none: 'None added', auto: 'Step, if balanced' },
    'A step cuts down the classes that you name; a long tail shrinks each class more than the last. Auto adds a step unless one class has twice the samples of another.',
  ),
  'imbalance.ratio': {
    ...number('Imbalance ratio', 1, 10_000, 'Samples in the largest class for each one in the rarest.'),
    appliesTo: ({ imbalance }) => imbalance.kind !== 'none',
  },
  'imbalance.minority': {
    kind: 'numbers',
    min: 0,
    max: 999,
    fewest: 0,
    most: 1000,
    label: 'Rare classes',
    help: 'The classes that the step cuts down, numbered from 0.',
    appliesTo: ({ imbalance }) => imbalance.kind === 'step',
  },

  'clients.count': whole('Clients', 1, MAX_CLIENTS, 'How many parties share out the training data.'),
  'clients.alpha': number(
    'How alike the clients are (α)',
    0.001,
    1000,
    'A small α gives each client only a few classes; a large one makes all clients alike.',
  ),
  'clients.split': choice(
    'How samples are dealt',
    {
      independent: 'Each sample draws its client',
      'equal-size': 'Clients of equal size',
      cut: 'Cut at the shares',
    },
    "As in FedReLa's code; as in CLIMB's; or a cut of each class, which gives the last client every class.",
  ),
  'clients.participation': number(
    'Participation',
    0.001,
    1,
    'The share of clients that the server picks each round.',
  ),
  'clients.off': {
    kind: 'numbers',
    min: 0,
    max: MAX_CLIENTS - 1,
    fewest: 0,
    most: MAX_CLIENTS,
    label: 'Clients switched off',
    help: 'Clients that sit out the whole experiment, numbered from 0.',
  },

  'model.kind': choice(
    'Network',
    { mlp: 'MLP', cnn: 'CNN', resnet: 'ResNet' },
    'Dense layers only; or, for images, two convolution blocks or a residual network before them.',
  ),
  'model.filters': {
    kind: 'numbers',
    min: 1,
    max: 64,
    fewest: 2,
    most: 2,
    label: 'Filters',
    help: 'How many 5 × 5 filters each of the two convolution blocks has.',
    appliesTo: ({ model }) => model.kind === 'cnn',
  },
  'model.depth': {
    ...choice(
      'Depth',
      { 10: 'ResNet-10', 18: 'ResNet-18', 34: 'ResNet-34' },
      'The paper takes 18 layers for CIFAR-10 and 34 for CIFAR-100. Each is about twice the work of the one before.',
    ),
    numeric: true,
    appliesTo: onResNets,
  },
  'model.width': {
    ...whole(
      'Width',
      1,
      64,
      "The first stage's filters; the paper has 64. Twice the width is up to four times the work.",
    ),
    appliesTo: onResNets,
  },
  'model.hidden': {
    kind: 'numbers',
    min: 1,
    max: 2048,
    fewest: 0,
    most: 8,
    label: 'Hidden layers',
    help: 'The width of each dense layer. With none, the boundaries are straight.',
  },

  'algorithm.name': choice(
    'Algorithm',
    Object.fromEntries(ALGORITHM_NAMES.map((name) => [name, ALGORITHMS[name].title])),
    'How clients train and how the server combines them. FedReLa plugs into each unchanged.',
  ),

  'training.rounds': whole(
    'Rounds',
    1,
    5000,
    'How often the server sends out the model and averages what comes back.',
  ),
  'training.epochs': whole('Local epochs', 1, 100, 'Passes that a client makes over its data in one round.'),
  'training.batchSize': whole('Batch size', 1, 1024, 'Samples in one gradient step.'),
  'training.learningRate': number(
    'Learning rate',
    1e-6,
    1000,
    'The size of a gradient step. Too large, and training diverges.',
  ),
  'training.momentum': number('Momentum', 0, 0.999, 'How much of the last step carries into the next.'),
  'training.weightDecay': number('Weight decay', 0, 1, 'A pull of every weight toward zero.'),
  'training.augment': {
    ...choice(
      'Augmentation',
      { none: 'None', 'crop-flip': 'Crop and flip' },
      'Shifts each training image by up to 4 pixels and mirrors half of them, as the paper does on CIFAR.',
    ),
    appliesTo: ({ data }) => data.source === 'fashion-mnist' || data.source === 'images',
  },

  'relabel.tau': number(
    'Re-labelling strength τ',
    0,
    MAX_TAU,
    "For each class, the top τ% of a client's samples may be re-labelled as it.",
  ),
  'relabel.round': whole(
    'Re-label at round',
    0,
    4999,
    'Baseline and FedReLa share this many rounds, then go on apart.',
  ),
  'relabel.variant': choice(
    'Version of the method',
    { paper: 'As in the paper', authors: "As in the authors' code" },
    'Their code divides the variance by n, not n − 1, and picks only among classes that fired.',
  ),
  'relabel.rule': choice(
    'Rule',
    Object.fromEntries(RULES.map((rule) => [rule, ruleOf(rule).title])),
    'The full method, an ablation of one part, the same moves on samples picked by chance, or your own formula.',
  ),
  'relabel.formula': {
    kind: 'formula',
    label: 'Formula',
    help: 'The chance that a sample moves to a class, from q, z, t, w and tau.',
    appliesTo: ({ relabel }) => ruleOf(relabel.rule).kind === 'own',
  },
  'relabel.veto': {
    kind: 'vetoes',
    label: 'Forbidden moves',
    help: 'Moves that are not made, such as kind:between-common, move:5-7, client:3 or sample:568.',
  },
  'remedy.name': choice(
    'Another remedy for imbalance',
    {
      none: 'No other remedy',
      ...Object.fromEntries(REMEDY_NAMES.map((name) => [name, REMEDIES[name].title])),
    },
    'A rival of FedReLa, which acts beside it from the re-labelling round on. With τ = 0 it acts alone.',
  ),
  'remedy.goal': {
    ...choice(
      "Goal of the remedy's strength",
      Object.fromEntries(GOAL_NAMES.map((goal) => [goal, GOALS[goal].title])),
      "The strength is the one that does best by this goal on the clients' own rows.",
    ),
    appliesTo: ({ remedy }) => remedy.name !== 'none' && REMEDIES[remedy.name].afterTraining !== undefined,
  },

  seed: whole(
    'Seed',
    0,
    2 ** 32 - 1,
    'Decides all chance: data, partition, first weights, batches and draws.',
  ),
  engine: choice(
    'Engine',
    { auto: 'Automatic', simd: 'SIMD (CPU)', webgpu: 'WebGPU' },
    'Automatic takes WebGPU only if a hardware GPU passes a check and trains a round clearly faster.',
  ),
};

/** All settings by path. An algorithm's own exist only while it is the chosen one. */
export function settingsFor(algorithm: AlgorithmName): Map<string, Setting> {
  const own = Object.entries(ALGORITHMS[algorithm].parameters);
  return new Map([
    ...Object.entries(SETTINGS),
    ...own.map(([key, setting]) => [`algorithm.${key}`, setting] as const),
  ]);
}

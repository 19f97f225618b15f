/** What of an experiment the Flower app carries over, and what it refuses. */
import { ALGORITHMS, type AlgorithmName } from '../algorithms/registry';
import { defaultsGiven } from '../experiment/settings/defaults';
import { type Choices, type Experiment, FORMAT_VERSION } from '../experiment/settings/experiment';
import { flatten } from '../experiment/settings/file';
import { ruleOf } from '../relabel/rules';
import { listed } from '../text/format';

/** Flower has a strategy for each of these. */
const STRATEGIES: AlgorithmName[] = ['fedavg', 'fedprox', 'fedadam', 'dp-fedavg'];
/** Their strategies would treat batch normalisation's running statistics as weights. */
const ALTER_STATISTICS: AlgorithmName[] = ['fedadam', 'dp-fedavg'];
const REMEDIES = ['none', 'shift'];

/** Settings by their names in the app's run config. All are numbers, fixed words or selectors, and never a user's text. */
export const RUN_CONFIG: Record<string, string> = {
  seed: 'seed',
  'clients.participation': 'participation',
  'algorithm.name': 'algorithm',
  'algorithm.mu': 'mu',
  'algorithm.serverRate': 'server-rate',
  'algorithm.clip': 'clip',
  'algorithm.noise': 'noise',
  'training.rounds': 'num-server-rounds',
  'training.epochs': 'local-epochs',
  'training.batchSize': 'batch-size',
  'training.learningRate': 'learning-rate',
  'training.momentum': 'momentum',
  'training.weightDecay': 'weight-decay',
  'training.augment': 'augment',
  'relabel.round': 'relabel-round',
  'relabel.tau': 'tau',
  'relabel.variant': 'variant',
  'relabel.veto': 'veto',
  'remedy.name': 'remedy',
  'remedy.goal': 'remedy-goal',
};

/** These have done their work once the data, the network and the rule are written. */
const ALREADY_APPLIED = /^(engine$|data\.|imbalance\.|clients\.|model\.|relabel\.(rule|formula)$)/;

export function settingsOf(experiment: Experiment): Choices {
  const { version: _, ...settings } = flatten(experiment, 'The experiment', FORMAT_VERSION);
  return settings as Choices;
}

/** Why there can be no Flower app of this experiment, if there cannot. */
export function refusalOf(experiment: Experiment): string | undefined {
  const { name } = experiment.algorithm;
  const { title } = ALGORITHMS[name];
  if (!STRATEGIES.includes(name)) {
    const offered = listed(STRATEGIES.map((offer) => ALGORITHMS[offer].title));
    return `Flower has no strategy for ${title} (${name}). Of ours it has ${offered}.`;
  }
  if (experiment.model.kind === 'resnet' && ALTER_STATISTICS.includes(name))
    return `Flower's ${title} (${name}) would alter a ResNet's running statistics, and can make a variance negative. Choose another algorithm or network.`;
  const { relabel, remedy } = experiment;
  if (!REMEDIES.includes(remedy.name))
    return `The Flower app cannot run remedy.name = ${remedy.name}. It needs remedy.name = ${REMEDIES.join(' or ')}.`;
  if (ruleOf(relabel).reassign)
    return `The Flower app cannot run relabel.rule = ${relabel.rule}. It runs rules that are a formula, and “${ruleOf(relabel).title}” also hands its moves to other samples.`;

  // By elimination, so that a setting added later is refused until the app learns it.
  const settings = settingsOf(experiment);
  const defaults = defaultsGiven(settings);
  const lacking = Object.keys(settings).filter(
    (path) =>
      !(path in RUN_CONFIG) && !ALREADY_APPLIED.test(path) && `${settings[path]}` !== `${defaults[path]}`,
  );
  if (lacking.length === 0) return undefined;
  const setTo = (values: Choices) => listed(lacking.map((path) => `${path} = ${values[path]}`));
  return `The Flower app cannot run ${setTo(settings)}. It needs ${setTo(defaults)}.`;
}

import type { AlgorithmChoice } from '../../algorithms/registry';
import type { ImbalanceChoice } from '../../data/imbalance';
import type { Split } from '../../data/partition';
import type { PlanSettings } from '../../data/plan-settings';
import type { SceneName } from '../../data/scenes';
import type { Augment } from '../../engines/crops';
import type { EngineName } from '../../engines/engine';
import type { ResNetDepth } from '../../engines/model';
import type { Goal } from '../../federation/goal';
import type { RemedyName } from '../../federation/remedies';
import type { Variant } from '../../relabel/equations';
import type { Rule } from '../../relabel/rules';

/** Of links, experiment files and grids. A changed default or meaning needs a new one, with a migration. */
export const FORMAT_VERSION = 3;

/** `images` and `table` are the user's own files. */
export type Source = SceneName | 'drawing' | 'fashion-mnist' | 'images' | 'table';

export interface DataSettings extends Required<Omit<PlanSettings, 'fold'>> {
  source: Source;
  size: number;
  spread: number;
  classes: number;
  /** A drawing, as `writeDrawing` gives it. */
  points: string;
  file: string;
  hash: string;
}

/** Every setting, with its default filled in. */
export interface Experiment {
  seed: number;
  engine: 'auto' | EngineName;
  data: DataSettings;
  imbalance: ImbalanceChoice;
  clients: { count: number; alpha: number; split: Split; participation: number; off: number[] };
  model: {
    kind: 'mlp' | 'cnn' | 'resnet';
    hidden: number[];
    filters: number[];
    depth: ResNetDepth;
    width: number;
  };
  algorithm: AlgorithmChoice;
  training: {
    rounds: number;
    epochs: number;
    batchSize: number;
    learningRate: number;
    momentum: number;
    weightDecay: number;
    augment: Augment;
  };
  relabel: { round: number; tau: number; variant: Variant; rule: Rule; formula: string; veto: string[] };
  remedy: { name: RemedyName | 'none'; goal: Goal };
}

export type Value = number | string | number[] | string[];

/** Settings by dotted path, such as `relabel.tau`. What is left out has its default. */
export type Choices = Readonly<Record<string, Value>>;

export function differsBeyondTau(a: Experiment, b: Experiment): boolean {
  const rest = (experiment: Experiment) =>
    JSON.stringify({ ...experiment, relabel: { ...experiment.relabel, tau: 0 } });
  return a !== b && rest(a) !== rest(b);
}

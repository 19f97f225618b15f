import type { Accuracy } from '../../experiment/results/metrics';
import type { Experiment } from '../../experiment/settings/experiment';
import type { Population } from '../../experiment/setup/population';
import type { Federation, Fork } from '../../experiment/training/federation';
import type { Lineage } from '../../experiment/training/lineage';
import type { Extent, Regions } from '../../pictures/regions';
import type { Scores } from '../../relabel/reallocator';

/** An experiment as far as it has got. */
export interface Run {
  experiment: Experiment;
  federation: Federation;
  population: Population;
  /** These three come together, once the trunk is trained. */
  fork?: Fork;
  /** By client, for those with data. */
  scores?: Map<number, Scores>;
  branch?: Lineage;
}

export interface PlanePicture {
  kind: 'plane';
  /** Where the data lies. The regions reach further, to fill a panel of any shape. */
  focus: Extent;
  extent: Extent;
  baseline: Regions;
  fedrela?: Regions;
  best?: Regions;
}

/** Each arm's logits, as [test sample, class]: all that the boundary of any class is drawn from. */
export interface LogitsPicture {
  kind: 'logits';
  baseline: Float32Array;
  fedrela?: Float32Array;
}

/** All that the panels show of one round. It changes as a whole, so that they never disagree. */
export interface Frame extends Run {
  /** How many rounds the models shown have had. */
  round: number;
  /** The last round that both arms have reached. */
  reached: number;
  baseline: Accuracy;
  /** Before the fork there is only the baseline. */
  fedrela?: Accuracy;
  picture: PlanePicture | LogitsPicture;
}

export interface SweepPoint {
  tau: number;
  accuracy: Accuracy;
}

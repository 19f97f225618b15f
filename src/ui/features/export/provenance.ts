/** What an export is of, and whether that is the finished result of the settings. */
import { ALGORITHMS } from '../../../algorithms/registry';
import { methodName } from '../../../experiment/results/arm-name';
import { differsBeyondTau, type Experiment, FORMAT_VERSION } from '../../../experiment/settings/experiment';
import { treatmentOf } from '../../../federation/treatment';
import { ruleOf } from '../../../relabel/rules';
import type { Frame } from '../../state/frame';

export interface Caveat {
  /** For a file's name. */
  tag: string;
  sentence: string;
}

export function outdated(frame: Frame, asked: Experiment): Caveat | undefined {
  if (!differsBeyondTau(frame.experiment, asked) && frame.experiment.relabel.tau === asked.relabel.tau)
    return;
  return { tag: 'earlier-settings', sentence: 'These results are still those of the earlier settings.' };
}

export function unfinished({ experiment }: Frame, round: number): Caveat | undefined {
  const { rounds } = experiment.training;
  if (round === rounds) return;
  return {
    tag: `round-${round}-of-${rounds}`,
    sentence: `This is round ${round} of ${rounds}, not the final result.`,
  };
}

export function inWords(caveats: (Caveat | undefined)[]): string {
  return caveats.flatMap((caveat) => caveat?.sentence ?? []).join(' ');
}

/** Nothing of a user's text goes into a file's name. */
export function fileName(experiment: Experiment, what: string, caveats: (Caveat | undefined)[] = []): string {
  const { data, algorithm, relabel, remedy } = experiment;
  const parts = [
    'fedrela',
    data.source,
    algorithm.name,
    remedy.name !== 'none' && remedy.name,
    ruleOf(relabel).kind !== 'method' && relabel.rule,
    relabel.veto.length > 0 && 'vetoed',
    ruleOf(relabel).usesTau && `tau${relabel.tau}`,
    ...caveats.map((caveat) => caveat?.tag),
    what,
  ];
  return parts.filter(Boolean).join('-');
}

export function caption({ population, experiment, round }: Frame): string {
  const { algorithm, relabel, training, seed } = experiment;
  const parts = [
    population.dataset.title,
    ALGORITHMS[algorithm.name].title,
    methodName(treatmentOf(experiment)),
    ruleOf(relabel).usesTau && `τ = ${relabel.tau}%`,
    `round ${round} of ${training.rounds}`,
    `seed ${seed}`,
  ];
  return parts.filter(Boolean).join(' · ');
}

/** Goes inside binary files, whose names may not last. */
export function about({ population, experiment, federation }: Frame) {
  const { title, classes } = population.dataset;
  return {
    version: FORMAT_VERSION,
    data: title,
    classes,
    engine: federation.deployment.engine,
    settings: experiment,
  };
}

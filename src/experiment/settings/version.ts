/** Format versions of links, experiment files and grids, and the way from an older one to the newest. */

import { FIRST_READING } from '../../data/guesses';
import { InputError } from '../../data/input-error';
import { quote } from '../../text/quote';
import { defaultsGiven } from './defaults';
import { type Choices, FORMAT_VERSION } from './experiment';

/** A missing version is version 1. */
export function checkVersion(version: unknown, what: string, newest = FORMAT_VERSION): number {
  const found = version === undefined ? 1 : version;
  if (typeof found !== 'number' || !Number.isInteger(found) || found < 1) {
    throw new InputError(
      `${what} has version ${quote(version)}; version must be a whole number from 1 to ${newest}.`,
    );
  }
  if (found > newest) {
    throw new InputError(
      `${what} has format version ${found}, from a newer FedReLa Lab. This one reads up to version ${newest}: update it to go on.`,
    );
  }
  return found;
}

/** Writes out the defaults that version 1 had and version 2 does not. `choices` must be valid. */
function fromVersion1(choices: Choices): Choices {
  const underFedAvg = defaultsGiven({ ...choices, 'algorithm.name': 'fedavg' });
  const byAlgorithm: Record<string, Choices> = {
    fedprox: { 'algorithm.mu': 1 },
    moon: { 'algorithm.mu': 5 },
    fednova: {
      'training.momentum': underFedAvg['training.momentum'],
      'training.learningRate': underFedAvg['training.learningRate'],
    },
  };
  return {
    'clients.split': 'cut',
    ...(choices['data.source'] === 'images' && { 'imbalance.kind': 'step' }),
    ...byAlgorithm[String(choices['algorithm.name'])],
    ...choices,
  };
}

/** Stored choices, as the newest version spells them. Without a version they are of the newest. */
export function upgraded(choices: Choices, version: unknown): Choices {
  if (version !== 1 && version !== 2) return choices;
  const hasFiles = choices['data.source'] === 'table' || choices['data.source'] === 'images';
  return {
    ...(hasFiles && { 'data.reading': FIRST_READING }),
    ...(version === 1 ? fromVersion1(choices) : choices),
  };
}

/** Compare averaged three seeds then, unless its link said otherwise. */
export function viewFromVersion1(view: Record<string, string>): Record<string, string> {
  return view.page === 'compare' ? { seeds: '3', ...view } : view;
}

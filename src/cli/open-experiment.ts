/** What `run` and `choose` do before they train. */
import { InputError } from '../data/input-error';
import type { Experiment } from '../experiment/settings/experiment';
import { readExperimentFile } from '../experiment/settings/file';
import { resolve, strayVeto, validate } from '../experiment/settings/schema';
import type { Lab } from '../experiment/training/lab';
import { treatmentOf } from '../federation/treatment';
import { type DataFlags, readDataFlags } from './data-flags';
import { readOneFile } from './node-lab';
import { noteSetup } from './notes';

/** The files that the flags for data name. */
export function inputsOf({ data = [], train = [], test = [], labels = [], skip = [] }: DataFlags): string[] {
  return [...data, ...train, ...test, ...labels, ...skip];
}

export async function openExperiment(path: string | undefined, flags: DataFlags) {
  const raw = path === undefined ? {} : readExperimentFile(await readOneFile(path), path);
  const given = await readDataFlags(flags, raw);
  const choices = validate({ ...raw, ...given.settings });
  const experiment = resolve(choices);
  given.check(experiment);
  if (experiment.engine === 'webgpu')
    console.error('Note: the command line always trains on the SIMD engine.');
  return { choices, experiment, load: given.load };
}

/** Reads the data, says what was guessed of it, and refuses a veto that names something it lacks. */
export async function prepareFederation(lab: Lab, experiment: Experiment) {
  const federation = await lab.prepare(experiment, 'simd');
  const { dataset, clientRows } = federation.population;
  noteSetup(experiment, federation.population);
  const counts = {
    classes: dataset.classes.length,
    clients: clientRows.length,
    samples: dataset.train.count,
  };
  const stray = strayVeto(treatmentOf(experiment).veto ?? [], counts);
  if (stray) throw new InputError(stray.message);
  return federation;
}

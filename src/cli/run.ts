import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import { InputError } from '../data/input-error';
import { readNewLabels } from '../experiment/label-files/read';
import { newLabelsCsv, posteriorsCsv } from '../experiment/label-files/write';
import { type Arms, resultOf } from '../experiment/results/result';
import type { Experiment } from '../experiment/settings/experiment';
import { crossValidate, DEFAULT_FOLDS } from '../experiment/training/cross-validation';
import type { Federation } from '../experiment/training/federation';
import { labellingOf, repairNotices } from '../experiment/training/labelling';
import { roundsToTrain, runArms } from '../experiment/training/run';
import { type Treatment, treatmentOf } from '../federation/treatment';
import { ruleOf } from '../relabel/rules';
import { readVeto } from '../relabel/veto';
import { addDataFlags, type DataFlags } from './data-flags';
import { readOneFile, wholeNumber, withLab, workersOption } from './node-lab';
import { noteLabels } from './notes';
import { inputsOf, openExperiment, prepareFederation } from './open-experiment';
import { announceDuration, progressLine } from './progress-line';
import { runReport } from './run-report';
import { printable } from './text-table';
import { checkOutputs, writeOutput } from './write-file';

const MOST_FOLDS = 20;

interface RunOptions extends DataFlags {
  folds?: number;
  savePosteriors?: string;
  saveLabels?: string;
  newLabels?: string;
  workers: number;
  json?: boolean;
}

const note = (text: string) => console.error(printable(`Note: ${text}`));

/** A file's labels take the place of the rule and its vetoes. A remedy still acts beside them. */
async function treatmentFor(
  federation: Federation,
  experiment: Experiment,
  path?: string,
): Promise<Treatment> {
  const own = treatmentOf(experiment);
  if (path === undefined) return own;
  const file = { name: basename(path), bytes: await readOneFile(path) };
  const { treatment, notices } = await readNewLabels(file, federation.population);
  notices.forEach(note);
  if (own.veto) note('relabel.veto does not apply to the labels of --new-labels.');
  return { ...treatment, remedy: own.remedy, goal: own.goal };
}

/** Saves what was asked for, and says where a user's formula gave no chance. */
async function lookAtFork(
  federation: Federation,
  experiment: Experiment,
  treatment: Treatment,
  options: RunOptions,
) {
  const { savePosteriors, saveLabels } = options;
  const { relabel, seed } = experiment;
  if (!savePosteriors && !saveLabels && ruleOf(relabel).kind !== 'own') return;
  const { population } = federation;
  const scores = await (await federation.forkAt(relabel.round, relabel.variant)).scores();
  const labelling = labellingOf(scores, population, treatment, seed);
  repairNotices(labelling).forEach(note);
  if (savePosteriors) writeOutput(savePosteriors, posteriorsCsv(scores, population));
  if (saveLabels) writeOutput(saveLabels, newLabelsCsv(labelling.moves, population));
}

async function run(path: string | undefined, options: RunOptions): Promise<void> {
  const { folds, savePosteriors, saveLabels, newLabels, workers, json } = options;
  checkOutputs([savePosteriors, saveLabels], [path, newLabels, ...inputsOf(options)]);
  const { experiment, load } = await openExperiment(path, options);
  if (folds && treatmentOf(experiment).veto?.some((selector) => readVeto(selector)?.by === 'sample'))
    throw new InputError(
      'With --folds, relabel.veto cannot name a sample: each fold numbers its samples anew.',
    );

  const rounds = (folds ?? 1) * roundsToTrain(experiment, 1);
  const progress = progressLine(rounds);
  const job = { onTrained: progress.advance };
  const arms = await withLab({ workers, load }, async (lab): Promise<Arms> => {
    const federation = await prepareFederation(lab, experiment);
    const treatment = await treatmentFor(federation, experiment, newLabels);
    await announceDuration(federation.deployment, experiment, rounds);
    if (folds) return crossValidate(lab, experiment, 'simd', { ...job, folds });
    const finished = await runArms(federation, experiment, job, treatment);
    progress.clear();
    await lookAtFork(federation, experiment, treatment, options);
    return finished;
  }).finally(progress.clear);
  // The report says this too, but may be going to a file.
  if (!newLabels && (json || !process.stdout.isTTY))
    noteLabels({ experiment, population: arms.federation.population, moves: arms.fedrela.moves });
  console.log(
    json ? JSON.stringify(resultOf(arms)) : runReport(arms, experiment, newLabels && basename(newLabels)),
  );
}

export function addRunCommand(program: Command): void {
  const command = program
    .command('run')
    .description('run one experiment, and print baseline and FedReLa side by side')
    .argument('[experiment.json]', 'the settings; without it, the default scene');
  addDataFlags(command)
    .addOption(
      new Option('--folds [n]', 'cross-validate a table, so that every row is tested once')
        .preset(String(DEFAULT_FOLDS))
        .argParser(wholeNumber(2, MOST_FOLDS))
        .conflicts(['savePosteriors', 'saveLabels', 'newLabels']),
    )
    .option('--save-posteriors <file>', "write the model's probabilities at the re-labelling round, as CSV")
    .option('--save-labels <file>', 'write the new labels, as CSV')
    .option(
      '--new-labels <file>',
      "train on a table's sample and new_label columns, in place of FedReLa's labels",
    )
    .addOption(workersOption())
    .option('--json', 'print the result as JSON')
    .action(run);
}

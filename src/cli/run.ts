import { type Command, Option } from 'commander';
import { resultOf } from '../experiment/results/result';
import { readExperimentFile } from '../experiment/settings/file';
import { resolve, validate } from '../experiment/settings/schema';
import { crossValidate, DEFAULT_FOLDS } from '../experiment/training/cross-validation';
import { roundsToTrain, runArms } from '../experiment/training/run';
import { addDataFlags, type DataFlags, readDataFlags } from './data-flags';
import { readOneFile, wholeNumber, withLab, workersOption } from './node-lab';
import { noteLabels, noteSetup } from './notes';
import { announceDuration, progressLine } from './progress-line';
import { runReport } from './run-report';

const MOST_FOLDS = 20;

interface RunOptions extends DataFlags {
  folds?: number;
  workers: number;
  json?: boolean;
}

async function run(path: string | undefined, options: RunOptions): Promise<void> {
  const { folds, workers, json } = options;
  const raw = path === undefined ? {} : readExperimentFile(await readOneFile(path), path);
  const given = await readDataFlags(options, raw);
  const experiment = resolve(validate({ ...raw, ...given.settings }));
  given.check(experiment);
  if (experiment.engine === 'webgpu')
    console.error('Note: the command line always trains on the SIMD engine.');

  const rounds = (folds ?? 1) * roundsToTrain(experiment, 1);
  const progress = progressLine(rounds);
  const job = { onTrained: progress.advance };
  const arms = await withLab({ workers, load: given.load }, async (lab) => {
    const federation = await lab.prepare(experiment, 'simd');
    noteSetup(experiment, federation.population);
    await announceDuration(federation.deployment, experiment, rounds);
    return folds
      ? crossValidate(lab, experiment, 'simd', { ...job, folds })
      : runArms(federation, experiment, job);
  }).finally(progress.clear);
  // The report says this too, but may be going to a file.
  if (json || !process.stdout.isTTY)
    noteLabels({ experiment, population: arms.federation.population, moves: arms.fedrela.moves });
  console.log(json ? JSON.stringify(resultOf(arms)) : runReport(arms, experiment));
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
        .argParser(wholeNumber(2, MOST_FOLDS)),
    )
    .addOption(workersOption())
    .option('--json', 'print the result as JSON')
    .action(run);
}

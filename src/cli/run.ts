import type { Command } from 'commander';
import { fingerprint } from '../data/fingerprint';
import { InputError } from '../data/input-error';
import { kindOfFiles } from '../data/sources/file-kind';
import { type Measure, measureOf } from '../experiment/grid/summary';
import type { Result } from '../experiment/result';
import { roundsToTrain, runExperiment } from '../experiment/run';
import { readExperimentFile } from '../experiment/settings/file';
import { resolve, validate } from '../experiment/settings/schema';
import { warningsOf } from '../experiment/warnings';
import { sum } from '../math/arrays';
import { datasetLoader, readOneFile, withLab, workersOption } from './node-lab';
import { progressLine } from './progress-line';
import { readInputFiles } from './read-files';
import { printable, textTable } from './text-table';

interface RunOptions {
  data?: string;
  label?: string;
  workers: number;
  json?: boolean;
}

function accuracyCells(before: number | null, after: number | null): string[] {
  if (before === null || after === null) return ['no test samples', '', ''];
  const gain = Number((after - before).toFixed(1));
  return [before.toFixed(1), after.toFixed(1), `${gain >= 0 ? '+' : ''}${gain.toFixed(1)}`];
}

function resultTable({ classes, trainCounts, baseline, fedrela }: Result, tau: number): string {
  const measures = [...Object.keys(baseline.groups), 'overall'] as Measure[];
  const table = textTable([
    ['Class', 'Training', 'Baseline %', 'FedReLa %', 'Gain'],
    ...classes.map((name, c) => [
      name,
      String(trainCounts[c]),
      ...accuracyCells(baseline.perClass[c], fedrela.perClass[c]),
    ]),
    [],
    ...measures
      .filter((measure) => measureOf(baseline, measure) !== null)
      .map((measure) => [
        measure,
        '',
        ...accuracyCells(measureOf(baseline, measure), measureOf(fedrela, measure)),
      ]),
  ]);
  return `${table}\n\n${fedrela.relabelled} of ${sum(trainCounts)} labels changed at τ = ${tau}.`;
}

async function run(path: string | undefined, { data, label, workers, json }: RunOptions): Promise<void> {
  const raw = path === undefined ? {} : readExperimentFile(await readOneFile(path), path);
  const files = data === undefined ? undefined : await readInputFiles(data);
  if (files) raw['data.source'] = kindOfFiles(files);
  if (label !== undefined) raw['data.label'] = label;
  const experiment = resolve(validate(raw));

  if (label !== undefined && experiment.data.source !== 'table') {
    throw new InputError('--label names a column of a table, but --data gives no table.');
  }
  if (files && experiment.data.hash && experiment.data.hash !== fingerprint(files)) {
    console.error(
      printable(`Note: ${data} differs from the ${experiment.data.file} that this experiment was made with.`),
    );
  }
  if (experiment.engine === 'webgpu')
    console.error('Note: the command line always trains on the SIMD engine.');

  const progress = progressLine(roundsToTrain(experiment, 1));
  const result = await withLab({ workers, load: datasetLoader(files) }, async (lab) => {
    const federation = await lab.prepare(experiment, 'simd');
    const { population } = federation;
    for (const note of [...population.dataset.notices, ...Object.values(warningsOf(experiment, population))])
      if (note) console.error(printable(`Note: ${note}`));
    return runExperiment(federation, experiment, { onTrained: progress.advance });
  }).finally(progress.clear);
  console.log(json ? JSON.stringify(result) : resultTable(result, experiment.relabel.tau));
}

export function addRunCommand(program: Command): void {
  program
    .command('run')
    .description('run one experiment, and print baseline and FedReLa side by side')
    .argument('[experiment.json]', 'the settings; without it, the default scene')
    .option('--data <path>', 'a folder, an archive or a table that replaces the data source')
    .option('--label <column>', "a table's label column, by name or number")
    .addOption(workersOption())
    .option('--json', 'print the result as JSON')
    .action(run);
}

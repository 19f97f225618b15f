import { basename } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../data/input-error';
import { settled } from '../data/plan';
import { FILE_PATHS, hashWithPlan, planChoices, planSettings } from '../experiment/settings/data-table';
import { readExperimentFile, writeExperimentFile } from '../experiment/settings/file';
import { resolve, validate } from '../experiment/settings/schema';
import { listed } from '../text/format';
import { addDataFlags, type DataFlags, readDataFlags } from './data-flags';
import { readOneFile } from './node-lab';
import { notePlan } from './notes';
import { planReport, remarksOf } from './plan-report';
import { printable } from './text-table';

async function showPlan(
  path: string | undefined,
  { json, ...flags }: DataFlags & { json?: boolean },
): Promise<void> {
  if (!flags.data) throw new InputError('A plan is for your own data: give that with --data.');
  const raw = path === undefined ? {} : readExperimentFile(await readOneFile(path), path);
  const given = await readDataFlags(flags, raw);
  const choices = validate({ ...raw, ...given.settings });
  const experiment = resolve(choices);
  given.check(experiment);
  const { plan } = await given.load(experiment);
  if (!plan) throw new Error('The data came without a plan.');
  if (!json) {
    console.log([planReport(plan), '', ...remarksOf(plan).map(printable)].join('\n'));
    return;
  }
  notePlan(plan);
  const settings = settled(plan, planSettings(choices));
  const saved = {
    ...Object.fromEntries(Object.entries(choices).filter(([key]) => !FILE_PATHS.includes(key))),
    ...planChoices(settings),
    'data.file': listed(
      flags.data.map((one) => basename(one)),
      3,
    ),
    'data.hash': hashWithPlan(given.fingerprints(experiment)[0], settings),
  };
  process.stdout.write(writeExperimentFile(saved));
}

export function addPlanCommand(program: Command): void {
  const command = program
    .command('plan')
    .description('show how your data would be read, and train nothing')
    .argument('[experiment.json]', 'the settings; without it, the newest defaults');
  addDataFlags(command).option('--json', 'print an experiment file that holds the plan').action(showPlan);
}

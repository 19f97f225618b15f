import { Command, Option } from 'commander';
import { InputError } from '../data/input-error';
import { type Choice, choiceOf } from '../experiment/choosing/choice';
import { roundsToChoose, runTrials, type Trials, whyNoChoice } from '../experiment/choosing/trials';
import { type Decision, decisionOf } from '../experiment/report/decision';
import { reportHtml } from '../experiment/report/report';
import { totalMoves } from '../experiment/results/moves';
import { GOAL_NAMES, GOALS, type Goal } from '../federation/goal';
import { REMEDIES, REMEDY_NAMES } from '../federation/remedies';
import { percent } from '../text/format';
import { addDataFlags, type DataFlags } from './data-flags';
import { withLab, workersOption } from './node-lab';
import { inputsOf, openExperiment, prepareFederation } from './open-experiment';
import { announceDuration, progressLine } from './progress-line';
import { printable, textTable } from './text-table';
import { checkOutputs, writeOutput } from './write-file';

interface ChooseOptions extends DataFlags {
  goal: Goal;
  rivals?: boolean;
  report?: string;
  workers: number;
  json?: boolean;
}

/** The flags for data as they were given, for the report's command that repeats it. */
function dataArgsOf(command: Command): string[] {
  return addDataFlags(new Command()).options.flatMap((option) => {
    const name = option.attributeName();
    if (command.getOptionValueSource(name) !== 'cli') return [];
    const values: unknown[] = [command.getOptionValue(name)].flat();
    return values.flatMap((value) => [
      String(option.long),
      ...(typeof value === 'boolean' ? [] : [String(value)]),
    ]);
  });
}

function choiceJson(choice: Choice, { bytes, diverged }: Trials, { judged, verdict }: Decision) {
  const { goal, chosen, candidates, baseline, rivals, classCounts, fitsTrainingRows, warnings } = choice;
  return {
    goal,
    chosen,
    candidates: candidates.map(({ tau, estimate, test, moves }) => ({
      tau,
      estimate,
      test,
      relabelled: totalMoves(moves),
    })),
    baseline: { estimate: baseline.estimate, test: baseline.test },
    rivals: rivals.map(({ remedy, strength, estimate, test }) => ({ remedy, strength, estimate, test })),
    verdict: { tau: judged, answer: verdict.answer },
    ...{ fitsTrainingRows, warnings, diverged, classCounts, bytes },
  };
}

function choiceText({ goal, chosen, candidates, rivals }: Choice, decision: Decision): string {
  const table = textTable(
    [
      [GOALS[goal].score, 'Estimate', 'Test set', 'New labels', ''],
      ...candidates.map(({ tau, estimate, test, moves }) => [
        `τ = ${tau}`,
        percent(estimate),
        percent(test),
        String(totalMoves(moves)),
        tau === chosen && decision.isTrusted ? 'chosen' : '',
      ]),
      [],
      ...rivals.map(({ remedy, strength, estimate, test }) => [
        `${REMEDIES[remedy].title} alone`,
        percent(estimate),
        percent(test),
        '0',
        strength === undefined ? '' : `at the chosen strength ${strength}`,
      ]),
    ],
    { endsInWords: true },
  );
  const { headline, reasons, price, onTau, onTest, cost } = decision;
  const more = rivals.length < REMEDY_NAMES.length && 'Add --rivals to train the other remedies too.';
  const paragraphs = [[headline, reasons, price, more], [onTau, onTest], [cost]];
  return [table, ...paragraphs.map((lines) => printable(lines.filter(Boolean).join('\n')))].join('\n\n');
}

async function choose(path: string | undefined, options: ChooseOptions, command: Command): Promise<void> {
  const { goal, report, workers, json } = options;
  checkOutputs([report], [path, ...inputsOf(options)]);
  const { choices, experiment, load } = await openExperiment(path, options);
  const refusal = whyNoChoice(experiment);
  if (refusal) throw new InputError(refusal);

  const rivals = options.rivals || report ? REMEDY_NAMES : undefined;
  const rounds = roundsToChoose(experiment, rivals);
  const progress = progressLine(rounds);
  const evidence = await withLab({ workers, load }, async (lab) => {
    const federation = await prepareFederation(lab, experiment);
    await announceDuration(federation.deployment, experiment, rounds);
    const trials = await runTrials(federation, experiment, { rivals, onTrained: progress.advance });
    return { experiment, population: federation.population, trials };
  }).finally(progress.clear);

  const [choice, decision] = [choiceOf(evidence.trials, goal), decisionOf(evidence, goal)];
  for (const warning of choice.warnings) console.error(`Note: ${warning}`);
  console.log(
    json ? JSON.stringify(choiceJson(choice, evidence.trials, decision)) : choiceText(choice, decision),
  );
  if (report) writeOutput(report, reportHtml(decision, { choices, dataArgs: dataArgsOf(command) }));
}

export function addChooseCommand(program: Command): void {
  const command = program
    .command('choose')
    .description("choose τ from the clients' own training rows, without the test set")
    .argument('[experiment.json]', 'the settings; without it, the default scene');
  addDataFlags(command)
    .addOption(
      new Option('--goal <name>', 'balanced: every class counts alike; f1: false alarms count too')
        .choices(GOAL_NAMES)
        .default('balanced'),
    )
    .option('--rivals', 'try every other remedy alone, and not only the logit shift')
    .option('--report <file>', 'write a report as one HTML file; implies --rivals')
    .addOption(workersOption())
    .option('--json', 'print the result as JSON')
    .action(choose);
}

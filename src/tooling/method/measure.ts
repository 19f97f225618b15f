import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readDataFlags } from '../../cli/data-flags';
import { withLab } from '../../cli/node-lab';
import { defaultWorkerCount } from '../../cli/threads';
import { choiceOf } from '../../experiment/choosing/choice';
import { runTrials } from '../../experiment/choosing/trials';
import type { Experiment } from '../../experiment/settings/experiment';
import { resolve, validate } from '../../experiment/settings/schema';
import { trainArms } from '../../experiment/training/arms';
import type { Federation } from '../../experiment/training/federation';
import { labellingOf, randomControl } from '../../experiment/training/labelling';
import type { Goal } from '../../federation/goal';
import { treatmentOf } from '../../federation/treatment';
import { CASES, type Case, type Measured, RESULTS_FILE, readResults, SEEDS, VETO } from './results';
import { METHOD_PAGE, withTables } from './tables';

const kept = (score: number | null | undefined) => Number(Number(score).toFixed(3));

async function measureVeto(federation: Federation, experiment: Experiment): Promise<Measured['veto']> {
  const { relabel, seed } = experiment;
  const scores = await (await federation.forkAt(relabel.round, relabel.variant)).scores();
  const free = treatmentOf(experiment, VETO.tau);
  const vetoed = { ...free, veto: [VETO.selector] };
  const control = randomControl(vetoed, labellingOf(scores, federation.population, vetoed, seed), seed);
  const { fork, arms } = await trainArms(federation, experiment, [free, vetoed, control]);
  const [first, second, third] = await Promise.all(
    arms.map(async ({ lineage, accuracy }) => ({
      relabelled: await fork.countRelabelled(lineage),
      rare: kept(accuracy.groups.minority),
      overall: kept(accuracy.overall),
    })),
  );
  return { free: first, vetoed: second, control: third };
}

export async function measureCase(one: Case, seed: number, tables = ''): Promise<Measured> {
  const given = await readDataFlags({ data: one.file ? [join(tables, one.file)] : [] });
  const experiment = resolve(validate({ ...given.settings, ...one.choices, seed }));
  return withLab({ workers: defaultWorkerCount(), load: given.load }, async (lab) => {
    const federation = await lab.prepare(experiment, 'simd');
    const trials = await runTrials(federation, experiment);
    const scoresFor = (goal: Goal) => {
      const { chosen, candidates, rivals } = choiceOf(trials, goal);
      return {
        chosen,
        taus: candidates.map(({ tau }) => tau),
        estimates: candidates.map(({ estimate }) => kept(estimate)),
        tests: candidates.map(({ test }) => kept(test)),
        shift: kept(rivals.find(({ remedy }) => remedy === 'shift')?.test),
      };
    };
    return {
      title: one.title,
      seed,
      fitsTrainingRows: choiceOf(trials, 'balanced').fitsTrainingRows,
      goals: { balanced: scoresFor('balanced'), f1: scoresFor('f1') },
      ...(VETO.cases.includes(one) && { veto: await measureVeto(federation, experiment) }),
    };
  });
}

/** Runs what the results file lacks, saving as it goes, and then writes the page's tables. */
export async function measure(tables?: string): Promise<void> {
  const results = readResults();
  for (const one of CASES.filter(({ file }) => tables || !file)) {
    for (const seed of SEEDS) {
      if (results.some((result) => result.title === one.title && result.seed === seed)) continue;
      console.error(`${one.title}, seed ${seed}`);
      results.push(await measureCase(one, seed, tables));
      writeFileSync(RESULTS_FILE, `[\n${results.map((result) => JSON.stringify(result)).join(',\n')}\n]\n`);
    }
  }
  writeFileSync(METHOD_PAGE, withTables(readFileSync(METHOD_PAGE, 'utf8'), results));
}

/** The default scene on Flower and PyTorch, beside ours: gains over seeds, and rounds a second. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median } from 'd3-array';
import { writeFolder } from '../cli/flower';
import { withLab } from '../cli/node-lab';
import { textTable } from '../cli/text-table';
import type { Choices } from '../experiment/settings/experiment';
import { resolve } from '../experiment/settings/schema';
import type { Lab } from '../experiment/training/lab';
import { roundsToTrain, runArms } from '../experiment/training/run';
import IN_PROCESS from '../flower/checks/in_process.py?raw';
import { flowerApp } from '../flower/files';
import { deviation, indices, mean, sum } from '../math/arrays';
import { fixed, gainOf, points } from '../text/format';
import { startScript } from './pytorch';

const SEEDS = 5;
/** A SuperNode takes seconds over any turn, so this one is short. */
const ON_SUPERNODES: Choices = { 'clients.count': 3, 'training.rounds': 2, 'relabel.round': 1 };

interface Side {
  /** Of the rare classes. */
  gain: number;
  roundsASecond: number;
}

function readResults(folder: string, rounds: number): Side {
  const read = (name: string) => readFileSync(join(folder, 'results', name), 'utf8');
  const rare = read('table.txt').match(/^Rare classes.*? ([\d.]+)% +([\d.]+)%/m);
  // Each of the three stretches counts its seconds from its own start.
  const rows = read('rounds.csv').trim().split('\n').slice(1);
  const ends = new Map(rows.map((row) => row.split(',')).map(([arm, , seconds]) => [arm, Number(seconds)]));
  return {
    gain: gainOf(Number(rare?.[1]), Number(rare?.[2])) ?? Number.NaN,
    roundsASecond: rounds / sum([...ends.values()]),
  };
}

/** Both sides test after every round. */
async function race(lab: Lab, choices: Choices, runApp: (folder: string) => unknown): Promise<Side[]> {
  const experiment = resolve(choices);
  const rounds = roundsToTrain(experiment, 1);
  const federation = await lab.prepare(experiment, 'simd');
  const start = performance.now();
  await federation.baseline.run(experiment.relabel.round, { testFrom: 0 });
  const { baseline, fedrela } = await runArms(federation, experiment, { testFrom: 0 });
  const roundsASecond = (1000 * rounds) / (performance.now() - start);
  const ours = {
    gain: gainOf(baseline.groups.minority, fedrela.groups.minority) ?? Number.NaN,
    roundsASecond,
  };

  const folder = mkdtempSync(join(tmpdir(), 'fedrela-flower-'));
  try {
    writeFolder(folder, await flowerApp(federation, experiment));
    await runApp(folder);
    return [ours, readResults(folder, rounds)];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function speedRow(work: string, races: Side[][]): string[] {
  const [ours, theirs] = [0, 1].map((side) => median(races, (sides) => sides[side].roundsASecond) as number);
  const figure = (value: number) => String(Number(value.toPrecision(3)));
  return [work, figure(ours), figure(theirs), `${figure(ours / theirs)}×`];
}

export async function compareFlower(): Promise<string> {
  const python = process.env.FLOWER_PYTHON;
  if (!python) return 'Skipped Flower: its packages could not be installed.';
  const script = startScript(python, IN_PROCESS, 1);
  const oneMachine = (folder: string) =>
    execFileSync(python, [join(folder, 'one_machine.py')], { stdio: 'pipe' });
  return withLab({ workers: 1 }, async (lab) => {
    const seeds: Side[][] = [];
    for (const seed of indices(SEEDS))
      seeds.push(await race(lab, { seed }, (folder) => script.ask({ folder })));
    const networked = await race(lab, ON_SUPERNODES, oneMachine);

    const gains = ['Ours', 'Flower'].map((name, side) => {
      const all = seeds.map((sides) => sides[side].gain);
      return [name, ...all.map(points), `${points(mean(all))} ± ${fixed(deviation(all), 1)}`];
    });
    return [
      textTable([
        ["Rare classes' gain", ...indices(SEEDS).map((seed) => `Seed ${seed}`), 'Mean ± deviation'],
        ...gains,
      ]),
      textTable([
        ['Rounds a second', 'Ours, one worker', 'Flower', 'Ratio'],
        speedRow('Default scene; Flower in one process, without a network', seeds),
        speedRow('With 3 clients; Flower on a SuperLink and 3 SuperNodes', [networked]),
      ]),
    ].join('\n\n');
  }).finally(script.close);
}

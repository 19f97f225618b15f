/** How time and memory grow. Each case runs in a process of its own, so that its peak memory is its own. */
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { median } from 'd3-array';
import { datasetLoader, withLab } from '../cli/node-lab';
import { readInputFiles } from '../cli/read-files';
import type { Choices } from '../experiment/settings/experiment';
import { CACHE_BUDGET_BYTES } from '../experiment/training/checkpoints';
import { indices } from '../math/arrays';
import type { Figure } from './figures';
import { FASHION, prepare, rounds } from './rounds';

/** Where Debian's dataset-fashion-mnist puts it. */
const FULL_FASHION = process.env.FASHION_MNIST ?? '/usr/share/datasets/fashion-mnist';
const MEGABYTE = 2 ** 20;

interface Case {
  choices: Choices;
  data?: string;
  /** So many values of τ, each trained for as many rounds. */
  branches?: [count: number, rounds: number];
}

interface Usage {
  roundMs: number;
  peakMb: number;
  cacheMb: number;
}

/** The body of the child process. */
export async function runCase({ choices, data, branches: [count, length] = [1, 1] }: Case): Promise<Usage> {
  const load = datasetLoader(data ? await readInputFiles(data) : undefined);
  return withLab({ workers: 2, load }, async (lab) => {
    const federation = await prepare(lab, choices);
    const measure = rounds(federation, 2);
    const times: number[] = [];
    for (const _ of indices(4)) times.push(await measure());
    const fork = await federation.forkAt(8, 'paper');
    await fork.scores();
    for (const move of indices(count))
      await fork.branch({ rule: 'fedrela', tau: 5 + move / 10 }).run(8 + length);
    const cacheMb = (lab.caches.trunks.calculatedSize + lab.caches.branches.calculatedSize) / MEGABYTE;
    return {
      roundMs: median(times.slice(1)) as number,
      peakMb: process.resourceUsage().maxRSS / 1024,
      cacheMb,
    };
  });
}

function measure(job: Case): Usage {
  return JSON.parse(String(execFileSync(process.execPath, [process.argv[1], 'case', JSON.stringify(job)])));
}

function tenfold(what: string, small: Choices, large: Choices): Figure[] {
  const [before, after] = [measure({ choices: small }), measure({ choices: large })];
  return [
    { what: `Ten times the ${what}: time`, value: after.roundMs / before.roundMs, unit: '×', atMost: 10 },
    {
      what: `Ten times the ${what}: peak memory`,
      value: after.peakMb / before.peakMb,
      unit: '×',
      atMost: 10,
    },
  ];
}

export function measureGrowth(): Figure[] {
  // Two thin clients make rounds cheap, while each checkpoint is as large as the example's.
  const thin = {
    ...FASHION,
    'imbalance.kind': 'long-tail',
    'imbalance.ratio': 1000,
    'clients.count': 2,
    'clients.participation': 0.5,
  };
  const dragged = measure({ choices: thin, branches: [200, 4] });
  const figures: Figure[] = [
    ...tenfold('samples', { 'data.size': 2000 }, { 'data.size': 20_000 }),
    ...tenfold('clients', { ...FASHION, 'clients.count': 20 }, { ...FASHION, 'clients.count': 200 }),
    {
      what: '200 values of τ: checkpoints kept',
      value: dragged.cacheMb,
      unit: ' MB',
      atMost: CACHE_BUDGET_BYTES / MEGABYTE,
    },
    { what: '200 values of τ: peak memory', value: dragged.peakMb, unit: ' MB' },
  ];
  if (!existsSync(FULL_FASHION)) {
    console.error('Skipped: the full Fashion-MNIST was not found. Name its folder in FASHION_MNIST.');
    return figures;
  }
  const full = measure({ choices: { 'data.source': 'images', 'clients.count': 100 }, data: FULL_FASHION });
  return [
    ...figures,
    { what: 'Full Fashion-MNIST, 100 clients: peak memory', value: full.peakMb, unit: ' MB', atMost: 1000 },
  ];
}

/** `npm run bench`, or some of it: `npm run bench rounds page` */
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { checkAgreement } from './agreement';
import { comparisonTable } from './compare';
import { figureTable } from './figures';
import { compareFlower } from './flower';
import { measureGrowth, runCase } from './growth';
import { compareRounds } from './rounds';
import { compareSteps } from './steps';
import { compareTables } from './tables';

const PARTS: Record<string, () => Promise<string>> = {
  steps: async () => comparisonTable(await compareSteps()),
  agreement: checkAgreement,
  rounds: async () => comparisonTable(await compareRounds()),
  async page() {
    // Playwright is loaded only here, to keep it out of the memory that `growth` measures.
    const { races, figures } = await (await import('./page')).measurePage();
    return `${comparisonTable(races)}\n\n${figureTable(figures)}`;
  },
  webgpu: async () => (await import('./webgpu')).measureWebGpu(),
  tables: compareTables,
  flower: compareFlower,
  growth: async () => figureTable(measureGrowth()),
};

const names = process.argv.slice(2);
if (names[0] === 'case') {
  console.log(JSON.stringify(await runCase(JSON.parse(names[1]))));
} else if (names[0] === 'part') {
  console.log(`\n${await PARTS[names[1]]()}`);
} else if (names.every((name) => name in PARTS)) {
  console.log(`${cpus()[0]?.model.trim()}, ${cpus().length} cores, Node ${process.versions.node}`);
  // A process inherits its parent's peak memory, so a part that has grown must not start another's cases.
  for (const name of names.length > 0 ? names : Object.keys(PARTS))
    execFileSync(process.execPath, [process.argv[1], 'part', name], { stdio: 'inherit' });
} else {
  console.error(`The benchmark's parts are ${Object.keys(PARTS).join(', ')}.`);
  process.exitCode = 2;
}

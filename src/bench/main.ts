/** `npm run bench` */
import { cpus } from 'node:os';
import { comparisonTable } from './compare';
import { compareSteps } from './steps';

console.log(`${cpus()[0]?.model.trim()}, ${cpus().length} cores, Node ${process.versions.node}\n`);
console.log(comparisonTable(await compareSteps()));

import { parentPort } from 'node:worker_threads';
import { createSimdEngine } from '../engines/simd/engine';
import { serveClients } from '../federation/host';
import { threadEndpoint } from './threads';

if (parentPort) serveClients({ simd: createSimdEngine }, threadEndpoint(parentPort));

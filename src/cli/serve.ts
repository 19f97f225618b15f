import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { type Command, Option } from 'commander';
import sirv from 'sirv';
import { InputError } from '../data/input-error';
import { wholeNumber } from './node-lab';
import { BUILT_APP } from './package-files';

const LOOPBACK = '127.0.0.1';
const USUAL_PORT = 4173;
const PORTS_TO_TRY = 20;

async function serve({ port: chosenPort }: { port?: number }): Promise<void> {
  if (!existsSync(new URL('index.html', BUILT_APP)))
    throw new InputError('The app is not built. Run npm run build.');
  // In `dev` mode sirv looks files up on each request, so a rebuild does not break a running server.
  const server = createServer(sirv(fileURLToPath(BUILT_APP), { dev: true, etag: true }));
  const listen = (port: number) =>
    new Promise<NodeJS.ErrnoException | undefined>((settle) => {
      server.once('error', settle).listen(port, LOOPBACK, () => settle(undefined));
    });

  // Browser storage belongs to a port, so the usual one is tried first and a chosen one is never swapped.
  let port = chosenPort ?? USUAL_PORT;
  let failure = await listen(port);
  while (failure?.code === 'EADDRINUSE' && chosenPort === undefined && port < USUAL_PORT + PORTS_TO_TRY) {
    console.error(`Port ${port} is busy; trying ${port + 1}.`);
    server.removeAllListeners('listening');
    failure = await listen(++port);
  }
  if (failure) {
    const cause = failure.code === 'EADDRINUSE' ? 'is already in use' : `cannot be opened (${failure.code})`;
    throw new InputError(`Port ${port} ${cause}. Choose another with --port or PORT.`);
  }
  console.log(`FedReLa Lab is at http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`);
  console.error('Press Ctrl-C to stop.');
}

export function addServeCommand(program: Command): void {
  const port = new Option('--port <n>', `the port, ${USUAL_PORT} or the next free one unless given`);
  program
    .command('serve', { isDefault: true })
    .description('serve the app on this machine only (the default)')
    .addOption(port.env('PORT').argParser((text) => (text === '' ? undefined : wholeNumber(0, 65_535)(text))))
    .allowExcessArguments()
    .action((options, { args }) => {
      if (args.length > 0) throw new InputError(`There is no command "${args[0]}". See fedrela-lab --help.`);
      return serve(options);
    });
}

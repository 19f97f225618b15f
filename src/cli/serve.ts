import { existsSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { type Command, Option } from 'commander';
import { renderUnicodeCompact } from 'uqr';
import { InputError } from '../data/input-error';
import { quote } from '../text/quote';
import { addressesToShare, LOOPBACK, urlOf } from './addresses';
import { wholeNumber } from './node-lab';
import { BUILT_APP } from './package-files';
import { serveFiles } from './serve-files';

const USUAL_PORT = 4173;
const PORTS_TO_TRY = 200;
/** A phone that walks out of the room says no goodbye, so a connection that stands still this long is closed. */
const SILENCE_MS = 60_000;
/** Windows reserves ports in blocks of a hundred, and refuses those with EACCES. */
const PORT_FAULTS: Record<string, string> = { EADDRINUSE: 'is already in use', EACCES: 'is reserved' };

/** Browser storage belongs to a port, so the usual one is tried first and a chosen one is never swapped. */
async function listen(server: Server, host: string, chosenPort?: number): Promise<AddressInfo> {
  for (let port = chosenPort ?? USUAL_PORT; ; port++) {
    const code = await new Promise<string | undefined>((settle) => {
      server
        .removeAllListeners('listening')
        .once('error', ({ code }: NodeJS.ErrnoException) => settle(`${code}`));
      server.listen(port, host, () => settle(undefined));
    });
    if (!code) return server.address() as AddressInfo;
    if (!(code in PORT_FAULTS)) {
      const own = addressesToShare('0.0.0.0').join(' or ');
      throw new InputError(
        `Cannot serve on ${quote(host)} (${code}). --host takes an address of this machine, such as ${own}, or 0.0.0.0 for all of them.`,
      );
    }
    if (chosenPort !== undefined || port >= USUAL_PORT + PORTS_TO_TRY)
      throw new InputError(`Port ${port} ${PORT_FAULTS[code]}. Choose another with --port or PORT.`);
    if (port === USUAL_PORT) console.error(`Port ${port} ${PORT_FAULTS[code]}; taking the next free one.`);
  }
}

/** A terminal's own colours could be either way round, and a code must be dark on light. */
function qrCode(url: string): string {
  const lines = renderUnicodeCompact(url, { border: 2 }).split('\n');
  return lines.map((line) => (process.stdout.isTTY ? `\x1b[97;40m${line}\x1b[0m` : line)).join('\n');
}

async function serve({ host, port: chosenPort }: { host?: string; port?: number }): Promise<void> {
  if (!existsSync(new URL('index.html', BUILT_APP)))
    throw new InputError('The app is not built. Run npm run build.');
  // Node takes an empty address to mean all of them.
  if (host?.trim() === '') throw new InputError('--host needs an address, such as 0.0.0.0.');
  const server = createServer(serveFiles(fileURLToPath(BUILT_APP))).setTimeout(SILENCE_MS);
  const { address, port } = await listen(server, host ?? LOOPBACK, chosenPort);
  // From here on an error is one connection that could not be accepted, and the others go on.
  server.on('error', ({ message }) => console.error(`A visitor could not connect: ${message}`));
  const [url, ...others] = addressesToShare(address).map((shared) => urlOf(shared, port));
  const lines = [`FedReLa Lab is at ${url}`, ...others.map((other) => `It is also at ${other}`)];
  console.log([...lines, ...(host ? [qrCode(url)] : [])].join('\n'));
  if (host) console.error('Whoever can reach that address can open the app. They get no file of yours.');
  console.error('Press Ctrl-C to stop.');
}

export function addServeCommand(program: Command): void {
  const port = new Option('--port <n>', `the port, ${USUAL_PORT} or the next free one unless given`);
  program
    .command('serve', { isDefault: true })
    .description('serve the app (the default); on this machine only, unless --host is given')
    .option('--host <address>', 'serve a room from this address, or 0.0.0.0 for all, and print a QR code')
    .addOption(port.env('PORT').argParser((text) => (text === '' ? undefined : wholeNumber(0, 65_535)(text))))
    .allowExcessArguments()
    .action((options, { args }) => {
      if (args.length > 0) throw new InputError(`There is no command "${args[0]}". See fedrela-lab --help.`);
      return serve(options);
    });
}

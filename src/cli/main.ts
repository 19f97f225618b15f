#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { isInputError, messageOf } from '../data/input-error';
import { isDivergence } from '../federation/divergence';
import { addChooseCommand } from './choose';
import { addFlowerCommand } from './flower';
import { addGridCommand } from './grid';
import { addPlanCommand } from './plan';
import { addRelabelCommand } from './relabel';
import { addRunCommand } from './run';
import { addServeCommand } from './serve';
import { printable } from './text-table';

const BAD_INPUT = 2;

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));

const program = new Command('fedrela-lab')
  .description('Federated learning with FedReLa re-labelling, in a browser tab or on the command line.')
  .version(version)
  .exitOverride();
addServeCommand(program);
addRunCommand(program);
addChooseCommand(program);
addGridCommand(program);
addPlanCommand(program);
addRelabelCommand(program);
addFlowerCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  } else {
    console.error(printable(`fedrela-lab: ${messageOf(error)}`));
    process.exitCode = isInputError(error) || isDivergence(error) ? BAD_INPUT : 1;
  }
}

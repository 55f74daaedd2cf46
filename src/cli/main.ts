#!/usr/bin/env node
import { CommanderError } from 'commander';
import { TooManyChangesError } from '../timing/timeline.ts';
import { CliError } from './errors.ts';
import { createProgram } from './program.ts';
import { printMessage } from './terminal.ts';

// A program such as `head` may close the pipe early, which is not an error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof CliError) {
    printMessage(`error: ${error.message}`);
    process.exitCode = error.exitCode;
  } else if (error instanceof TooManyChangesError) {
    printMessage(`error: ${error.message} The flags are --at or --from, and --start.`);
    process.exitCode = 2;
  } else throw error;
}

#!/usr/bin/env node
import { CommanderError } from 'commander';
import { TooManyChangesError } from '../timing/timeline.ts';
import { CliError } from './errors.ts';
import { createProgram } from './program.ts';

// A reader such as `head` may leave early, which is no fault.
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
    console.error(`error: ${error.message}`);
    process.exitCode = error.exitCode;
  } else if (error instanceof TooManyChangesError) {
    console.error(`error: ${error.message} Ask for less with --from, --at or --for, or set --start nearer.`);
    process.exitCode = 2;
  } else throw error;
}

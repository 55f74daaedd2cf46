#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { TooManyChangesError } from '../timing/timeline.ts';
import { addBuildCommand } from './build.ts';
import { addCheckCommand } from './check.ts';
import { CliError } from './errors.ts';
import { addFleetCommand } from './fleet.ts';
import { addExamples } from './help.ts';
import { addInitCommand } from './init.ts';
import { addPlayCommand } from './play.ts';
import { addPreviewCommand } from './preview.ts';
import { addSceneCommand } from './scene.ts';
import { addSnapshotCommand } from './snapshot.ts';
import { addTimelineCommand } from './timeline.ts';

const program = new Command('placard').description(manifest.description).version(manifest.version).exitOverride();
for (const add of [
  addPlayCommand,
  addPreviewCommand,
  addBuildCommand,
  addInitCommand,
  addCheckCommand,
  addTimelineCommand,
  addSceneCommand,
  addSnapshotCommand,
  addFleetCommand,
])
  add(program);
addExamples(program);

// A reader such as `head` may leave early, which is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  await program.parseAsync();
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

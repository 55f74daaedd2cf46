import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { addBuildCommand } from './build.ts';
import { addCheckCommand } from './check.ts';
import { addFleetCommand } from './fleet.ts';
import { addExamples } from './help.ts';
import { addInitCommand } from './init.ts';
import { addPlayCommand } from './play.ts';
import { addPreviewCommand } from './preview.ts';
import { addSceneCommand } from './scene.ts';
import { addSnapshotCommand } from './snapshot.ts';
import { addTimelineCommand } from './timeline.ts';

/** Every command, in the order of `--help`. Wrong arguments make it throw, and not exit. */
export function createProgram(): Command {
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
  return program;
}

import type { Command } from 'commander';
import { type SceneJson, sceneJson } from '../analysis/json-output.ts';
import type { Rect } from '../scene/types.ts';
import { systemClock } from '../shared/clock.ts';
import type { TimelineOptions } from '../timing/types.ts';
import { DEFAULT_SCREEN, parseTimeArgument, repeated, type TimeArgument } from './options.ts';
import { settingFlag } from './settings.ts';
import { isoTimeAt, msSinceStart, type SimulationOptions, simulate, withSimulationOptions } from './simulate.ts';
import { formatTable } from './table.ts';
import { printResult } from './terminal.ts';
import { chosenWindow, type ViewOptions } from './view.ts';

export function addSceneCommand(program: Command): void {
  const command = program
    .command('scene')
    .description('list what is where at an instant')
    .argument('<playlist>', 'a file or a URL')
    .requiredOption(
      '--at <time>',
      'a duration since the start, or a date and time; may be repeated',
      repeated(parseTimeArgument),
    );
  withSimulationOptions(command).addOption(settingFlag('window')).action(printScenes);
}

async function printScenes(
  path: string,
  options: SimulationOptions & ViewOptions & { at: TimeArgument[] },
): Promise<void> {
  const { simulation, playback } = await simulate(path, options, systemClock);
  chosenWindow(simulation.timeline.document.layout, options);
  const instantsMs = options.at.map((time) => msSinceStart(time, playback));
  const byInstant = new Map<number, SceneJson>();
  for (const atMs of instantsMs.toSorted((a, b) => a - b)) {
    simulation.advanceTo(atMs);
    byInstant.set(atMs, sceneJson(simulation.timeline, atMs, { ...DEFAULT_SCREEN, window: options.window }));
  }
  const scenes = instantsMs.flatMap((atMs) => byInstant.get(atMs) ?? []);
  printResult(options.json ? JSON.stringify(scenes) : scenes.map((scene) => sceneText(scene, playback)).join('\n\n'));
}

function sceneText({ at, width, height, items }: SceneJson, playback: TimelineOptions): string {
  const rect = (box: Rect) => `${box.width}×${box.height} at ${box.x},${box.y}`;
  const rows = items.map(({ id, src, region, mediaTime, opacity, box, clip }) => [
    region ?? '',
    id ?? '',
    rect(box),
    rect(clip),
    String(opacity),
    `${mediaTime}ms`,
    src ?? '',
  ]);
  const table = formatTable(['region', 'id', 'box', 'clip', 'opacity', 'media time', 'src'], rows);
  return `${isoTimeAt(at, playback)}, ${width}×${height}, bottom to top\n${rows.length > 0 ? table : 'Nothing is on screen.'}`;
}

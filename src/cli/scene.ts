import type { Command } from 'commander';
import { arrange } from '../scene/arrangement.ts';
import { itemOf } from '../scene/scene.ts';
import type { Item, Rect, Size } from '../scene/types.ts';
import type { Timeline } from '../timing/timeline.ts';
import { DEFAULT_SCREEN, type Moment, moment, repeated } from './options.ts';
import { type RehearsalOptions, rehearse, rounded, withRehearsalOptions } from './rehearse.ts';
import { formatTable } from './table.ts';
import { chosenWindow, type ViewOptions, windowOption } from './view.ts';

interface SceneJson extends Size {
  readonly at: number;
  readonly items: readonly (Item & { mediaTime: number; opacity: number; box: Rect; clip: Rect })[];
}

export function addSceneCommand(program: Command): void {
  const command = program
    .command('scene')
    .description('list what is where at an instant')
    .argument('<playlist>', 'a file or a URL')
    .requiredOption('--at <time>', 'a duration since the start, or a date and time; may be repeated', repeated(moment));
  withRehearsalOptions(command).addOption(windowOption()).action(printScenes);
}

async function printScenes(path: string, options: RehearsalOptions & ViewOptions & { at: Moment[] }): Promise<void> {
  const { rehearsal, resolve, format } = await rehearse(path, options);
  chosenWindow(rehearsal.timeline.document.layout, options);
  const instantsMs = options.at.map(resolve);
  const byInstant = new Map<number, SceneJson>();
  for (const atMs of instantsMs.toSorted((a, b) => a - b)) {
    rehearsal.advanceTo(atMs);
    byInstant.set(atMs, sceneJson(rehearsal.timeline, atMs, options.window));
  }
  const scenes = instantsMs.flatMap((atMs) => byInstant.get(atMs) ?? []);
  console.log(options.json ? JSON.stringify(scenes) : scenes.map((scene) => sceneText(scene, format)).join('\n\n'));
}

function sceneJson(timeline: Timeline, atMs: number, window: string | undefined): SceneJson {
  const { areas, parts } = arrange(timeline, { ...DEFAULT_SCREEN, window });
  const items = parts
    .filter((part) => part.type === 'media')
    .map(({ presence, opacity, box, clip }) => ({
      ...itemOf(presence.element),
      mediaTime: rounded(presence.mediaTimeMs),
      opacity: rounded(opacity),
      box: roundedRect(box),
      clip: roundedRect(clip),
    }));
  return { at: atMs, width: areas.root.box.width, height: areas.root.box.height, items };
}

function roundedRect({ x, y, width, height }: Rect): Rect {
  return { x: rounded(x), y: rounded(y), width: rounded(width), height: rounded(height) };
}

function sceneText({ at, width, height, items }: SceneJson, format: (ms: number) => string): string {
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
  return `${format(at)}, ${width}×${height}, bottom to top\n${rows.length > 0 ? table : 'Nothing is on screen.'}`;
}

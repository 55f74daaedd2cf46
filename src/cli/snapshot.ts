import { mkdir, writeFile } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Command, InvalidArgumentError } from 'commander';
import { parseCrop } from '../scene/screen.ts';
import type { Size } from '../scene/types.ts';
import { isRemote } from '../server/address.ts';
import { LocalPlaylist } from '../server/local/content.ts';
import type { Screenshot } from '../server/screenshot.ts';
import { systemClock } from '../shared/clock.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import { CliError, causeOf } from './errors.ts';
import { readInputs } from './inputs.ts';
import { stderrLog } from './log.ts';
import { type PlaybackOptions, parseTimeArgument, rootOption, type TimeArgument, withOptions } from './options.ts';
import { loadPlaylist, requirePlayable } from './playlist.ts';
import { settingFlags } from './settings.ts';
import { msSinceStart, playbackOf } from './simulate.ts';
import { printMessage } from './terminal.ts';
import { chosenWindow, matchingScreen, type ViewOptions } from './view.ts';

/** The build puts the page beside the command. */
const PAGE_FOLDER = fileURLToPath(new URL('../snapshot', import.meta.url));
const LONGEST_SIDE_PX = 8192;

interface SnapshotOptions extends PlaybackOptions, ViewOptions {
  readonly at: TimeArgument;
  readonly output: string;
  readonly size?: Size;
  readonly inputs?: string;
  readonly root?: string;
}

export function addSnapshotCommand(program: Command): void {
  const command = program
    .command('snapshot')
    .description('write a PNG of what the screen shows at an instant')
    .argument('<playlist>', 'a file, a folder or a URL')
    .requiredOption('--at <time>', 'a duration since the start, or a date and time', parseTimeArgument)
    .requiredOption('-o, --output <file>', 'the PNG to write')
    .option('--size <WxH>', "the screen's size in pixels (default: the layout's)", parseSize);
  withOptions(command, settingFlags('playlist', 'view'))
    .option('--inputs <file>', 'JSON with facts about the media, and keys, touches and notifications')
    .addOption(rootOption())
    .action(snapshot);
}

async function snapshot(path: string, options: SnapshotOptions): Promise<void> {
  const { media, events } = await readInputs(options.inputs);
  const document = requirePlayable(path, await loadPlaylist(path, options, systemClock));
  const { dialect, test: tests, renderer = 'auto', output, window, rotate, scale = 'meet', crop } = options;
  const view = { window, rotate, scale, crop: crop && parseCrop(crop) };
  const size = matchingScreen(chosenWindow(document.layout, options), options);
  const playback = playbackOf(options, systemClock);
  const request = {
    dialect,
    tests,
    renderer,
    view,
    events,
    media: [...media],
    atMs: msSinceStart(options.at, playback),
    playback,
  };

  const picture = await takePicture(path, options, options.size ?? withinSizeLimit(size), request);
  for (const { code, message, line = 1, column = 1 } of picture.faults) {
    // Reading the playlist has said this already.
    if (code !== 'media/unsupported')
      printMessage(`${withoutCredentials(path)}:${line}:${column}: warning: ${message} [${code}]`);
  }
  if (renderer === 'webgl' && picture.renderer !== renderer) {
    printMessage('warning: WebGL did not start, so the canvas renderer drew this.');
  }

  try {
    await mkdir(dirname(output), { recursive: true });
    await writeFile(output, picture.png);
  } catch (error) {
    throw new CliError(`Cannot write ${output}: ${causeOf(error)}.`, 2);
  }
}

async function takePicture(
  path: string,
  { dialect, root }: SnapshotOptions,
  size: Size,
  request: object,
): Promise<Screenshot> {
  const { BrowserError, takeScreenshot } = await import('../server/screenshot.ts');
  const { serve } = await import('../server/serve.ts');
  const { Relay } = await import('../server/relay/relay.ts');
  const services = { clock: systemClock, log: stderrLog({ logLevel: 'error' }) };
  const playlist = isRemote(path)
    ? new Relay(path, { dialect, ...services })
    : new LocalPlaylist(path, { dialect, root }, systemClock);
  const server = await serve({ pageFolder: PAGE_FOLDER, settings: {} }, playlist, {
    port: 0,
    host: '127.0.0.1',
    ...services,
  });
  try {
    const { port } = server.address() as AddressInfo;
    return await takeScreenshot(`http://127.0.0.1:${port}/snapshot/index.html`, size, request, systemClock);
  } catch (error) {
    throw error instanceof BrowserError ? new CliError(error.message, 1) : error;
  } finally {
    server.close().closeAllConnections();
  }
}

function withinSizeLimit({ width, height }: Size): Size {
  const scale = Math.min(1, LONGEST_SIDE_PX / Math.max(width, height));
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}

function parseSize(text: string): Size {
  const [width = 0, height = 0] = /^(\d+)[x×](\d+)$/i.exec(text)?.slice(1).map(Number) ?? [];
  if (Math.min(width, height) < 1 || Math.max(width, height) > LONGEST_SIDE_PX) {
    throw new InvalidArgumentError(`Write a size like 1920x1080, with sides from 1 to ${LONGEST_SIDE_PX}.`);
  }
  return { width, height };
}

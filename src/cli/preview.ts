// `placard preview`: serves the preview page, and tells it when the playlist has changed and what `check` finds.

import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import type { AddressInfo } from 'node:net';
import { constants, setPriority } from 'node:os';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import type { Command } from 'commander';
import { isRemote } from '../server/address.ts';
import { ChangeDetector } from '../server/local/change-detector.ts';
import { LocalPlaylist } from '../server/local/content.ts';
import { type Clock, systemClock } from '../shared/clock.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import { playlistAt } from './folder.ts';
import { readInputs } from './inputs.ts';
import { addressToOpen, asListenError, parsePort } from './listen.ts';
import { stderrLog } from './log.ts';
import { rootOption, withOptions } from './options.ts';
import { download, loadLocalPlaylist, requirePlayable } from './playlist.ts';
import { settingFlags, settingsOf } from './settings.ts';
import { openRelay, type SiteOptions } from './site.ts';
import { chosenWindow } from './view.ts';

/** Not the port of `play`, where a screen's service worker would answer in this page's place. */
const USUAL_PORT = 7646;
const HOST = '127.0.0.1';
const REMOTE_POLL_MS = 3000;
/** The build puts both beside this file. */
const PAGE_FOLDER = fileURLToPath(new URL('../preview', import.meta.url));
const COMMAND = fileURLToPath(new URL('main.js', import.meta.url));

interface PreviewOptions extends SiteOptions {
  readonly port?: number;
  readonly inputs?: string;
}

export function addPreviewCommand(program: Command): void {
  const command = program
    .command('preview')
    .description('see a playlist at any date and time, and why each item plays, as you edit it')
    .argument('<playlist>', 'a SMIL file, its URL, or a folder of media')
    .option('--port <number>', `the port to listen on (default: ${USUAL_PORT}, or else a free one)`, parsePort);
  withOptions(command, [...settingFlags('playlist', 'view'), rootOption()])
    .option('--inputs <file>', 'JSON with facts about the media, and keys, touches and notifications')
    .action(preview);
}

async function preview(path: string, options: PreviewOptions): Promise<void> {
  const { media, events } = await readInputs(options.inputs);
  const source = isRemote(path) ? await openRelay(path, options) : await openLocal(path, options);
  const changes = source instanceof LocalPlaylist ? new ChangeDetector(source) : remoteChanges(path, systemClock);
  const name = withoutCredentials(path);
  const check = checker(path, options);
  const site = {
    pageFolder: PAGE_FOLDER,
    settings: { ...settingsOf(options), name, isLocal: !isRemote(path), events, media: [...media] },
    answers: new Map([
      ['version.json', async (): Promise<object> => ({ version: await changes.version() })],
      ['check.json', async () => check(await changes.version())],
    ]),
  };

  const { serve } = await import('../server/serve.ts');
  const log = stderrLog();
  const listen = (port: number) => serve(site, source, { port, host: HOST, clock: systemClock, log });
  const { port = USUAL_PORT } = options;
  const server = await listen(port).catch((error) => {
    if (error.code === 'EADDRINUSE' && options.port === undefined) return listen(0);
    throw asListenError(error, { host: HOST, port });
  });
  console.log(addressToOpen(server.address() as AddressInfo));
  log.info(`Open that address in a browser to preview ${name}. It follows each save. Ctrl+C stops the server.`);
}

/** A file with mistakes is what the page is for, so only one that cannot be opened is refused. */
async function openLocal(path: string, options: PreviewOptions): Promise<LocalPlaylist> {
  const result = await loadLocalPlaylist(playlistAt(path), options);
  if (result.diagnostics.some(({ code }) => code === 'unreadable')) requirePlayable(path, result);
  if (result.document) chosenWindow(result.document.layout, options);
  return new LocalPlaylist(path, options, systemClock);
}

/** Polls a playlist on a web server. It answers with the last version known, so that a slow server holds up nothing. */
function remoteChanges(url: string, clock: Clock): { version(): string } {
  let [version, dueAtMs] = ['', 0];
  async function refresh(): Promise<void> {
    dueAtMs = Infinity;
    const { bytes = '' } = (await download(url, clock).catch(() => undefined)) ?? {};
    version = createHash('sha256').update(bytes).digest('hex');
    dueAtMs = clock.monotonicMs() + REMOTE_POLL_MS;
  }
  return {
    version() {
      if (clock.monotonicMs() >= dueAtMs) void refresh();
      return version;
    },
  };
}

/** Runs `placard check` in a process of its own: it can take seconds, and the next save must not wait for it. */
function checker(path: string, { start, tz, dialect, once, seed, inputs, test = {} }: PreviewOptions) {
  const flags = [
    ...Object.entries({ start, tz, dialect, seed, inputs }).flatMap(([flag, value]) =>
      value === undefined ? [] : `--${flag}=${value}`,
    ),
    ...Object.entries(test).map(([name, value]) => `--test=${name}=${value}`),
    ...(once ? ['--once'] : []),
  ];
  let running: { version: string; stop: AbortController; report: Promise<object> } | undefined;

  async function run(signal: AbortSignal): Promise<object> {
    const command = [COMMAND, 'check', '--json', ...flags, '--', path];
    const check = promisify(execFile)(process.execPath, command, { signal, maxBuffer: Infinity });
    if (check.child.pid) setPriority(check.child.pid, constants.priority.PRIORITY_BELOW_NORMAL);
    // For a playlist that cannot be played it exits with 1, but still prints its report.
    const { stdout } = await check.catch((error) => (error.name === 'AbortError' ? {} : error));
    if (!signal.aborted) running = undefined;
    return stdout ? JSON.parse(stdout)[0] : {};
  }
  return (version: string): Promise<object> => {
    // Several tabs share one run, and a new save stops it.
    if (running?.version === version) return running.report;
    running?.stop.abort();
    const stop = new AbortController();
    running = { version, stop, report: run(stop.signal) };
    return running.report;
  };
}

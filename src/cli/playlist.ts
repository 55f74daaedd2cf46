// Reads a playlist from a file, a folder or a URL, and prints what is wrong with it.

import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isRemote } from '../server/address.ts';
import { readBounded } from '../server/bytes.ts';
import { INDEX, isFolder } from '../server/local/folder.ts';
import { slideshowOf } from '../server/local/slideshow.ts';
import type { Clock } from '../shared/clock.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import type { Diagnostic } from '../smil/diagnostics.ts';
import type { Document } from '../smil/document.ts';
import { environmentOf } from '../smil/environment.ts';
import type { FactsOf } from '../smil/kinds.ts';
import { type ReadResult, readPlaylist } from '../smil/read.ts';
import { CliError, causeOf } from './errors.ts';
import { playlistAt, slidesIn } from './folder.ts';
import { formatDiagnostics } from './messages.ts';
import type { PlaybackOptions } from './options.ts';
import { RemoteClient, withPlainReason } from './remote-client.ts';
import { paintFor, printMessage } from './terminal.ts';

const FETCH_TIMEOUT_MS = 30_000;

export interface PlaylistFile {
  /** After redirects. */
  readonly url: string;
  readonly bytes: Uint8Array;
}

export type ReadingFlags = Pick<PlaybackOptions, 'dialect' | 'test'>;

export interface PlaylistWithFile extends ReadResult {
  /** Absent if it could not be opened or downloaded. One of the diagnostics is then an error that says why. */
  readonly file?: PlaylistFile;
}

export function loadPlaylist(
  path: string,
  reading: ReadingFlags,
  clock: Clock,
  client?: RemoteClient,
): Promise<PlaylistWithFile> {
  return isRemote(path)
    ? readOnceOpened(download(path, clock, client), path, reading)
    : loadLocalPlaylist(path, reading);
}

export function loadLocalPlaylist(path: string, reading: ReadingFlags): Promise<PlaylistWithFile> {
  return readOnceOpened(openLocalFile(playlistAt(path)), path, reading);
}

async function readOnceOpened(
  opening: Promise<PlaylistFile>,
  path: string,
  reading: ReadingFlags,
): Promise<PlaylistWithFile> {
  let file: PlaylistFile;
  try {
    file = await opening;
  } catch (error) {
    const message = `The playlist cannot be read: ${causeOf(error)}.`;
    return {
      document: undefined,
      diagnostics: [{ severity: 'error', code: 'unreadable', message, line: 1, column: 1 }],
    };
  }
  const result = await readFileAs(file, reading);
  if (result.document) warnOfUnknownTests(path, result.document, reading);
  return { file, ...result };
}

async function openLocalFile(path: string): Promise<PlaylistFile> {
  if (!isFolder(path)) return { url: pathToFileURL(path).href, bytes: await readBounded(createReadStream(path)) };
  const slides = await slidesIn(path);
  if (slides.length === 0) printMessage(`warning: ${path} has no pictures or videos. Subfolders are not looked into.`);
  return { url: pathToFileURL(join(path, INDEX)).href, bytes: Buffer.from(slideshowOf(slides)) };
}

/** This is no diagnostic: the mistake is in the call, and a nested or linked playlist may have such a test. */
function warnOfUnknownTests(path: string, { customTests }: Document, { test = {} }: ReadingFlags): void {
  for (const name of environmentOf(test).environment.customTests?.keys() ?? []) {
    if (customTests.some(({ id, uid }) => id === name || uid === name)) continue;
    printMessage(`warning: ${withoutCredentials(path)} has no <customTest> "${name}".`);
  }
}

export function readFileAs(
  { url, bytes }: PlaylistFile,
  { dialect, test = {} }: ReadingFlags,
  factsOf?: FactsOf,
): Promise<ReadResult> {
  return readPlaylist(bytes, { url, dialect, environment: environmentOf(test).environment, factsOf });
}

/** For commands that need a playable document. Diagnostics go to standard error. */
export function requirePlayable(path: string, { document, diagnostics, file }: PlaylistWithFile): Document {
  printDiagnostics(path, diagnostics, file?.bytes);
  if (!document) throw new CliError(`${withoutCredentials(path)} cannot be played.`, 1);
  return document;
}

export function printDiagnostics(path: string, diagnostics: readonly Diagnostic[], bytes?: Uint8Array): void {
  for (const block of formatDiagnostics(path, diagnostics, paintFor(process.stderr), bytes)) printMessage(block);
}

export async function download(url: string, clock: Clock, client = new RemoteClient(url)): Promise<PlaylistFile> {
  // Not `timeoutSignal`, whose timer would keep the command running after its work is done.
  const timeout = new AbortController();
  const cancelTimeout = clock.after(FETCH_TIMEOUT_MS, () =>
    timeout.abort(new DOMException('Timed out.', 'TimeoutError')),
  );
  try {
    const { signal } = timeout;
    const answer = await client.request(url, { signal });
    if (answer.status < 300) return { url: answer.url, bytes: await readBounded(answer.body) };
    answer.body.destroy();
    throw new Error(`the server answered ${answer.status}`);
  } catch (error) {
    throw await withPlainReason(error);
  } finally {
    cancelTimeout();
  }
}

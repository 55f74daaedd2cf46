import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { isRemote, withoutCredentials } from '../server/address.ts';
import { readBounded } from '../server/bytes.ts';
import type { Diagnostic } from '../smil/diagnostics.ts';
import type { Dialect, Document } from '../smil/document.ts';
import { type ReadResult, readPlaylist } from '../smil/read.ts';
import { CliError, causeOf } from './errors.ts';

const FETCH_TIMEOUT_MS = 30_000;

/** Reads a playlist from a path or a URL. One that cannot be had gives an error diagnostic like any other fault. */
export async function loadPlaylist(path: string, dialect: Dialect | undefined): Promise<ReadResult & { url: string }> {
  let file: { url: string; bytes: Uint8Array };
  try {
    file = isRemote(path)
      ? await download(path, path, readBounded)
      : { url: pathToFileURL(path).href, bytes: await readBounded(createReadStream(path)) };
  } catch (error) {
    const message = `The playlist cannot be read: ${causeOf(error)}.`;
    const diagnostic: Diagnostic = { severity: 'error', code: 'unreadable', message, line: 1, column: 1 };
    return { url: path, document: undefined, diagnostics: [diagnostic] };
  }
  return { url: file.url, ...(await readPlaylist(file.bytes, { url: file.url, dialect })) };
}

/** For commands that need a playable document. Diagnostics go to standard error. */
export async function openPlaylist(
  path: string,
  { dialect }: { dialect?: Dialect | undefined },
): Promise<{ document: Document; url: string }> {
  const { document, diagnostics, url } = await loadPlaylist(path, dialect);
  printDiagnostics(path, diagnostics);
  if (!document) throw new CliError(`${withoutCredentials(path)} cannot be played.`, 1);
  return { document, url };
}

export function printDiagnostics(path: string, diagnostics: readonly Diagnostic[]): void {
  process.stderr.write(diagnostics.map((diagnostic) => `${formatDiagnostic(path, diagnostic)}\n`).join(''));
}

export function formatDiagnostic(path: string, { line, column, severity, message, code }: Diagnostic): string {
  return `${withoutCredentials(path)}:${line}:${column}: ${severity}: ${message} [${code}]`;
}

/** With the credentials in the playlist's own address, if it is on the same origin. */
export async function download(
  url: string,
  playlist: string,
  read: (body: Readable) => Promise<Uint8Array>,
): Promise<{ url: string; bytes: Uint8Array }> {
  const { reasonOf, Upstream } = await import('../server/upstream.ts');
  try {
    const signal = AbortSignal.timeout(FETCH_TIMEOUT_MS);
    const answer = await new Upstream(isRemote(playlist) ? playlist : url).ask(url, { signal });
    if (answer.status < 300) return { url: answer.url, bytes: await read(answer.body) };
    answer.body.destroy();
    throw new Error(`the server answered ${answer.status}`);
  } catch (error) {
    throw new Error(reasonOf(error));
  }
}

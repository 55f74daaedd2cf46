// Loads a playlist as a screen would: reads its media, reads it again if a file is of another kind than its name
// suggested, and puts in the playlists that it nests.

import { MAX_LISTINGS } from '../server/listing.ts';
import type { Clock } from '../shared/clock.ts';
import { type Diagnostic, inSourceOrder, type SourceLocation, warning } from '../smil/diagnostics.ts';
import type { Dialect, Document } from '../smil/document.ts';
import { nestPlaylists } from '../smil/nesting.ts';
import type { ReadResult } from '../smil/read.ts';
import { isMisread, sourcesOf } from '../smil/sources.ts';
import type { MediaFacts } from '../timing/types.ts';
import { brokenLinksIn } from './broken-links.ts';
import { addressFor, type IdentityFlags, identityOf } from './identity.ts';
import { type InspectionOptions, MediaInspector } from './media-inspector.ts';
import { loadPlaylist, type PlaylistFile, type PlaylistWithFile, type ReadingFlags, readFileAs } from './playlist.ts';
import { RemoteClient } from './remote-client.ts';

export interface LoadedPlaylist extends PlaylistWithFile {
  /** By URL. A file that could not be read has no entry. */
  readonly facts: ReadonlyMap<string, MediaFacts>;
  /** Reads the outermost playlist in another dialect. The nested ones keep their own. */
  readAs(dialect: Dialect): Promise<Document | undefined>;
}

/** What is wrong with another playlist is reported at the place in this one that leads to it. */
export async function loadWithMedia(
  path: string,
  options: ReadingFlags & IdentityFlags & Omit<InspectionOptions, 'playlist'>,
  clock: Clock,
): Promise<LoadedPlaylist> {
  const address = addressFor(path, options);
  const client = new RemoteClient(address, identityOf(options).agent);
  const inspector = new MediaInspector({ ...options, playlist: address }, client, clock);
  const factsOf = (url: string) => inspector.facts.get(url);
  const { file, ...first } = await loadPlaylist(address, options, clock, client);
  const { facts } = inspector;
  if (!file) return { ...first, facts, readAs: async () => undefined };

  async function inspectMedia(playlist: PlaylistFile, result: ReadResult): Promise<ReadResult> {
    if (!result.document) return result;
    const aboutFiles = await inspector.inspect(result.document, playlist.url);
    const reread = isMisread(result.document, factsOf) ? await readFileAs(playlist, options, factsOf) : result;
    return { document: reread.document, diagnostics: [...reread.diagnostics, ...aboutFiles] };
  }

  const nestWithin = (document: Document) =>
    nestPlaylists(document, file.url, async (url) => {
      const playlist = url === file.url ? file : inspector.playlists.get(url);
      const result = playlist && (await readFileAs(playlist, options, factsOf));
      // If it has an error, that is reported with its other diagnostics.
      return result?.document && result;
    });
  const readAs = async (dialect: Dialect) => {
    const { document } = await readFileAs(file, { ...options, dialect }, factsOf);
    return document && (await nestWithin(document)).document;
  };

  const main = await inspectMedia(file, first);
  if (!main.document) return { ...main, facts, file, readAs };

  const diagnostics = [...main.diagnostics];
  const seen = new Set([file.url]);
  const readable = new Map([[file.url, file]]);
  const queue: { document: Document; via?: { place: SourceLocation; src: string } }[] = [{ document: main.document }];
  for (const { document, via } of queue) {
    for (const { source, location } of sourcesOf(document)) {
      const playlist = inspector.playlists.get(source.url);
      if (!playlist || seen.has(source.url)) continue;
      seen.add(source.url);
      const place = via?.place ?? location;
      if (seen.size > MAX_LISTINGS + 1) {
        const message = `"${source.src}" was not checked, because at most ${MAX_LISTINGS} other playlists are.`;
        diagnostics.push(warning('partly-checked', message, place));
        continue;
      }
      const inner = await inspectMedia(playlist, await readFileAs(playlist, options));
      for (const each of inner.diagnostics) diagnostics.push(reportedAt(place, source.src, each));
      if (!inner.document) continue;
      readable.set(source.url, playlist);
      queue.push({ document: inner.document, via: { place, src: source.src } });
    }
    for (const each of brokenLinksIn(document, readable))
      diagnostics.push(via ? reportedAt(via.place, via.src, each) : each);
  }

  const nesting = await nestWithin(main.document);
  for (const { src: _, ...diagnostic } of nesting.diagnostics) diagnostics.push(diagnostic);
  return { document: nesting.document, diagnostics: diagnostics.sort(inSourceOrder), facts, file, readAs };
}

/** An error becomes a warning, because the outer playlist still plays without the one that has it. */
function reportedAt(place: SourceLocation, src: string, { severity, code, message, line }: Diagnostic): Diagnostic {
  return {
    severity: 'warning',
    code: severity === 'error' ? 'unreadable-media' : code,
    message: `In "${src}", line ${line}: ${message}`,
    line: place.line,
    column: place.column,
  };
}

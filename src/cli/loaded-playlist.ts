// A playlist as a screen would put it together: read again once its files have said what they are, and with the
// playlists that it nests.

import { MAX_LISTINGS } from '../server/listing.ts';
import { type Diagnostic, inSourceOrder, type SourceLocation } from '../smil/diagnostics.ts';
import type { Document } from '../smil/document.ts';
import { nestPlaylists } from '../smil/nesting.ts';
import type { ReadResult } from '../smil/read.ts';
import { isMisread, sourcesOf } from '../smil/sources.ts';
import type { MediaFacts } from '../timing/types.ts';
import { brokenLinksIn } from './broken-links.ts';
import { type InspectionOptions, MediaInspector } from './media-inspector.ts';
import { loadPlaylist, type PlaylistFile, type ReadingFlags, readFileAs } from './playlist.ts';

export interface LoadedPlaylist extends ReadResult {
  /** By URL. A file that could not be read has no entry. */
  readonly facts: ReadonlyMap<string, MediaFacts>;
  /** Absent if it could not be had. */
  readonly file?: PlaylistFile;
}

/** What is wrong with another playlist is reported at the place in this one that leads to it. */
export async function loadWithMedia(
  path: string,
  options: ReadingFlags & Omit<InspectionOptions, 'playlist'>,
): Promise<LoadedPlaylist> {
  const survey = new MediaInspector({ ...options, playlist: path });
  const factsOf = (url: string) => survey.facts.get(url);
  const { file, ...first } = await loadPlaylist(path, options);
  if (!file) return { ...first, facts: survey.facts };

  async function settle(playlist: PlaylistFile, result: ReadResult): Promise<ReadResult> {
    if (!result.document) return result;
    const aboutFiles = await survey.visit(result.document, playlist.url);
    const settled = isMisread(result.document, factsOf) ? await readFileAs(playlist, options, factsOf) : result;
    return { document: settled.document, diagnostics: [...settled.diagnostics, ...aboutFiles] };
  }

  const main = await settle(file, first);
  if (!main.document) return { ...main, facts: survey.facts, file };

  const diagnostics = [...main.diagnostics];
  const seen = new Set([file.url]);
  const readable = new Map([[file.url, file]]);
  const queue: { document: Document; via?: { place: SourceLocation; src: string } }[] = [{ document: main.document }];
  for (const { document, via } of queue) {
    for (const { source, location } of sourcesOf(document)) {
      const playlist = survey.playlists.get(source.url);
      if (!playlist || seen.has(source.url) || seen.size > MAX_LISTINGS) continue;
      seen.add(source.url);
      const place = via?.place ?? location;
      const inner = await settle(playlist, await readFileAs(playlist, options));
      for (const each of inner.diagnostics) diagnostics.push(reportedAt(place, source.src, each));
      if (!inner.document) continue;
      readable.set(source.url, playlist);
      queue.push({ document: inner.document, via: { place, src: source.src } });
    }
    for (const each of brokenLinksIn(document, readable))
      diagnostics.push(via ? reportedAt(via.place, via.src, each) : each);
  }

  const nesting = await nestPlaylists(main.document, file.url, async (url) => {
    const playlist = url === file.url ? file : survey.playlists.get(url);
    const result = playlist && (await readFileAs(playlist, options, factsOf));
    // Its error has been reported above.
    return result?.document && result;
  });
  for (const { src: _, ...diagnostic } of nesting.diagnostics) diagnostics.push(diagnostic);
  return { document: nesting.document, diagnostics: diagnostics.sort(inSourceOrder), facts: survey.facts, file };
}

/** The outer playlist plays on without one that has an error. */
function reportedAt(place: SourceLocation, src: string, { severity, code, message, line }: Diagnostic): Diagnostic {
  return {
    severity: 'warning',
    code: severity === 'error' ? 'unreadable-media' : code,
    message: `In "${src}", line ${line}: ${message}`,
    line: place.line,
    column: place.column,
  };
}

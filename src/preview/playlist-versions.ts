// The two forms of a playlist: as it was saved, and ready to play with its files.

import { PlaylistOutline } from '../analysis/outline.ts';
import { PlayableFiles } from '../content/playable-files.ts';
import { ReleaseContents } from '../content/release-contents.ts';
import { type ReadingOptions, ReleasePlaylists } from '../content/release-playlists.ts';
import type { Playlist } from '../offline/release.ts';
import { type Diagnostic, UnplayableError } from '../smil/diagnostics.ts';
import type { Document } from '../smil/document.ts';
import { readPlaylist } from '../smil/read.ts';
import { decodeXml } from '../smil/xml/decode.ts';
import type { FileCache } from './file-cache.ts';
import type { PreviewSettings } from './settings.ts';

/** A playlist's file as it was last saved, whether or not it can be played. */
export interface SavedPlaylist {
  readonly playlist: Playlist;
  readonly reading: ReadingOptions;
  readonly lines: readonly string[];
  readonly document: Document | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

/** A saved playlist that can be played, with its files. */
export interface PlayablePlaylist {
  readonly saved: SavedPlaylist;
  /** With the playlists that it nests. */
  readonly document: Document;
  readonly files: PlayableFiles;
  readonly outline: PlaylistOutline;
  /** What the address of every local file begins with. Undefined for a playlist on a web server. */
  readonly localUrl: string | undefined;
}

export async function readSaved(playlist: Playlist, reading: ReadingOptions): Promise<SavedPlaylist> {
  const result = await readPlaylist(playlist.bytes, { url: playlist.url, ...reading });
  return { playlist, reading, lines: linesOf(playlist), ...result };
}

export async function makePlayable(
  saved: SavedPlaylist,
  cache: FileCache,
  { relayUrl, isLocal }: Pick<PreviewSettings, 'relayUrl' | 'isLocal'>,
): Promise<PlayablePlaylist | undefined> {
  const { playlist, reading, document: outer } = saved;
  if (!outer) return undefined;
  const files = new PlayableFiles(outer, ReleaseContents.of(cache.store, cache.files), {
    clock: cache.clock,
    relayUrl,
  });
  const document = (await new ReleasePlaylists(playlist, files).documentOf(playlist.url, reading, outer)) ?? outer;

  const everyBranch = { url: playlist.url, dialect: reading.dialect, environment: 'any' } as const;
  const withEveryBranch = outer.selection ? (await readPlaylist(playlist.bytes, everyBranch)).document : undefined;
  const localUrl = isLocal ? new URL('/', playlist.url).href : undefined;
  return { saved, document, files, localUrl, outline: new PlaylistOutline(document, withEveryBranch) };
}

function linesOf({ bytes }: Playlist): string[] {
  try {
    return decodeXml(bytes, () => {}).split('\n');
  } catch (error) {
    if (error instanceof UnplayableError) return [];
    throw error;
  }
}

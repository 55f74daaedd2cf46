// Every file that a release must hold, whatever its test attributes turn out to be while it plays.

import type { Dialect, Document } from '../smil/document.ts';
import { readPlaylist } from '../smil/read.ts';
import { isFile, type SourceUse, sourcesOf } from '../smil/sources.ts';
import type { Playlist } from './release.ts';

/** Links can lead round the whole web. */
export const MAX_PLAYLIST_DEPTH = 8;
export const MAX_PLAYLISTS = 256;

/** A playlist with every branch of every `switch`. Undefined if it cannot be read. */
export async function readWhole({ url, bytes }: Playlist, dialect?: Dialect): Promise<Document | undefined> {
  return (await readPlaylist(bytes, { url, dialect, environment: 'any' })).document;
}

/**
 * Hands the files of a playlist to `fetchAll`, then those of the playlists among them, and so on. Each URL is handed
 * over once, and `open` gives a playlist that was.
 */
export async function followPlaylists(
  root: Document,
  fetchAll: (uses: SourceUse[], documents: readonly Document[]) => Promise<void>,
  open: (url: string) => Promise<Document | undefined>,
): Promise<void> {
  const seen = new Set<string>();
  let playlistsLeft = MAX_PLAYLISTS;
  let documents = [root];

  for (let depth = 0; documents.length > 0; depth++) {
    const uses = documents.flatMap(sourcesOf).filter((use) => {
      if (!isFile(use) || seen.has(use.source.url)) return false;
      seen.add(use.source.url);
      return use.kind !== 'playlist' || (depth < MAX_PLAYLIST_DEPTH && playlistsLeft-- > 0);
    });
    await fetchAll(uses, documents);
    const nested = uses.filter(({ kind }) => kind === 'playlist').map(({ source }) => open(source.url));
    documents = (await Promise.all(nested)).filter((document) => document !== undefined);
  }
}

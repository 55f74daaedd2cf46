import { HttpClient, type HttpClientOptions } from '../offline/http-client.ts';
import { RemotePlaylist } from '../offline/remote-playlist.ts';
import { STALL_MS } from '../offline/request.ts';
import { memoryStore } from '../offline/store.ts';
import type { Document } from '../smil/document.ts';
import { readPlaylist } from '../smil/read.ts';
import { PlayableFiles } from './playable-files.ts';
import { ReleaseContents } from './release-contents.ts';
import { type ReadingOptions, ReleasePlaylists } from './release-playlists.ts';
import { ReleaseUpdater } from './update/release-updater.ts';

/**
 * Downloads a playlist and its files into memory, with no polling and no second try, as a snapshot needs. Rejects if
 * the playlist cannot be fetched or read.
 */
export async function loadOnce(
  options: HttpClientOptions,
  reading: ReadingOptions,
  signal: AbortSignal,
): Promise<{ document: Document; files: PlayableFiles }> {
  const { clock, playlistUrl } = options;
  const client = new HttpClient(options);
  const playlist = await new RemotePlaylist(playlistUrl).fetch(undefined, {
    client,
    clock,
    signal,
    timeoutMs: STALL_MS,
  });
  const { document } = await readPlaylist(playlist.bytes, { url: playlist.url, ...reading });
  if (!document) throw new Error('the playlist cannot be read');

  const updater = new ReleaseUpdater(memoryStore(clock), client, clock);
  const { release, withheld } = await updater.run({ playlist, document, signal, isUrgent: true });
  const files = new PlayableFiles(document, ReleaseContents.of(updater.store, { ...release?.files, ...withheld }), {
    ...options,
    signal,
  });
  const nested = await new ReleasePlaylists(playlist, files).documentOf(playlist.url, reading, document);
  return { document: nested ?? document, files };
}

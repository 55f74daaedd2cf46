import type { Document } from '../smil/document.ts';
import { HttpClient, type HttpClientOptions } from './client.ts';
import { PlaylistSource } from './playlist-source.ts';
import type { Playlist, ReleaseFiles } from './release.ts';
import { STALL_MS } from './request.ts';
import { type Store, volatileStore } from './store.ts';
import { Updater } from './update.ts';

/** Brings a playlist and its files into memory, with no second try. Rejects if `read` does, or with a `RequestError`. */
export async function fetchOnce(
  options: HttpClientOptions,
  read: (playlist: Playlist) => Promise<Document>,
  signal: AbortSignal,
): Promise<{ playlist: Playlist; document: Document; files: ReleaseFiles; store: Store }> {
  const client = new HttpClient(options);
  const playlist = await new PlaylistSource(options.homeUrl).fetch(undefined, { client, signal, timeoutMs: STALL_MS });
  const document = await read(playlist);
  const store = volatileStore();
  const { release, withheld } = await new Updater(store, client).run({ playlist, document, signal, isUrgent: true });
  return { playlist, document, files: { ...release?.files, ...withheld }, store };
}

import type { DownloadProgress } from '../content/update/progress.ts';
import { ReleaseUpdater } from '../content/update/release-updater.ts';
import { areEqualBytes } from '../offline/compare-bytes.ts';
import { HttpClient, type HttpRequest } from '../offline/http-client.ts';
import { isStored, keyOf, type Playlist, type ReleaseFiles } from '../offline/release.ts';
import { RemotePlaylist } from '../offline/remote-playlist.ts';
import { STALL_MS } from '../offline/request.ts';
import { memoryStore } from '../offline/store.ts';
import type { Clock } from '../shared/clock.ts';
import type { Document } from '../smil/document.ts';
import { isFile, sourcesOf } from '../smil/sources.ts';
import type { PreviewSettings } from './settings.ts';

const GONE = { failure: 'missing', reason: 'the server answered 404' } as const;

/** A screen keeps its copy of a file that has gone from the server, but an author must see that it is missing. */
class NotFoundTracker extends HttpClient {
  readonly goneUrls = new Set<string>();

  override async fetch(url: string, request: HttpRequest): Promise<Response> {
    const response = await super.fetch(url, request);
    if (response.status === 404) this.goneUrls.add(url);
    else this.goneUrls.delete(url);
    return response;
  }
}

/** The playlist and its files, fetched as a screen fetches them, but kept in memory only. */
export class FileCache {
  readonly store: ReturnType<typeof memoryStore>;
  readonly clock: Clock;
  files: ReleaseFiles = {};
  readonly #client: NotFoundTracker;
  readonly #url: string;
  readonly #signal = new AbortController().signal;

  constructor({ playlistUrl, relayUrl }: Pick<PreviewSettings, 'playlistUrl' | 'relayUrl'>, clock: Clock) {
    this.store = memoryStore(clock);
    this.clock = clock;
    this.#client = new NotFoundTracker({ clock, playlistUrl, relayUrl });
    this.#url = playlistUrl;
  }

  /** Returns `known` itself if nothing has changed. It compares bytes, since two saves can share a `Last-Modified`. */
  async fetchPlaylist(known: Playlist | undefined): Promise<Playlist> {
    const options = { client: this.#client, clock: this.clock, signal: this.#signal, timeoutMs: STALL_MS };
    const fresh = await new RemotePlaylist(this.#url).fetch(undefined, options);
    return known && areEqualBytes(known.bytes, fresh.bytes) ? known : fresh;
  }

  /** Whether each of a document's files has been asked for before. */
  covers(document: Document): boolean {
    return sourcesOf(document).every((use) => !isFile(use) || use.source.url in this.files);
  }

  /** Fetches the files that are new or have changed, and returns whether there were any. */
  async update(
    job: { playlist: Playlist; document: Document; signal: AbortSignal },
    onProgress: (progress: DownloadProgress) => void,
  ): Promise<boolean> {
    const before = this.files;
    // A new updater does not know when files were last checked, and so checks them all.
    const updater = new ReleaseUpdater(this.store, this.#client, this.clock);
    const outcome = await updater.run({ ...job, isUrgent: true, inUse: [before], observer: { onProgress } });
    const files = { ...outcome.release?.files, ...outcome.withheld };
    for (const url of this.#client.goneUrls) if (isStored(files[url])) files[url] = GONE;
    this.files = files;
    return Object.entries(this.files).some(([url, file]) => !(url in before) || keyOf(file) !== keyOf(before[url]));
  }
}

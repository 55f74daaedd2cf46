import { MAX_PLAYLIST_BYTES } from '../smil/limits.ts';
import type { Playlist } from './release.ts';
import { RemoteFile } from './remote-file.ts';
import { firstBytes, RequestError, type RequestOptions, type UnknownLengthLimit } from './request.ts';
import { NO_VALIDATORS, validatorsOf } from './validators.ts';

const LENGTH_LIMIT: UnknownLengthLimit = { ms: 120_000, bytes: Infinity, isFinal: false };

/** A playlist on its server, fetched again and again. */
export class RemotePlaylist {
  readonly #remote: RemoteFile;

  constructor(url: string) {
    this.#remote = new RemoteFile(url);
  }

  /** The server's playlist, which is `held` itself if the server has nothing new. Rejects with a `RequestError`. */
  async fetch(held: Playlist | undefined, options: RequestOptions): Promise<Playlist> {
    const known = { validators: held?.validators ?? NO_VALIDATORS, url: held?.url ?? this.#remote.url };
    const fresh = await this.#remote.fetchIfChanged(
      known,
      { ...options, unknownLengthLimit: LENGTH_LIMIT },
      async (reply) => {
        const validators = validatorsOf(reply.headers);
        // One byte past the limit is enough for the reader to refuse the playlist as too large.
        const body = firstBytes(reply.body, MAX_PLAYLIST_BYTES + 1);
        return { url: reply.url, validators, bytes: new Uint8Array(await new Response(body).arrayBuffer()) };
      },
    );
    const playlist = fresh ?? held;
    if (!playlist) throw new RequestError('the server answered 304', true, 304);
    return playlist;
  }
}

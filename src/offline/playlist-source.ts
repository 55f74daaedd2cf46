import { MAX_PLAYLIST_BYTES } from '../smil/limits.ts';
import type { Playlist } from './release.ts';
import { firstBytes, type Patience, RequestError, type RequestOptions } from './request.ts';
import { Resource } from './resource.ts';
import { NO_VALIDATORS, validatorsOf } from './validators.ts';

const PATIENCE: Patience = { ms: 120_000, bytes: Infinity, isFinal: false };

/** The address of a playlist, asked again and again. */
export class PlaylistSource {
  readonly #resource: Resource;

  constructor(url: string) {
    this.#resource = new Resource(url);
  }

  /** The server's playlist, which is `held` itself if the server has nothing new. Rejects with a `RequestError`. */
  async fetch(held: Playlist | undefined, options: RequestOptions): Promise<Playlist> {
    const known = { validators: held?.validators ?? NO_VALIDATORS, url: held?.url ?? this.#resource.url };
    const fresh = await this.#resource.fetchIfChanged(known, { ...options, patience: PATIENCE }, async (reply) => {
      const validators = validatorsOf(reply.headers);
      // One byte too many, for the reader to refuse it by.
      const body = firstBytes(reply.body, MAX_PLAYLIST_BYTES + 1);
      return { url: reply.url, validators, bytes: new Uint8Array(await new Response(body).arrayBuffer()) };
    });
    const playlist = fresh ?? held;
    if (!playlist) throw new RequestError('the server answered 304', true, 304);
    return playlist;
  }
}

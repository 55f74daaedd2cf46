import { isRemote } from '../server/address.ts';
import type { Upstream, UpstreamRequest, UpstreamResponse } from '../server/upstream.ts';

/**
 * Fetches one playlist and its files as one screen would, with the same agent and cookies throughout. It loads the HTTP
 * client at its first request, since most runs read local files only.
 */
export class RemoteClient {
  readonly #playlistUrl: string | undefined;
  readonly #agent: string | undefined;
  #upstream: Upstream | undefined;

  /** `playlist` is a path or a URL. */
  constructor(playlist: string, agent?: string) {
    this.#playlistUrl = isRemote(playlist) ? playlist : undefined;
    this.#agent = agent;
  }

  async request(url: string, request?: UpstreamRequest): Promise<UpstreamResponse> {
    const { Upstream } = await import('../server/upstream.ts');
    this.#upstream ??= new Upstream(this.#playlistUrl, this.#agent);
    return this.#upstream.request(url, request);
  }
}

/** An error whose message says in plain words why a request failed. */
export async function withPlainReason(error: unknown): Promise<Error> {
  const { reasonOf } = await import('../server/upstream.ts');
  return new Error(reasonOf(error));
}

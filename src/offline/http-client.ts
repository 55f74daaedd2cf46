import type { Clock } from '../shared/clock.ts';
import { withoutCredentials } from '../shared/credentials.ts';
import { NewestAddresses } from './newest-addresses.ts';
import { authorizationOf, relayErrorOf, routeOf } from './route.ts';

/** After this long, a header that a server refused is sent to it again. */
const REFUSAL_LASTS_MS = 600_000;

export interface HttpClientOptions {
  readonly clock: Clock;
  /** Its credentials and the agent are sent to its origin only. */
  readonly playlistUrl: string;
  /** The value of `X-Signage-Agent`. */
  readonly agent?: string | undefined;
  readonly relayUrl?: string | undefined;
  /** A request that the relay refuses or fails is repeated without the relay. */
  readonly isRelayOptional?: boolean;
}

export interface HttpRequest {
  readonly method: 'GET' | 'HEAD' | 'PUT' | 'POST';
  readonly body?: { readonly type: string; readonly text: string } | undefined;
  readonly signal: AbortSignal;
  /** The request asks whether a stored copy is still current. */
  readonly isRevalidation: boolean;
  /** Headers such as `If-None-Match`. They are left out for a server that has refused them. */
  readonly conditions?: Readonly<Record<string, string>> | undefined;
  readonly fromByte?: number | undefined;
}

/** The headers that a request can do without. */
type OptionalHeader = 'conditions' | 'agent';

/**
 * Sends requests with as many of their headers as the server accepts. Across origins, each of our headers causes a CORS
 * preflight, which many servers fail although they allow plain requests. A page is not told why a fetch failed, so the
 * client tries again with fewer headers, and remembers what worked.
 */
export class HttpClient {
  /** A request goes to the newest signed form of its URL. */
  readonly addresses = new NewestAddresses();

  readonly #options: HttpClientOptions;
  readonly #playlistUrl: URL;
  readonly #directClient: HttpClient | undefined;
  /** When each refusal expires, keyed by the header and the origin or URL that refused it. */
  readonly #refusals = new Map<string, number>();
  /** The last request for the playlist was answered, so if the next one fails, the network is to blame. */
  #wasPlaylistAnswered = false;

  constructor(options: HttpClientOptions) {
    this.#options = options;
    this.#playlistUrl = new URL(options.playlistUrl);
    if (options.relayUrl && options.isRelayOptional)
      this.#directClient = new HttpClient({ ...options, relayUrl: undefined });
  }

  /** Whether a request for this URL is subject to CORS. */
  isCrossOrigin(url: string): boolean {
    return url.startsWith('http') && new URL(routeOf(url, this.#options.relayUrl)).origin !== globalThis.origin;
  }

  acceptsConditions(url: string): boolean {
    return this.#accepts('conditions', url);
  }

  async fetch(url: string, request: HttpRequest): Promise<Response> {
    const response = await this.#sendWithFewerHeadersOnFailure(url, request);
    return this.#directClient && relayErrorOf(response)
      ? this.#directClient.fetch(url, request).catch(() => response)
      : response;
  }

  async #sendWithFewerHeadersOnFailure(url: string, request: HttpRequest): Promise<Response> {
    const wanted: OptionalHeader[] = [];
    if (request.conditions && this.#accepts('conditions', url)) wanted.push('conditions');
    if (this.#options.agent && this.#isPlaylistOrigin(url) && this.#accepts('agent', url)) wanted.push('agent');
    const isPlaylist = url === withoutCredentials(this.#playlistUrl.href);
    // A server may answer a player that it does not know with another playlist.
    const keepsAgent = isPlaylist && this.#wasPlaylistAnswered && wanted.includes('agent');
    if (isPlaylist) this.#wasPlaylistAnswered = false;

    for (let dropped = 0; ; dropped++) {
      try {
        const response = await this.#send(url, request, wanted.slice(dropped));
        if (response.ok) this.#rememberRefusals(url, response, wanted.slice(0, dropped));
        if (isPlaylist) this.#wasPlaylistAnswered = true;
        return response;
      } catch (error) {
        if (request.signal.aborted || dropped >= wanted.length - (keepsAgent ? 1 : 0)) throw error;
      }
    }
  }

  #send(url: string, request: HttpRequest, optional: OptionalHeader[]): Promise<Response> {
    const { method, body, signal, conditions, fromByte } = request;
    const { agent, relayUrl } = this.#options;
    const headers = new Headers(optional.includes('conditions') ? conditions : {});
    if (agent && optional.includes('agent')) headers.set('X-Signage-Agent', agent);
    if (body) headers.set('Content-Type', body.type);
    if (fromByte !== undefined) headers.set('Range', `bytes=${fromByte}-`);
    const authorization = relayUrl ? undefined : this.#authorizationFor(url);
    if (authorization) headers.set('Authorization', authorization);

    const isCrossOrigin = this.isCrossOrigin(url);
    const cache = cacheModeOf(request, isCrossOrigin);
    // The browser's own `no-cache` would keep many servers from answering 304.
    if (!isCrossOrigin && optional.includes('conditions')) headers.set('Cache-Control', 'max-age=0');
    // Without `omit`, a wrong password would open the browser's login dialog.
    const credentials = authorization ? 'omit' : 'same-origin';
    // A redirect may drop the body, and a hotspot's login page would then pass for a receipt.
    const redirect = body ? 'manual' : 'follow';
    const route = routeOf(this.addresses.of(url), relayUrl);
    return fetch(route, { method, headers, body: body?.text, cache, credentials, redirect, signal });
  }

  #authorizationFor(url: string): string | undefined {
    return (
      authorizationOf(new URL(url)) ?? (this.#isPlaylistOrigin(url) ? authorizationOf(this.#playlistUrl) : undefined)
    );
  }

  #isPlaylistOrigin(url: string): boolean {
    return url.startsWith('http') && new URL(url).origin === this.#playlistUrl.origin;
  }

  #accepts(header: OptionalHeader, url: string): boolean {
    const nowMs = this.#options.clock.monotonicMs();
    const isRefusedAt = (place: string) => (this.#refusals.get(`${header} ${place}`) ?? 0) > nowMs;
    return !isRefusedAt(url) && !isRefusedAt(new URL(url).origin);
  }

  #rememberRefusals(url: string, { redirected }: Response, dropped: OptionalHeader[]): void {
    if (dropped.length === 0 || !(redirected || this.isCrossOrigin(url))) return;
    const nowMs = this.#options.clock.monotonicMs();
    for (const [key, untilMs] of this.#refusals) if (untilMs <= nowMs) this.#refusals.delete(key);
    // After a redirect, it may be some other server that refused.
    const place = redirected ? url : new URL(url).origin;
    for (const header of dropped) this.#refusals.set(`${header} ${place}`, nowMs + REFUSAL_LASTS_MS);
  }
}

/**
 * None of these modes answers from the HTTP cache without asking the server. Another origin's ETag is usually hidden
 * from a page, and then a conditional request is possible only through the browser's cached copy.
 */
function cacheModeOf({ method, fromByte, isRevalidation }: HttpRequest, isCrossOrigin: boolean): RequestCache {
  if (!isCrossOrigin || method === 'HEAD' || fromByte !== undefined) return 'no-store';
  return isRevalidation ? 'no-cache' : 'reload';
}

import { withoutCredentials } from '../shared/credentials.ts';
import { authorizationOf, relayErrorOf, routeOf } from './route.ts';

/** After this long, a server that did not take a header is offered it again. */
const REFUSAL_LASTS_MS = 600_000;

export interface HttpClientOptions {
  /** The playlist's URL. Its credentials, and the agent, go to its origin and to no other. */
  readonly homeUrl: string;
  /** The value of `X-Signage-Agent`. */
  readonly agent?: string | undefined;
  readonly relayUrl?: string | undefined;
  /** What the relay cannot or will not give is asked for directly. */
  readonly isRelayOptional?: boolean;
}

export interface Ask {
  readonly method: 'GET' | 'HEAD' | 'PUT' | 'POST';
  readonly body?: { readonly type: string; readonly text: string } | undefined;
  readonly signal: AbortSignal;
  /** It asks whether a copy is still right. */
  readonly isCheck: boolean;
  /** `If-None-Match` and its kin. They are left out where the server would not take them. */
  readonly conditions?: Readonly<Record<string, string>> | undefined;
  readonly fromByte?: number | undefined;
}

type Extra = 'conditions' | 'agent';

/**
 * Sends requests with as many of their headers as a server lets through. Another origin is sent a preflight for any
 * header of ours, which many servers fail though they allow plain requests. A page is not told why a fetch failed, so
 * this one tries again with fewer headers, and remembers what worked.
 */
export class HttpClient {
  readonly #options: HttpClientOptions;
  readonly #home: URL;
  readonly #direct: HttpClient | undefined;
  /** Until when, by the header and the origin or single URL that refused it. */
  readonly #refusals = new Map<string, number>();
  /** The playlist's last request went through, so a failure of the next one is the network's doing. */
  #isHomeProven = false;

  constructor(options: HttpClientOptions) {
    this.#options = options;
    this.#home = new URL(options.homeUrl);
    if (options.relayUrl && options.isRelayOptional) this.#direct = new HttpClient({ ...options, relayUrl: undefined });
  }

  /** Whether CORS stands between the page and this URL. */
  isForeign(url: string): boolean {
    return url.startsWith('http') && new URL(routeOf(url, this.#options.relayUrl)).origin !== globalThis.origin;
  }

  takesConditions(url: string): boolean {
    return this.#takes('conditions', url);
  }

  async fetch(url: string, ask: Ask): Promise<Response> {
    const response = await this.#negotiate(url, ask);
    return this.#direct && relayErrorOf(response) ? this.#direct.fetch(url, ask).catch(() => response) : response;
  }

  async #negotiate(url: string, ask: Ask): Promise<Response> {
    const wanted: Extra[] = [];
    if (ask.conditions && this.#takes('conditions', url)) wanted.push('conditions');
    if (this.#options.agent && this.#isAtHome(url) && this.#takes('agent', url)) wanted.push('agent');
    const isPlaylist = url === withoutCredentials(this.#home.href);
    // A server may answer a player that it does not know with another playlist.
    const keepsAgent = isPlaylist && this.#isHomeProven && wanted.includes('agent');
    if (isPlaylist) this.#isHomeProven = false;

    for (let dropped = 0; ; dropped++) {
      try {
        const response = await this.#send(url, ask, wanted.slice(dropped));
        if (response.ok) this.#learn(url, response, wanted.slice(0, dropped));
        if (isPlaylist) this.#isHomeProven = true;
        return response;
      } catch (error) {
        if (ask.signal.aborted || dropped >= wanted.length - (keepsAgent ? 1 : 0)) throw error;
      }
    }
  }

  #send(url: string, ask: Ask, extras: Extra[]): Promise<Response> {
    const { method, body, signal, isCheck, conditions, fromByte } = ask;
    const { agent, relayUrl } = this.#options;
    const headers = new Headers(extras.includes('conditions') ? conditions : {});
    if (agent && extras.includes('agent')) headers.set('X-Signage-Agent', agent);
    if (body) headers.set('Content-Type', body.type);
    if (fromByte !== undefined) headers.set('Range', `bytes=${fromByte}-`);
    const authorization = relayUrl ? undefined : this.#authorizationFor(url);
    if (authorization) headers.set('Authorization', authorization);

    // No mode here ever answers from the HTTP cache. But another origin's ETag is mostly hidden from a page, and then
    // the browser's own copy is the only way to ask with it.
    const isForeign = this.isForeign(url);
    const cache =
      !isForeign || method === 'HEAD' || fromByte !== undefined ? 'no-store' : isCheck ? 'no-cache' : 'reload';
    // The browser's own `no-cache` would keep many servers from answering 304.
    if (!isForeign && extras.includes('conditions')) headers.set('Cache-Control', 'max-age=0');
    // Without `omit`, a wrong password would open the browser's login dialog.
    const credentials = authorization ? 'omit' : 'same-origin';
    // A redirect may drop the body, and a hotspot's login page would then pass for a receipt.
    const redirect = body ? 'manual' : 'follow';
    return fetch(routeOf(url, relayUrl), { method, headers, body: body?.text, cache, credentials, redirect, signal });
  }

  #authorizationFor(url: string): string | undefined {
    return authorizationOf(new URL(url)) ?? (this.#isAtHome(url) ? authorizationOf(this.#home) : undefined);
  }

  #isAtHome(url: string): boolean {
    return url.startsWith('http') && new URL(url).origin === this.#home.origin;
  }

  #takes(extra: Extra, url: string): boolean {
    const isRefusedAt = (place: string) => (this.#refusals.get(`${extra} ${place}`) ?? 0) > performance.now();
    return !isRefusedAt(url) && !isRefusedAt(new URL(url).origin);
  }

  #learn(url: string, { redirected }: Response, dropped: Extra[]): void {
    if (dropped.length === 0 || !(redirected || this.isForeign(url))) return;
    const nowMs = performance.now();
    for (const [key, untilMs] of this.#refusals) if (untilMs <= nowMs) this.#refusals.delete(key);
    // After a redirect, it may be some other server that refused.
    const place = redirected ? url : new URL(url).origin;
    for (const extra of dropped) this.#refusals.set(`${extra} ${place}`, nowMs + REFUSAL_LASTS_MS);
  }
}

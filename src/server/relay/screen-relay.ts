import { createHash } from 'node:crypto';
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';
import type { Clock } from '../../shared/clock.ts';
import { isLikelyBug, type Log } from '../../shared/log.ts';
import type { Diagnostic } from '../../smil/diagnostics.ts';
import type { Dialect } from '../../smil/document.ts';
import type { Subscription } from '../../smil/subscriptions.ts';
import { isRemote, requestUrlOf, withoutFragment } from '../address.ts';
import { readBounded } from '../bytes.ts';
import { beginsListing, isListing, MAX_LISTINGS, readListing } from '../listing.ts';
import { locationIn, reasonOf, Upstream, type UpstreamResponse } from '../upstream.ts';
import { type AllowedUrl, AllowList } from './allow-list.ts';
import { isSubscribed } from './endpoints.ts';
import { failure, type RelayedResponse } from './response.ts';

const REQUEST_HEADERS = ['if-none-match', 'if-modified-since', 'if-range', 'range'];
const RESPONSE_HEADERS =
  'accept-ranges content-length content-range content-type date etag last-modified retry-after'.split(' ');
/** Makes the caches on the way revalidate too. */
const NO_CACHE = { 'cache-control': 'no-cache' };
const MAX_PARALLEL_READS = 8;
const MAX_REPORT_BYTES = 16 * 2 ** 20;

export interface ScreenRelayOptions {
  readonly dialect: Dialect | undefined;
  readonly fallbackUrl?: string | undefined;
  readonly clock: Clock;
  readonly log: Log;
  /** For entries about single files, of which there may be very many. */
  readonly fileLog: Log;
  /** Called each time that the playlist has changed. */
  onRead(diagnostics: readonly Diagnostic[]): void;
}

/**
 * Relays one screen's requests. It stores no files. It learns which URLs to allow from the listings that pass through,
 * since a server may write different URLs into each copy.
 */
export class ScreenRelay {
  /** It has no user name or password. */
  readonly #playlistUrl: string;
  readonly #options: ScreenRelayOptions;
  readonly #upstream: Upstream;
  readonly #allowList: AllowList;
  readonly #reading = new Map<string, Promise<void>>();
  #subscriptions: readonly Subscription[] = [];
  #playlistDigest: string | undefined;
  #playlistError: string | undefined;

  constructor(address: string, agent: string | undefined, options: ScreenRelayOptions) {
    this.#playlistUrl = withoutFragment(requestUrlOf(address));
    this.#options = options;
    this.#upstream = new Upstream(address, agent);
    this.#allowList = new AllowList(this.#playlistUrl, options.clock, options.fallbackUrl);
  }

  /** Makes the page's request of the remote server, if the playlist names the address. `signal` aborts a download. */
  async forward(address: string, request: IncomingMessage, signal: AbortSignal): Promise<RelayedResponse> {
    if (!isRemote(address) || !URL.canParse(address)) return failure(403, 'it is not an HTTP or HTTPS address');
    const url = withoutFragment(address);
    const { method } = request;
    const isReport = method === 'PUT' || method === 'POST';
    const allowed = await this.#search(() => this.#find(isReport ? method : 'GET', url));
    if (!allowed) {
      if (this.#allowList.hasRead(this.#playlistUrl)) return failure(403, 'the playlist does not name it');
      return failure(502, this.#playlistError ?? 'the playlist that names it cannot be read');
    }

    try {
      return await (isReport ? this.#upload(url, method, request) : this.#download(url, allowed, request, signal));
    } catch (error) {
      if (!signal.aborted) this.#noteError(allowed.url, error);
      return failure(502, reasonOf(error));
    }
  }

  async #download(url: string, allowed: AllowedUrl, request: IncomingMessage, signal: AbortSignal) {
    const method = request.method === 'HEAD' ? 'HEAD' : 'GET';
    const requestHeaders = { ...NO_CACHE, ...pick(request.headers, REQUEST_HEADERS) };
    const response = await this.#upstream.request(url, { method, headers: requestHeaders, signal });
    const { status } = response;
    this.#noteOutcome(allowed.url, status < 400 ? undefined : `the server answered ${status}`, status >= 500);
    const location = locationOf(response);
    for (const target of [response.url, location]) {
      if (target && target !== url) this.#allowList.alias(target, allowed.url);
    }

    let body: RelayedResponse['body'] = response.body;
    if (method === 'GET' && status === 200) {
      const { first, all } = await peek(response.body);
      body = isListing(allowed) || beginsListing(first) ? [await this.#learn(allowed.url, response.url, all)] : all;
    }
    const headers = {
      ...pick(response.headers, RESPONSE_HEADERS),
      // With the status of a redirect, the browser would follow it.
      ...(location && status < 300 && { location }),
      'X-Placard-Url': response.url,
    };
    return { status, headers, body };
  }

  /** Passes a report on. Only the status of the answer goes back to the page. */
  async #upload(url: string, method: 'PUT' | 'POST', request: IncomingMessage): Promise<RelayedResponse> {
    if (!(Number(request.headers['content-length']) <= MAX_REPORT_BYTES)) {
      return failure(413, `a report must state its length, of at most ${MAX_REPORT_BYTES} bytes`);
    }
    const headers = pick(request.headers, ['content-type']);
    const { status, body } = await this.#upstream.request(url, { method, headers, body: await buffer(request) });
    body.destroy();
    if (status < 300) return { status, headers: {}, body: [] };
    this.#noteOutcome(url, `the server answered ${status}`, status >= 500);
    return failure(status < 400 ? 502 : status, `the server answered ${status}`);
  }

  #find(method: string, url: string): AllowedUrl | undefined {
    const file = method === 'GET' ? this.#allowList.find(url) : undefined;
    return file ?? (isSubscribed(this.#subscriptions, method, url) ? { url, kind: 'check' } : undefined);
  }

  /**
   * Reads further listings until `find` succeeds. A page does not download again those that it has stored, so after a
   * restart of this server they do not pass through by themselves.
   */
  async #search(find: () => AllowedUrl | undefined) {
    const tried = new Set<string>();
    const pending = new Set<Promise<unknown>>();
    for (;;) {
      const allowed = find();
      if (allowed) return allowed;
      for (const listing of this.#allowList.unread()) {
        if (pending.size >= MAX_PARALLEL_READS || tried.size >= MAX_LISTINGS) break;
        if (tried.has(listing)) continue;
        tried.add(listing);
        const reading = this.#reading.get(listing) ?? this.#read(listing);
        this.#reading.set(listing, reading);
        const done: Promise<unknown> = reading.then(() => pending.delete(done));
        pending.add(done);
      }
      if (pending.size === 0) return undefined;
      await Promise.race(pending);
    }
  }

  async #read(url: string): Promise<void> {
    try {
      const response = await this.#upstream.request(url, { headers: NO_CACHE });
      if (response.url !== url) this.#allowList.alias(response.url, url);
      if (response.status === 200) await this.#learn(url, response.url, response.body);
      else response.body.destroy();
      const { status } = response;
      this.#noteOutcome(url, status === 200 ? undefined : `the server answered ${status}`, status >= 500);
    } catch (error) {
      this.#noteError(url, error);
    } finally {
      this.#reading.delete(url);
    }
  }

  /**
   * Allows what a listing names, and returns its bytes. While it cannot be parsed, what it last named stays allowed.
   */
  async #learn(url: string, finalUrl: string, body: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
    const bytes = await readBounded(body);
    const digest = url === this.#playlistUrl && createHash('sha256').update(finalUrl).update(bytes).digest('hex');
    if (digest === this.#playlistDigest) return bytes;

    const { names, diagnostics, subscriptions } = await readListing(bytes, finalUrl, this.#options.dialect);
    if (names) this.#allowList.learn(url, names);
    if (digest) {
      this.#playlistDigest = digest;
      this.#subscriptions = subscriptions ?? this.#subscriptions;
      this.#options.onRead(diagnostics);
    }
    return bytes;
  }

  #noteError(url: string, error: unknown): void {
    if (isLikelyBug(error)) this.#options.fileLog.error(`Could not relay ${url}.`, error);
    this.#noteOutcome(url, reasonOf(error), false);
  }

  /** Logs each change in whether the playlist can be downloaded, and a server's own errors for any other address. */
  #noteOutcome(url: string, reason: string | undefined, isServerError: boolean): void {
    if (url !== this.#playlistUrl) {
      if (reason) this.#options.fileLog[isServerError ? 'warn' : 'debug'](`The request for ${url} failed: ${reason}.`);
    } else if (reason !== this.#playlistError) {
      this.#playlistError = reason;
      if (reason) this.#options.log.warn(`Could not download ${url}: ${reason}.`);
      else this.#options.log.info(`${url} is back.`);
    }
  }
}

/** signageOS's servers name a file's current version in the `Location` of an answer that is no redirect. */
function locationOf({ url, headers }: UpstreamResponse): string | undefined {
  const location = locationIn(headers);
  if (location === undefined || !URL.canParse(location, url)) return undefined;
  return requestUrlOf(location, url);
}

function pick(headers: IncomingHttpHeaders, names: readonly string[]): Record<string, string> {
  const entries = names.map((name) => [name, [headers[name]].flat()[0]]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** Gives a body's first chunk, and the whole body including that chunk. */
async function peek(body: AsyncIterable<Uint8Array>): Promise<{ first: Uint8Array; all: AsyncIterable<Uint8Array> }> {
  const chunks = body[Symbol.asyncIterator]();
  const { value: first = new Uint8Array() } = await chunks.next();
  async function* all() {
    yield first;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  return { first, all: all() };
}

import { createHash } from 'node:crypto';
import type { IncomingHttpHeaders, IncomingMessage, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import type { Diagnostic } from '../../smil/diagnostics.ts';
import type { Dialect } from '../../smil/document.ts';
import type { Subscription } from '../../smil/subscriptions.ts';
import { isRemote, withoutCredentials } from '../address.ts';
import { readBounded } from '../bytes.ts';
import { beginsListing, isListing, MAX_LISTINGS, readListing } from '../listing.ts';
import { refuse } from '../reply.ts';
import { type Answer, reasonOf, Upstream } from '../upstream.ts';
import { Catalogue, type Named } from './catalogue.ts';
import { isSubscribed } from './endpoints.ts';

const IDENTITY = ['x-signage-agent'];
const TO_SERVER = [...IDENTITY, 'if-none-match', 'if-modified-since', 'if-range', 'range'];
const TO_PAGE = 'accept-ranges content-length content-range content-type date etag last-modified retry-after'.split(
  ' ',
);
/** Caches on the way must ask the server too. */
const FRESH = { 'cache-control': 'no-cache' };
const READS_AT_ONCE = 8;
const MAX_REPORT_BYTES = 16 * 2 ** 20;

export interface RelayOptions {
  readonly dialect: Dialect | undefined;
  /** An image that is given out too. */
  readonly fallbackUrl?: string | undefined;
  /** After each change to the playlist. */
  onRead?(diagnostics: readonly Diagnostic[]): void;
  /** Why it cannot be had, or undefined once it can again. Never the same twice in a row. */
  onTrouble?(reason: string | undefined): void;
}

/**
 * Gives a page the files of one remote playlist from its own origin. It stores nothing. It learns what is named from
 * the listings that pass through, since a server may write different URLs into each copy.
 */
export class Relay {
  /** Without credentials. */
  readonly playlistUrl: string;
  readonly #options: RelayOptions;
  readonly #upstream: Upstream;
  readonly #catalogue: Catalogue;
  readonly #reading = new Map<string, Promise<void>>();
  #subscriptions: readonly Subscription[] = [];
  #playlistDigest: string | undefined;
  #trouble: string | undefined;

  constructor(address: string, options: RelayOptions) {
    this.playlistUrl = normalized(withoutCredentials(address));
    this.#options = options;
    this.#upstream = new Upstream(address);
    this.#catalogue = new Catalogue(this.playlistUrl, options.fallbackUrl);
  }

  async answer(address: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
    // Whatever a server sends, it is data here, and never a document with the player's origin.
    response.setHeader('Content-Security-Policy', "sandbox; default-src 'none'").setHeader('Cache-Control', 'no-store');
    if (!isRemote(address) || !URL.canParse(address)) return fail(response, 403, 'it is not an HTTP or HTTPS address');
    const left = new AbortController();
    response.once('close', () => left.abort());

    const url = normalized(address);
    const { method: asked } = request;
    const isReport = asked === 'PUT' || asked === 'POST';
    const named = await this.#search(() => this.#find(isReport ? asked : 'GET', url), pick(request.headers, IDENTITY));
    if (!named) {
      const isKnown = this.#catalogue.has(this.playlistUrl);
      if (isKnown) return fail(response, 403, 'the playlist does not name it');
      return fail(response, 502, this.#trouble ?? 'the playlist that names it cannot be read');
    }

    if (isReport) return this.#report(url, asked, request, response);

    try {
      const method = request.method === 'HEAD' ? 'HEAD' : 'GET';
      const headers = { ...FRESH, ...pick(request.headers, TO_SERVER) };
      const answer = await this.#upstream.ask(url, { method, headers, signal: left.signal });
      this.#note(named.url, answer.status < 400 ? undefined : `the server answered ${answer.status}`);
      const location = locationOf(answer);
      for (const target of [answer.url, location])
        if (target && target !== url) this.#catalogue.alias(target, named.url);

      let body: AsyncIterable<Uint8Array> | Uint8Array[] = answer.body;
      if (method === 'GET' && answer.status === 200) {
        const { first, all } = await peek(answer.body);
        body = isListing(named) || beginsListing(first) ? [await this.#learn(named.url, answer.url, all)] : all;
      }
      // The page sets its clock against the server's, not against this machine's.
      response.sendDate = false;
      response.writeHead(answer.status, {
        ...pick(answer.headers, TO_PAGE),
        // On a redirect the browser would follow it.
        ...(location && answer.status < 300 && { location }),
        'X-Placard-Url': answer.url,
      });
      await pipeline(body, response);
    } catch (error) {
      if (left.signal.aborted || response.headersSent) return void response.destroy();
      this.#note(named.url, reasonOf(error));
      fail(response, 502, reasonOf(error));
    }
  }

  #find(method: string, url: string): Named | undefined {
    const file = method === 'GET' ? this.#catalogue.find(url) : undefined;
    return file ?? (isSubscribed(this.#subscriptions, method, url) ? { url, kind: 'check' } : undefined);
  }

  /** Only the status comes back. */
  async #report(url: string, method: 'PUT' | 'POST', request: IncomingMessage, response: ServerResponse) {
    if (!(Number(request.headers['content-length']) <= MAX_REPORT_BYTES)) {
      return fail(response, 413, `a report must state its length, of at most ${MAX_REPORT_BYTES} bytes`);
    }
    try {
      const headers = pick(request.headers, [...IDENTITY, 'content-type']);
      const { status, body } = await this.#upstream.ask(url, { method, headers, body: await buffer(request) });
      body.destroy();
      if (status >= 300) fail(response, status < 400 ? 502 : status, `the server answered ${status}`);
      else response.writeHead(status).end();
    } catch (error) {
      fail(response, 502, reasonOf(error));
    }
  }

  /** A page that has stored its listings does not fetch them again, so after a restart they are read from here. */
  async #search(find: () => Named | undefined, identity: Record<string, string>) {
    const tried = new Set<string>();
    const pending = new Set<Promise<unknown>>();
    for (;;) {
      const named = find();
      if (named) return named;
      for (const listing of this.#catalogue.unread()) {
        if (pending.size >= READS_AT_ONCE || tried.size >= MAX_LISTINGS) break;
        if (tried.has(listing)) continue;
        tried.add(listing);
        const reading = this.#reading.get(listing) ?? this.#read(listing, identity);
        this.#reading.set(listing, reading);
        const done: Promise<unknown> = reading.then(() => pending.delete(done));
        pending.add(done);
      }
      if (pending.size === 0) return undefined;
      await Promise.race(pending);
    }
  }

  async #read(url: string, identity: Record<string, string>): Promise<void> {
    try {
      const answer = await this.#upstream.ask(url, { headers: { ...FRESH, ...identity } });
      if (answer.url !== url) this.#catalogue.alias(answer.url, url);
      if (answer.status === 200) await this.#learn(url, answer.url, answer.body);
      else answer.body.destroy();
      this.#note(url, answer.status === 200 ? undefined : `the server answered ${answer.status}`);
    } catch (error) {
      this.#note(url, reasonOf(error));
    } finally {
      this.#reading.delete(url);
    }
  }

  /** While a listing is broken, what it last named stands. */
  async #learn(url: string, finalUrl: string, body: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
    const bytes = await readBounded(body);
    const digest = url === this.playlistUrl && createHash('sha256').update(finalUrl).update(bytes).digest('hex');
    if (digest === this.#playlistDigest) return bytes;

    const { names, diagnostics, subscriptions } = await readListing(bytes, finalUrl, this.#options.dialect);
    if (names) this.#catalogue.learn(url, names);
    if (digest) {
      this.#playlistDigest = digest;
      this.#subscriptions = subscriptions ?? this.#subscriptions;
      this.#options.onRead?.(diagnostics);
    }
    return bytes;
  }

  #note(url: string, trouble: string | undefined): void {
    if (url !== this.playlistUrl || trouble === this.#trouble) return;
    this.#trouble = trouble;
    this.#options.onTrouble?.(trouble);
  }
}

function fail(response: ServerResponse, status: number, reason: string): void {
  response.sendDate = false;
  refuse(response.setHeader('X-Placard-Error', encodeURIComponent(reason)), status, reason);
}

function normalized(address: string): string {
  return Object.assign(new URL(address), { hash: '' }).href;
}

/** signageOS's servers name a file's current version in the `Location` of an answer that is no redirect. */
function locationOf({ url, headers: { location } }: Answer): string | undefined {
  if (typeof location !== 'string' || !URL.canParse(location, url)) return undefined;
  return withoutCredentials(new URL(location, url).href);
}

function pick(headers: IncomingHttpHeaders, names: readonly string[]): Record<string, string> {
  const entries = names.map((name) => [name, [headers[name]].flat()[0]]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

async function peek(body: AsyncIterable<Uint8Array>): Promise<{ first: Uint8Array; all: AsyncIterable<Uint8Array> }> {
  const chunks = body[Symbol.asyncIterator]();
  const { value: first = new Uint8Array() } = await chunks.next();
  async function* all() {
    yield first;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  return { first, all: all() };
}

// Requests to other servers: along redirects, with cookies, and with credentials kept to their origin.

import { unescape as percentDecode } from 'node:querystring';
import { pipeline, type Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { type Dispatcher, request } from 'undici';
import { isRemote, requestUrlOf } from './address.ts';
import { Cookies } from './cookies.ts';
import { dispatcherChooser } from './proxy.ts';

const MAX_REDIRECTS = 20;
/** Compression is declined, so that lengths and ranges mean the same to the server and the page. */
const OWN_HEADERS = { accept: '*/*', 'accept-encoding': 'identity', 'user-agent': 'Placard' };
const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const DECODERS = new Map<string, () => Transform>([
  ['gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
]);

export interface UpstreamRequest {
  readonly method?: 'GET' | 'HEAD' | 'PUT' | 'POST';
  /** A request with a body follows no redirect. */
  readonly body?: Uint8Array;
  readonly headers?: Readonly<Record<string, string>>;
  readonly signal?: AbortSignal;
}

export interface UpstreamResponse {
  /** The final URL after redirects, without credentials. */
  readonly url: string;
  readonly status: number;
  readonly headers: Dispatcher.ResponseData['headers'];
  /** Decompressed. */
  readonly body: Readable;
}

let dispatcherFor: ((url: string) => Dispatcher) | undefined;

/**
 * An HTTP client for one screen and one playlist. Credentials in the playlist's address are sent to its own origin only.
 * So is the screen's agent, but that follows redirects, as from HTTP to HTTPS.
 */
export class Upstream {
  readonly #playlistUrl: URL | undefined;
  readonly #agent: string | undefined;
  readonly #cookies = new Cookies();

  /** A local playlist has no URL. */
  constructor(playlistUrl: string | undefined, agent?: string) {
    this.#playlistUrl = playlistUrl === undefined ? undefined : new URL(playlistUrl);
    this.#agent = agent;
  }

  /** Rejects if no server answers; `reasonOf` says why. */
  async request(
    address: string,
    { method = 'GET', headers, body, signal }: UpstreamRequest = {},
  ): Promise<UpstreamResponse> {
    dispatcherFor ??= dispatcherChooser();
    const first = new URL(address);
    let url = requestUrlOf(address);
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      if (!isRemote(url)) throw new Error('it leads to an address that is not HTTP or HTTPS');
      const reply = await request(url, {
        dispatcher: dispatcherFor(url),
        method,
        body: body ?? null,
        signal: signal ?? null,
        headers: {
          ...headers,
          ...OWN_HEADERS,
          ...this.#agentHeaders(first),
          ...this.#authorization(url, first),
          ...(await this.#cookies.headersFor(url)),
        },
      });
      // Destroying a body that nobody reads raises an error on it.
      reply.body.on('error', () => {});
      await this.#cookies.receive(url, reply.headers['set-cookie']);
      const location = locationIn(reply.headers);
      if (body || !REDIRECTS.has(reply.statusCode) || location === undefined) return decoded(url, method, reply);
      reply.body.destroy();
      if (!URL.canParse(location, url)) throw new Error('it redirects to an address that cannot be used');
      url = requestUrlOf(location, url);
    }
    throw new Error('it redirects without end');
  }

  #agentHeaders({ origin }: URL): Record<string, string> {
    const agent = origin === this.#playlistUrl?.origin ? this.#agent : undefined;
    return agent ? { 'user-agent': agent, 'x-signage-agent': agent } : {};
  }

  #authorization(url: string, first: URL): Record<string, string> {
    const { origin } = new URL(url);
    const withCredentials = [first, this.#playlistUrl].find(
      (each) => each?.origin === origin && (each.username || each.password),
    );
    if (!withCredentials) return {};
    const pair = Buffer.from(percentDecode(`${withCredentials.username}:${withCredentials.password}`));
    return { authorization: `Basic ${pair.toString('base64')}` };
  }
}

/**
 * The `Location` header. Servers put raw bytes in it, mostly UTF-8, which arrive here as one character each. They are
 * escaped as a browser does it, so that the server gets back the bytes that it sent.
 */
export function locationIn({ location }: UpstreamResponse['headers']): string | undefined {
  return [location].flat()[0]?.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** Decompresses a response, since some servers store a file compressed and send it so whatever was asked for. */
function decoded(
  url: string,
  method: string,
  { statusCode, headers, body }: Dispatcher.ResponseData,
): UpstreamResponse {
  const decoder = DECODERS.get(String(headers['content-encoding']).toLowerCase());
  if (!decoder) return { url, status: statusCode, headers, body };
  const { 'content-length': _, ...rest } = headers;
  const hasBody = method === 'GET' && statusCode === 200;
  return { url, status: statusCode, headers: rest, body: hasBody ? pipeline(body, decoder(), () => {}) : body };
}

const REASONS: readonly (readonly [code: RegExp, reason: string])[] = [
  [/^ECONNREFUSED/, 'the server refuses the connection'],
  [/^(ENOTFOUND|EAI_AGAIN)/, "the server's name cannot be looked up"],
  [/^E(NET|HOST)UNREACH/, 'the server cannot be reached'],
  [/TIMEOUT|TIMEDOUT/, 'the server does not answer'],
  [/^(ECONNRESET|UND_ERR_SOCKET|UND_ERR_RES_CONTENT_LENGTH)/, 'the connection broke off'],
  [
    /SELF_SIGNED|^UNABLE_TO_(VERIFY|GET_ISSUER)/,
    "the server's certificate is from an unknown authority (name that one's file in NODE_EXTRA_CA_CERTS)",
  ],
];

/** Why a request failed, as a clause. */
export function reasonOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS.find(([pattern]) => pattern.test(code))?.[1] ?? message;
}

// `notify` over HTTP: from whoever has the token, to every open page.

import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { refuse, sendJson } from './reply.ts';

/** Where pages listen, for server-sent events. */
export const NOTIFICATIONS_PATH = 'notifications';
/** Ours, and garlic's two. */
const LOGIN_PATH = 'v2/oauth2/token';
const POSTED_PATHS = new Set(['notify', 'v2/task/notify', LOGIN_PATH]);

const MAX_BODY_BYTES = 4096;
const RECONNECT_MS = 1000;
const KEEP_ALIVE_MS = 30_000;
const YEAR_SECONDS = 365 * 86_400;

export function isNotifierPath(path: string): boolean {
  return path === NOTIFICATIONS_PATH || POSTED_PATHS.has(path);
}

export class Notifier {
  readonly #token: string;
  readonly #pages = new Set<ServerResponse>();

  constructor(token: string) {
    this.#token = token;
  }

  async answer(
    path: string,
    query: URLSearchParams,
    request: IncomingMessage,
    response: ServerResponse,
  ): Promise<void> {
    const method = path === NOTIFICATIONS_PATH ? 'GET' : 'POST';
    if (request.method !== method) return refuse(response.setHeader('Allow', method), 405);
    if (path === NOTIFICATIONS_PATH) return this.#admit(response);

    const body = await fieldsOf(request);
    if (!body) return refuse(response, 400, `Send a form or a JSON object of at most ${MAX_BODY_BYTES} bytes.`);
    const field = (name: string) => body.get(name) ?? query.get(name);

    const bearer = /^Bearer +(.+)/i.exec(request.headers.authorization ?? '')?.[1];
    if (!this.#isToken(path === LOGIN_PATH ? field('password') : (bearer ?? field('access_token')))) {
      return refuse(response.setHeader('WWW-Authenticate', 'Bearer'), 401, 'The token is missing or wrong.');
    }
    if (path === LOGIN_PATH) {
      return sendJson(response, { access_token: this.#token, token_type: 'Bearer', expires_in: YEAR_SECONDS });
    }

    const name = (field('name') ?? field('smilEvent'))?.trim();
    if (!name) return refuse(response, 400, 'Give the name of the event as "name".');
    if (this.#pages.size === 0) return refuse(response, 503, 'No screen is open.');
    for (const page of this.#pages) {
      // One that has stopped reading connects again when it wakes.
      if (page.writableNeedDrain) page.destroy();
      else page.write(`data: ${JSON.stringify(name)}\n\n`);
    }
    sendJson(response, { screens: this.#pages.size });
  }

  #admit(page: ServerResponse): void {
    this.#pages.add(page.once('close', () => this.#pages.delete(page)));
    page.socket?.setKeepAlive(true, KEEP_ALIVE_MS);
    page.writeHead(200, { 'Content-Type': 'text/event-stream' }).write(`retry: ${RECONNECT_MS}\n\n`);
  }

  #isToken(given: string | null): boolean {
    const digestOf = (text: string) => createHash('sha256').update(text).digest();
    return given !== null && timingSafeEqual(digestOf(given), digestOf(this.#token));
  }
}

/** Undefined for a body that is too long or makes no sense. */
async function fieldsOf(request: IncomingMessage): Promise<URLSearchParams | undefined> {
  const chunks: Buffer[] = [];
  let lengthBytes = 0;
  for await (const chunk of request) {
    lengthBytes += chunk.length;
    if (lengthBytes <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  if (lengthBytes > MAX_BODY_BYTES) return undefined;
  const text = Buffer.concat(chunks).toString().trim();
  try {
    // By its look, since `curl -d` calls everything a form.
    return new URLSearchParams(text.startsWith('{') ? JSON.parse(text) : text);
  } catch {
    return undefined;
  }
}

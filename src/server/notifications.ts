// What other programs may ask of the open pages over HTTP: to raise `notify(name)`, or to fetch the playlist now. Each
// page hears of it as a server-sent event.

import { createHash, timingSafeEqual } from 'node:crypto';
import { type Context, Hono, type MiddlewareHandler } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { type SSEMessage, streamSSE } from 'hono/streaming';
import type { Clock } from '../shared/clock.ts';
import { allowMethods, type NodeEnv, refuse } from './http.ts';

/** Where pages listen. */
export const NOTIFICATIONS_PATH = 'notifications';
/** The paths that begin with `/v2` are those of garlic-player's API. */
const NOTIFY_PATHS = ['/notify', '/v2/task/notify'];
const LOGIN_PATH = '/v2/oauth2/token';
const PUSH_PATH = '/v2/app/switch';

/**
 * garlic-hub always logs in with an empty password, and is given this, which is good for a push alone. It is no secret,
 * and never changes, since the hub does not log in again when a token is refused.
 */
const PUSH_TOKEN = 'push-only';

const MAX_BODY_BYTES = 4096;
const RECONNECT_MS = 1000;
const KEEP_ALIVE_MS = 30_000;
const YEAR_MS = 365 * 86_400_000;

export interface NotificationOptions {
  /** The secret that a notification must come with. Without one, notifications are refused. */
  readonly token?: string | undefined;
  /** Lets whoever can reach this server make the pages fetch their playlist now, as garlic-hub expects. */
  readonly acceptsAnyPush?: boolean | undefined;
  readonly clock: Clock;
}

/** Whether pages have anything to listen for. */
export function hasNotifications({ token, acceptsAnyPush }: NotificationOptions): boolean {
  return Boolean(token || acceptsAnyPush);
}

export function notificationRoutes(options: NotificationOptions, playlistUrl: () => Promise<string>): Hono<NodeEnv> {
  const { token, acceptsAnyPush, clock } = options;
  const routes = new Hono<NodeEnv>();
  const postedPaths = [...NOTIFY_PATHS, LOGIN_PATH, PUSH_PATH];
  if (!token) {
    routes.on('ALL', acceptsAnyPush ? NOTIFY_PATHS : [`/${NOTIFICATIONS_PATH}`, ...NOTIFY_PATHS], () =>
      refuse(403, 'Notifications are off. Start placard play with --token.'),
    );
  }
  if (!hasNotifications(options)) {
    return routes.on('ALL', [LOGIN_PATH, PUSH_PATH], () =>
      refuse(403, 'This API is off. Start placard play with --token, or for garlic-hub with --agent.'),
    );
  }
  const listeners = new Set<(message: SSEMessage) => void>();

  function tellPages(message: SSEMessage): void {
    if (listeners.size === 0) refuse(503, 'No screen is open.');
    for (const listener of listeners) listener(message);
  }

  routes.all(`/${NOTIFICATIONS_PATH}`, allowMethods('GET'), (c) =>
    streamSSE(c, async (stream) => {
      const { outgoing } = c.env;
      // A page that has stopped reading is cut off. It connects again when it wakes.
      const listener = (message: SSEMessage) =>
        outgoing.writableNeedDrain ? outgoing.destroy() : stream.writeSSE(message);
      const closed = new Promise((resolve) => outgoing.once('close', resolve));
      outgoing.socket?.setKeepAlive(true, KEEP_ALIVE_MS);
      listeners.add(listener);
      void stream.write(`retry: ${RECONNECT_MS}\n\n`);
      await closed;
      listeners.delete(listener);
    }),
  );

  for (const path of postedPaths) routes.use(path, allowMethods('POST'), limitBody);
  routes.post(LOGIN_PATH, async (c) => {
    const password = (await fieldsOf(c)).get('password');
    const isForPush = acceptsAnyPush && password === '';
    if (!isForPush) requireToken(c, password, token);
    // Unlike in OAuth, `expires_in` is a date and time here. garlic-hub fails on a number.
    const expiresAt = new Date(clock.epochMs() + YEAR_MS).toISOString().replace(/\..*/, '');
    return c.json({ access_token: isForPush ? PUSH_TOKEN : token, token_type: 'Bearer', expires_in: expiresAt });
  });
  routes.post(PUSH_PATH, async (c) => {
    const fields = await fieldsOf(c);
    const given = tokenIn(c, fields);
    if (!(acceptsAnyPush && given === PUSH_TOKEN)) requireToken(c, given, token);

    if (fields.get('mode') !== 'start') refuse(400, 'Give "mode" as "start", which fetches the playlist now.');
    tellPages({ event: 'poll', data: 'now' });
    return c.json({ uri: await playlistUrl(), screens: listeners.size });
  });
  routes.on('POST', NOTIFY_PATHS, async (c) => {
    const fields = await fieldsOf(c);
    requireToken(c, tokenIn(c, fields), token);

    const name = (fields.get('name') ?? fields.get('smilEvent'))?.trim();
    if (!name) refuse(400, 'Give the name of the event as "name".');
    tellPages({ data: JSON.stringify(name) });
    return c.json({ screens: listeners.size });
  });
  return routes;
}

function tokenIn(c: Context, fields: URLSearchParams): string | null {
  return /^Bearer +(.+)/i.exec(c.req.header('Authorization') ?? '')?.[1] ?? fields.get('access_token');
}

function requireToken(c: Context, given: string | null, token: string | undefined): void {
  const digestOf = (text: string) => createHash('sha256').update(text).digest();
  if (token && given !== null && timingSafeEqual(digestOf(given), digestOf(token))) return;
  c.header('WWW-Authenticate', 'Bearer');
  refuse(401, 'The token is missing or wrong.');
}

const limitBody: MiddlewareHandler<NodeEnv> = (c, next) => {
  // `bodyLimit` copies a chunked request with `new Request`, which takes only a real one, and not the adapter's.
  const { url, method, headers, body } = c.req.raw;
  c.req.raw = new Request(url, { method, headers, body, duplex: 'half' } as RequestInit);
  return bodyLimit({ maxSize: MAX_BODY_BYTES, onError: refuseBody })(c, next);
};

/** The fields of the body, followed by those of the query. */
async function fieldsOf(c: Context): Promise<URLSearchParams> {
  const text = (await c.req.text()).trim();
  try {
    // The Content-Type is ignored, since `curl -d` calls everything a form.
    const body = new URLSearchParams(text.startsWith('{') ? JSON.parse(text) : text);
    return new URLSearchParams([...body, ...new URL(c.req.url).searchParams]);
  } catch {
    return refuseBody();
  }
}

function refuseBody(): never {
  refuse(400, `Send a form or a JSON object of at most ${MAX_BODY_BYTES} bytes.`);
}

// `notify` over HTTP: whoever has the token posts a name, and every open page gets it as a server-sent event.

import { createHash, timingSafeEqual } from 'node:crypto';
import { type Context, Hono, type MiddlewareHandler } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { streamSSE } from 'hono/streaming';
import { allowMethods, type NodeEnv, refuse } from './http.ts';

/** Where pages listen. */
export const NOTIFICATIONS_PATH = 'notifications';
/** The paths that begin with `/v2` are those of garlic-player's API. */
const NOTIFY_PATHS = ['/notify', '/v2/task/notify'];
const LOGIN_PATH = '/v2/oauth2/token';

const MAX_BODY_BYTES = 4096;
const RECONNECT_MS = 1000;
const KEEP_ALIVE_MS = 30_000;
const YEAR_SECONDS = 365 * 86_400;

/** Without a token, every route answers that notifications are off. */
export function notificationRoutes(token: string | undefined): Hono<NodeEnv> {
  const routes = new Hono<NodeEnv>();
  const postedPaths = [...NOTIFY_PATHS, LOGIN_PATH];
  if (!token) {
    return routes.on('ALL', [`/${NOTIFICATIONS_PATH}`, ...postedPaths], () =>
      refuse(403, 'Notifications are off. Start placard play with --token.'),
    );
  }
  const listeners = new Set<(name: string) => void>();

  routes.all(`/${NOTIFICATIONS_PATH}`, allowMethods('GET'), (c) =>
    streamSSE(c, async (stream) => {
      const { outgoing } = c.env;
      // A page that has stopped reading is cut off. It connects again when it wakes.
      const listener = (name: string) =>
        outgoing.writableNeedDrain ? outgoing.destroy() : stream.writeSSE({ data: JSON.stringify(name) });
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
    requireToken(c, (await fieldsOf(c)).get('password'), token);
    return c.json({ access_token: token, token_type: 'Bearer', expires_in: YEAR_SECONDS });
  });
  routes.on('POST', NOTIFY_PATHS, async (c) => {
    const fields = await fieldsOf(c);
    const bearer = /^Bearer +(.+)/i.exec(c.req.header('Authorization') ?? '')?.[1];
    requireToken(c, bearer ?? fields.get('access_token'), token);

    const name = (fields.get('name') ?? fields.get('smilEvent'))?.trim();
    if (!name) refuse(400, 'Give the name of the event as "name".');
    if (listeners.size === 0) refuse(503, 'No screen is open.');
    for (const listener of listeners) listener(name);
    return c.json({ screens: listeners.size });
  });
  return routes;
}

function requireToken(c: Context, given: string | null, token: string): void {
  const digestOf = (text: string) => createHash('sha256').update(text).digest();
  if (given !== null && timingSafeEqual(digestOf(given), digestOf(token))) return;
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

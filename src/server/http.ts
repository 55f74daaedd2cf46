// What the player's server and the fleet's have in common: the Hono app's outer layer, and sending files.

import { once } from 'node:events';
import { open } from 'node:fs/promises';
import { createServer, type Server, STATUS_CODES } from 'node:http';
import { basename, dirname } from 'node:path';
import { getRequestListener, type HttpBindings } from '@hono/node-server';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import { type Context, Hono, type MiddlewareHandler } from 'hono';
import { HTTPException } from 'hono/http-exception';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { getMimeType } from 'hono/utils/mime';
import send from 'send';
import type { Clock } from '../shared/clock.ts';
import type { Log } from '../shared/log.ts';
import { onDisk } from './file-names.ts';
import { type HostOptions, refusalOf } from './guard.ts';
import { throttled } from './throttled-log.ts';

export const TIME_PATH = 'time';
const FILE_HEADERS = ['Accept-Ranges', 'Content-Length', 'ETag', 'Last-Modified'];

export type NodeEnv = { Bindings: HttpBindings };

export interface ServerOptions extends HostOptions {
  readonly port: number;
  readonly clock: Clock;
  readonly log: Log;
}

/**
 * Makes an app that gives every response these headers, serves the time, refuses other sites and logs its own failures.
 * Routes that are added to it lie behind those checks.
 */
export function createApp(options: ServerOptions, headers: Readonly<Record<string, string>>): Hono<NodeEnv> {
  const log = throttled(options.log, options.clock);
  // Paths are routed undecoded, since a file's name may hold any character.
  const app = new Hono<NodeEnv>({ getPath: ({ url }) => new URL(url).pathname.replace(/\/+/g, '/') });

  app.use(async (c, next) => {
    const { incoming, outgoing } = c.env;
    // On Node's own response, so that files and relayed answers, which are written straight to it, have them too.
    for (const [name, value] of Object.entries(headers)) outgoing.setHeader(name, value);
    outgoing.setHeader('X-Content-Type-Options', 'nosniff');
    // The query is left out, since it may hold a token.
    outgoing.once('close', () => options.log.debug(`${c.req.method} ${c.req.path} ${outgoing.statusCode}`));
    if (!incoming.url?.startsWith('/')) refuse(400, 'This server is not a proxy.');
    await next();
  });
  // Any page may ask for the time, since screens set their clocks by it.
  app.all(`/${TIME_PATH}`, (c) =>
    c.json({ epochMs: options.clock.epochMs() }, 200, {
      'Access-Control-Allow-Origin': '*',
      'Cache-Control': 'no-store',
    }),
  );
  app.use(async (c, next) => {
    const refusal = refusalOf(c.env.incoming.headers, options);
    if (refusal) refuse(403, refusal);
    await next();
  });

  app.onError((error, c) => {
    const { status, message, cause } = error instanceof HTTPException ? error : httpError(500, undefined, error);
    const { outgoing } = c.env;
    // Reading a request's body throws when its client has left, which is no failure of this server.
    if (status === 500 && !outgoing.destroyed) log.error(`Could not answer ${c.req.method} ${c.req.path}.`, cause);
    if (!outgoing.headersSent) return c.body(message, status, { 'Content-Type': 'text/plain; charset=utf-8' });
    outgoing.destroy();
    return RESPONSE_ALREADY_SENT;
  });
  return app;
}

/** Rejects if it cannot listen. */
export async function listen(app: Hono<NodeEnv>, { port, host }: ServerOptions): Promise<Server> {
  const listener = getRequestListener(app.fetch, {
    // By default the adapter replaces the global Request and Response, for every library in the process.
    overrideGlobalObjects: false,
    // An HTTP/1.0 request may have no Host header. It is refused by `refusalOf`, which says why.
    hostname: 'unknown.invalid',
  });
  const server = createServer(listener);
  await once(server.listen(port, host), 'listening');
  return server;
}

/** Ends the request with this status, and the message as plain text. */
export function refuse(status: ContentfulStatusCode, message?: string, cause?: unknown): never {
  throw httpError(status, message, cause);
}

function httpError(status: ContentfulStatusCode, message = STATUS_CODES[status], cause?: unknown): HTTPException {
  return new HTTPException(status, { message, cause });
}

export function allowMethods(...methods: string[]): MiddlewareHandler<NodeEnv> {
  return async (c, next) => {
    if (methods.includes(c.req.method)) return next();
    c.header('Allow', methods.join(', '));
    refuse(405);
  };
}

export async function sendFile(c: Context<NodeEnv>, file: string): Promise<Response> {
  const path = onDisk(file);
  if (typeof path === 'string') return sendByName(c, path);
  // `send` takes only names in UTF-8. Every system that allows others also names an open file by its descriptor.
  const handle = await open(path).catch(() => refuse(404));
  c.env.outgoing.setHeader('Content-Type', getMimeType(file.toLowerCase()) ?? 'application/octet-stream');
  return sendByName(c, `/dev/fd/${handle.fd}`).finally(() => handle.close());
}

/** Uses `send`, since Hono's `serveStatic` knows neither ETags nor `If-Range`, which resuming a download needs. */
function sendByName({ env }: Context<NodeEnv>, file: string): Promise<Response> {
  const { incoming, outgoing } = env;
  return new Promise((resolve, reject) => {
    outgoing.once('close', () => resolve(RESPONSE_ALREADY_SENT));
    const stream = send(incoming, encodeURIComponent(basename(file)), {
      root: dirname(file),
      dotfiles: 'allow',
      index: false,
    });
    stream.on('directory', () => reject(httpError(404)));
    stream.on('error', (error) => {
      // The headers so far describe the file. Only a 416 keeps one, which tells the file's length.
      const stale = error.status === 416 ? FILE_HEADERS : [...FILE_HEADERS, 'Content-Range'];
      if (!outgoing.headersSent) for (const name of stale) outgoing.removeHeader(name);
      reject(httpError(error.status ?? 500, undefined, error));
    });
    stream.pipe(outgoing);
  });
}

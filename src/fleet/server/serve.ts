import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import * as v from 'valibot';
import { type Door, objectionTo } from '../../server/guard.ts';
import { refuse, sendFile, sendTime } from '../../server/reply.ts';
import { pageFilesOf } from '../../server/site.ts';
import { jsonIn, MAX_MESSAGE_BYTES } from '../protocol/messages.ts';
import { fail, HttpError, type Route, route, routesOf } from './api.ts';
import { FleetError } from './database.ts';
import type { Fleet } from './fleet.ts';
import type { Sessions } from './sessions.ts';

const SIGN_IN = 'POST /api/sign-in';
const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; " +
  "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

export interface FleetServeOptions extends Door {
  readonly port: number;
  /** The built page. */
  readonly pageFolder: string;
}

/** Serves the operator's page, the time, and the embedded broker's WebSockets. Rejects if it cannot listen. */
export async function serveFleet(fleet: Fleet, sessions: Sessions, options: FleetServeOptions): Promise<Server> {
  const pageFiles = await pageFilesOf({ pageFolder: options.pageFolder, settings: {} });
  const routes = new Map(Object.entries({ ...routesOf(fleet), ...sessionRoutesOf(sessions) }));

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    response.setHeader('Cache-Control', 'no-store').setHeader('X-Content-Type-Options', 'nosniff');
    response.setHeader('Content-Security-Policy', POLICY);
    if (!request.url?.startsWith('/')) fail(400, 'This server is no proxy.');
    const { pathname, searchParams } = new URL(`http://host${request.url}`);
    if (pathname === '/time') return sendTime(response);

    const objection = objectionTo(request.headers, options);
    if (objection) fail(403, objection);
    const pageFile = pageFiles.get(pathname.slice(1) || 'index.html');
    if (pageFile) return sendFile(response, pageFile);

    const name = `${request.method} ${pathname}`;
    const found = routes.get(name) ?? fail(404, 'There is nothing here.');
    if (name !== SIGN_IN && !sessions.use(tokenOf(request))) fail(401, 'Sign in first.');
    await found(request.method === 'GET' ? Object.fromEntries(searchParams) : await bodyOf(request), response);
  }

  const server = createServer((request, response) =>
    answer(request, response).catch((error: Error) => {
      if (response.headersSent) response.destroy();
      else refuse(response, statusOf(error), error.message);
    }),
  );
  const { broker } = fleet;
  if (broker) server.on('upgrade', (request, socket, head) => broker.upgrade(request, socket, head));
  await once(server.listen(options.port, options.host), 'listening');
  return server;
}

function statusOf(error: Error): number {
  if (error instanceof HttpError) return error.status;
  return error instanceof FleetError ? 400 : 500;
}

function sessionRoutesOf(sessions: Sessions): Record<string, Route> {
  return {
    [SIGN_IN]: route(v.object({ password: v.string() }), async ({ password }, response) => {
      const { socket, headers } = response.req;
      if (!sessions.mayTry(socket.remoteAddress ?? '')) fail(429, 'Too many tries. Wait a minute.');
      const token = (await sessions.open(password)) ?? fail(401, 'That is not the password.');
      const secure = headers.origin?.startsWith('https:') ? '; Secure' : '';
      response.setHeader('Set-Cookie', `${cookieNameOf(response.req)}=${token}; HttpOnly; SameSite=Strict${secure}`);
    }),
    'POST /api/sign-out': route(v.unknown(), (_, response) => sessions.close(tokenOf(response.req))),
  };
}

/** A host's ports share their cookies. */
function cookieNameOf({ socket }: IncomingMessage): string {
  return `placard-fleet-${socket.localPort}`;
}

function tokenOf(request: IncomingMessage): string {
  return new RegExp(`(?:^|; )${cookieNameOf(request)}=([\\w-]+)`).exec(request.headers.cookie ?? '')?.[1] ?? '';
}

async function bodyOf(request: IncomingMessage): Promise<unknown> {
  const length = Number(request.headers['content-length'] ?? fail(411, 'Say how long the request is.'));
  if (length > MAX_MESSAGE_BYTES) fail(413, 'The request is too long.');
  return jsonIn(await buffer(request)) ?? fail(400, 'The request is not JSON.');
}

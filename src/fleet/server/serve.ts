import type { Server } from 'node:http';
import { createApp, listen, refuse, type ServerOptions, sendFile } from '../../server/http.ts';
import { pageFilesIn } from '../../server/site.ts';
import { apiRoutes } from './api.ts';
import type { Fleet } from './fleet.ts';
import type { Sessions } from './sessions.ts';

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; " +
  "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

interface FleetServeOptions extends ServerOptions {
  /** The folder of the built dashboard. */
  readonly pageFolder: string;
}

/** Serves the dashboard, its API, the time, and the embedded broker's WebSockets. Rejects if it cannot listen. */
export async function serveFleet(fleet: Fleet, sessions: Sessions, options: FleetServeOptions): Promise<Server> {
  const pageFiles = await pageFilesIn(options.pageFolder);
  const app = createApp(options, { 'Cache-Control': 'no-store', 'Content-Security-Policy': POLICY });
  app.route('/api', apiRoutes(fleet, sessions, options.log));
  app.all('*', (c) =>
    sendFile(c, pageFiles.get(c.req.path.slice(1) || 'index.html') ?? refuse(404, 'There is nothing here.')),
  );

  const server = await listen(app, options);
  const { broker } = fleet;
  // The broker needs the raw socket as a stream, which Hono's WebSocket helper does not give.
  if (broker) server.on('upgrade', (request, socket, head) => broker.upgrade(request, socket, head));
  return server;
}

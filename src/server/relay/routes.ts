import { pipeline } from 'node:stream/promises';
import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import { Hono } from 'hono';
import { isFromAnotherSite } from '../guard.ts';
import { type NodeEnv, refuse } from '../http.ts';
import type { Relay } from './relay.ts';

export const RELAY_PATH = 'relay';

/**
 * `/relay?url=…`, through which the page reaches a remote playlist's files and report endpoints. The page adds `playerId`
 * and `agent` to the query, since a stream's requests can carry no header, and any request may be the first since a start.
 */
export function relayRoutes(relay: Relay): Hono<NodeEnv> {
  return new Hono<NodeEnv>().on(['GET', 'PUT', 'POST'], `/${RELAY_PATH}`, async (c) => {
    const { incoming, outgoing } = c.env;
    if (isFromAnotherSite(incoming.headers)) refuse(403);
    // Whatever a server sends is data here, and never a document with the player's origin.
    outgoing.setHeader('Content-Security-Policy', "sandbox; default-src 'none'").setHeader('Cache-Control', 'no-store');
    // The page sets its clock by the Date header, which must be the remote server's and not this machine's.
    outgoing.sendDate = false;

    const closed = new AbortController();
    outgoing.once('close', () => closed.abort());
    const { url = '', playerId, agent = c.req.header('X-Signage-Agent') } = c.req.query();
    const { status, headers, body } = await relay.forward(url, { playerId, agent }, incoming, closed.signal);
    // This is written directly, since the adapter would add a Content-Type to an answer that has none.
    // If either side breaks off, `pipeline` closes the other, which is how the page learns of it.
    await pipeline(body, outgoing.writeHead(status, headers)).catch(() => outgoing.destroy());
    return RESPONSE_ALREADY_SENT;
  });
}

// The fleet's HTTP API, below `/api`. The dashboard uses it.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { getConnInfo } from '@hono/node-server/conninfo';
import { type Context, Hono } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';
import { HTTPException } from 'hono/http-exception';
import { matchedRoutes } from 'hono/route';
import { stream } from 'hono/streaming';
import * as v from 'valibot';
import { type NodeEnv, refuse } from '../../server/http.ts';
import type { Log } from '../../shared/log.ts';
import { CommandMessage } from '../protocol/messages.ts';
import { isScope, isScreenName } from '../protocol/topics.ts';
import { FILTERS, ORDERS, type Period } from '../protocol/views.ts';
import { playsCsv, totalsCsv } from './csv.ts';
import { FleetError } from './database.ts';
import type { Fleet } from './fleet.ts';
import { bodyOf, limitBody, queryOf } from './request-input.ts';
import { search, viewOf } from './search.ts';
import type { Sessions } from './sessions.ts';

const Scope = v.pipe(v.string(), v.check(isScope, 'Give a group, or a screen as group/screen'));
const Day = v.pipe(v.string(), v.isoDate('Give a date like 2026-06-01'));
const PeriodQuery = v.object({ scope: v.optional(Scope, ''), from: Day, to: Day });
const OneScreen = v.object({ screen: v.pipe(v.string(), v.check(isScreenName, 'Give a screen as group/screen')) });
const SearchQuery = v.object({
  scope: v.optional(Scope, ''),
  words: v.optional(v.pipe(v.string(), v.maxLength(200)), ''),
  filter: v.optional(v.picklist(FILTERS), 'all'),
  order: v.optional(v.picklist(ORDERS), 'name'),
  page: v.optional(v.pipe(v.string(), v.digits(), v.transform(Number)), '0'),
});
const SignIn = v.object({ password: v.string() });
const NewCommand = v.object({ scope: Scope, command: CommandMessage });
const Enrolment = v.object({ screens: v.array(v.string()), replace: v.optional(v.boolean(), false) });

/** Every route but `sign-in` needs a session. */
export function apiRoutes(fleet: Fleet, sessions: Sessions, log: Log): Hono<NodeEnv> {
  const api = new Hono<NodeEnv>();

  api.post('/sign-in', limitBody, async (c) => {
    const { password } = await bodyOf(c, SignIn);
    if (!sessions.mayTry(getConnInfo(c).remote.address ?? '')) refuse(429, 'Too many tries. Wait a minute.');
    const token = (await sessions.open(password)) ?? refuse(401, 'That is not the password.');
    const secure = c.req.header('Origin')?.startsWith('https:');
    // Without a path, the cookie is for the API alone, even below a proxy's prefix.
    setCookie(c, cookieNameOf(c), token, { httpOnly: true, sameSite: 'Strict', secure, path: undefined });
    return c.json({});
  });
  api.use(async (c, next) => {
    const isRoute = matchedRoutes(c).some(({ method }) => method !== 'ALL');
    if (isRoute && !sessions.use(tokenOf(c))) refuse(401, 'Sign in first.');
    return isRoute && c.req.method === 'POST' ? limitBody(c, next) : next();
  });
  api.post('/sign-out', async (c) => {
    await bodyOf(c, v.unknown());
    sessions.close(tokenOf(c));
    return c.json({});
  });
  api.route('/', screenRoutes(fleet));
  api.route('/', playRoutes(fleet, log));

  // The operator is told what has failed, such as a full disk.
  api.onError((error) => {
    if (error instanceof HTTPException) throw error;
    refuse(error instanceof FleetError ? 400 : 500, error.message, error);
  });
  return api;
}

/** A browser sends a host's cookies to all its ports, so the name has the port in it. */
function cookieNameOf(c: Context<NodeEnv>): string {
  return `placard-fleet-${c.env.incoming.socket.localPort}`;
}

function tokenOf(c: Context<NodeEnv>): string {
  return getCookie(c, cookieNameOf(c)) ?? '';
}

function screenRoutes(fleet: Fleet): Hono<NodeEnv> {
  const { screens, commands } = fleet.collector;
  const screenOf = (name: string) => screens.get(name) ?? refuse(404, `There is no screen ${name}.`);
  const isOnline = screens.isOnline.bind(screens);

  return new Hono<NodeEnv>()
    .get('/fleet', (c) => c.json(fleet.view))
    .get('/screens', (c) => c.json(search(screens.all, queryOf(c, SearchQuery), isOnline)))
    .get('/screen', (c) => c.json(viewOf(screenOf(queryOf(c, OneScreen).screen), isOnline)))
    .get('/picture', (c) => {
      const { screen } = queryOf(c, OneScreen);
      const jpeg = screens.pictureOf(screenOf(screen)) ?? refuse(404, `${screen} has sent no picture.`);
      // It may be cached, since the dashboard puts the picture's time in the address.
      return c.body(new Uint8Array(jpeg), 200, {
        'Content-Type': 'image/jpeg',
        'Cache-Control': 'private, max-age=3600',
      });
    })
    .post('/commands', async (c) => {
      const { scope, command } = await bodyOf(c, NewCommand);
      if (!fleet.collector.isListening) refuse(503, 'The broker cannot be reached, so nothing was sent.');
      if (screens.within(scope).length === 0) refuse(404, `There is no screen in ${scope || 'the fleet'}.`);
      return c.json({ id: commands.send(scope, command) });
    })
    .post('/enrol', async (c) => {
      const { screens: names, replace } = await bodyOf(c, Enrolment);
      return c.json({ keys: fleet.enrol(names, { replace }) });
    })
    .post('/remove', async (c) => {
      fleet.remove(screenOf((await bodyOf(c, OneScreen)).screen).name);
      return c.json({});
    });
}

function playRoutes({ collector: { plays } }: Fleet, log: Log): Hono<NodeEnv> {
  function sendCsv(c: Context<NodeEnv>, name: string, chunksOf: (period: Period) => Iterable<string>): Response {
    const period = queryOf(c, PeriodQuery);
    const chunks = chunksOf(period);
    c.header('Content-Type', 'text/csv; charset=utf-8');
    c.header('Content-Disposition', `attachment; filename="${name}_${period.from}_${period.to}.csv"`);
    return stream(
      c,
      async (download) => {
        for (const chunk of chunks) {
          if (download.aborted) return;
          await download.write(chunk);
          // Other work is let in, so that a year's export holds up no screen.
          await nextTurn();
        }
      },
      async (error) => {
        log.error(`Could not export the ${name}.`, error);
        // A download that ended in good order would pass for a whole one.
        c.env.outgoing.destroy();
      },
    );
  }

  return new Hono<NodeEnv>()
    .get('/totals', (c) => c.json(plays.totals(queryOf(c, PeriodQuery))))
    .get('/totals.csv', (c) => sendCsv(c, 'totals', (period) => totalsCsv(plays.totals(period))))
    .get('/plays.csv', (c) => sendCsv(c, 'plays', (period) => playsCsv(plays.plays(period))));
}

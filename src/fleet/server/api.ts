// What the operator's page may ask, once it has signed in.

import type { ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import * as v from 'valibot';
import { sendJson } from '../../server/reply.ts';
import { CommandMessage, check } from '../protocol/messages.ts';
import { isScope, isScreenName } from '../protocol/topics.ts';
import { FILTERS, ORDERS } from '../protocol/views.ts';
import { BYTE_ORDER_MARK, type Cell, csvLine } from './csv.ts';
import type { Fleet } from './fleet.ts';
import type { DatedPlay } from './play-store.ts';
import { search, viewOf } from './search.ts';

export class HttpError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** `input` is a GET's query, or a POST's JSON. What is returned is sent as JSON. */
export type Route = (input: unknown, response: ServerResponse) => unknown;

const Scope = v.pipe(v.string(), v.check(isScope, 'Give a group, or a screen as group/screen'));
const Day = v.pipe(v.string(), v.isoDate('Give a date like 2026-06-01'));
const Period = v.object({ scope: v.optional(Scope, ''), from: Day, to: Day });
const OneScreen = v.object({ screen: v.pipe(v.string(), v.check(isScreenName, 'Give a screen as group/screen')) });
const Search = v.object({
  scope: v.optional(Scope, ''),
  words: v.optional(v.pipe(v.string(), v.maxLength(200)), ''),
  filter: v.optional(v.picklist(FILTERS), 'all'),
  order: v.optional(v.picklist(ORDERS), 'name'),
  page: v.optional(v.pipe(v.string(), v.digits(), v.transform(Number)), '0'),
});

export function route<Schema extends v.GenericSchema>(
  schema: Schema,
  answer: (input: v.InferOutput<Schema>, response: ServerResponse) => unknown,
): Route {
  return async (given, response) => {
    const input = check(schema, given);
    if (input instanceof Error) throw new HttpError(400, input.message);
    const result = await answer(input, response);
    if (!response.headersSent) sendJson(response, result ?? {});
  };
}

export function routesOf(fleet: Fleet): Record<string, Route> {
  const { roster, ledger, dispatcher } = fleet.collector;
  const screenOf = (name: string) => roster.get(name) ?? fail(404, `There is no screen ${name}.`);

  return {
    'GET /api/fleet': route(v.unknown(), () => fleet.view),
    'GET /api/screens': route(Search, (wanted) => search(roster.all, wanted)),
    'GET /api/screen': route(OneScreen, ({ screen }) => viewOf(screenOf(screen))),
    'GET /api/picture': route(OneScreen, ({ screen }, response) => {
      const jpeg = roster.pictureOf(screenOf(screen)) ?? fail(404, `${screen} has sent no picture.`);
      // The page puts the picture's time in the address.
      response.writeHead(200, { 'Content-Type': 'image/jpeg', 'Cache-Control': 'private, max-age=3600' }).end(jpeg);
    }),
    'POST /api/commands': route(v.object({ scope: Scope, command: CommandMessage }), ({ scope, command }) => {
      if (!fleet.collector.isListening) fail(503, 'The broker cannot be reached, so nothing was sent.');
      if (roster.within(scope).length === 0) fail(404, `There is no screen in ${scope || 'the fleet'}.`);
      return { id: dispatcher.send(scope, command) };
    }),
    'POST /api/enrol': route(
      v.object({ screens: v.array(v.string()), replace: v.optional(v.boolean(), false) }),
      ({ screens, replace }) => ({ keys: fleet.enrol(screens, { replace }) }),
    ),
    'POST /api/remove': route(OneScreen, ({ screen }) => fleet.remove(screenOf(screen).name)),

    'GET /api/totals': route(Period, (period) => ledger.totals(period)),
    'GET /api/totals.csv': route(Period, (period, response) =>
      sendCsv(
        response,
        `totals ${period.from} ${period.to}`,
        ['day', 'item', 'plays', 'completed', 'seconds'],
        [ledger.totals(period)],
        ({ day, item, plays, completed, shownMs }) => [day, item, plays, completed, shownMs / 1000],
      ),
    ),
    'GET /api/plays.csv': route(Period, (period, response) =>
      sendCsv(
        response,
        `plays ${period.from} ${period.to}`,
        'day screen contentId src itemId region began ended seconds completed fault id'.split(' '),
        ledger.plays(period),
        cellsOf,
      ),
    ),
  };
}

export function fail(status: number, message: string): never {
  throw new HttpError(status, message);
}

function cellsOf(play: DatedPlay): Cell[] {
  const { day, screen, contentId, src, itemId, region, shownMs, completed, fault, id } = play;
  const [began, ended] = [new Date(play.beganAtMs).toJSON(), new Date(play.endedAtMs).toJSON()];
  return [day, screen, contentId, src, itemId, region, began, ended, shownMs / 1000, completed, fault, id];
}

/** Lets other work in between the runs of rows, so that a year's export holds up no screen. */
function sendCsv<Row>(
  response: ServerResponse,
  name: string,
  columns: readonly string[],
  runs: Iterable<Row[]>,
  cells: (row: Row) => Cell[],
): Promise<void> {
  response.setHeader('Content-Type', 'text/csv; charset=utf-8');
  response.setHeader('Content-Disposition', `attachment; filename="${name.replaceAll(' ', '_')}.csv"`);
  return pipeline(async function* () {
    yield BYTE_ORDER_MARK + csvLine(columns);
    for (const rows of runs) {
      yield rows.map((row) => csvLine(cells(row))).join('');
      await nextTurn();
    }
  }, response);
}

// Works out when the result of an `expr` can next change. Most expressions compare the clock with literal dates and times, so
// they change only at those times and at midnight. Any other might change at any second.

import type { Expression, ExpressionContext } from '../document.ts';
import { DAY_MS, SECOND_MS } from '../values/clock.ts';
import { parseDateMs, parseTimeMs } from '../values/wallclock.ts';

export type ChangeForecast = Pick<Expression, 'lastsForMs' | 'weeklyForMs'>;

const LITERAL = /'[^']*'|"[^"]*"/g;
const READS_CLOCK = /(time|date|weekday)\s*\(/;
const IDENTITY_TEST = /smil-player(Id|Name)\(\)\s*(,|!?=)\s*('[^']*'|"[^"]*")/g;
const PLAIN_FUNCTION = /^((adapi-)?((gm)?(time|date|weekday)|compare)|substring-(before|after)|not|and|or|true|false)$/;
const DATE_OR_TIME = /^(\d{4}-\d\d-\d\d)?T?(\d\d:\d\d(?::\d\d)?)?Z?$/;

const CONSTANT: ChangeForecast = { lastsForMs: () => Infinity, weeklyForMs: () => Infinity };
const CHANGES_EVERY_SECOND: ChangeForecast = {
  lastsForMs: ({ epochMs }) => untilMs(epochMs, 0, SECOND_MS),
  weeklyForMs: () => 0,
};

export function changeForecastOf(xpath: string): ChangeForecast {
  if (xpath.includes('smil-cache')) return CHANGES_EVERY_SECOND;
  if (!READS_CLOCK.test(xpath)) return CONSTANT;

  const rest = xpath.replace(IDENTITY_TEST, '');
  const functions = rest.replace(LITERAL, '').match(/[\w-]+(?=\s*\()/g) ?? [];
  // A literal that is a word gives the same result against every date and time, so it is left out.
  const texts = (rest.match(LITERAL) ?? []).map((literal) => literal.slice(1, -1));
  const literals = texts.filter((text) => !/^[a-z]{2}/i.test(text)).map((text) => DATE_OR_TIME.exec(text));
  if (!functions.every((name) => PLAIN_FUNCTION.test(name)) || literals.includes(null)) return CHANGES_EVERY_SECOND;

  const datesMs = literals.flatMap((literal) => (literal?.[1] ? [parseDateMs(literal[1])] : []));
  // "After 10:00:00" comes true a second later than "from 10:00:00".
  const timesMs = literals
    .flatMap((literal) => (literal?.[2] ? [parseTimeMs(literal[2])] : []))
    .flatMap((timeMs) => [timeMs, timeMs + SECOND_MS]);
  if ([...datesMs, ...timesMs].some(Number.isNaN)) return CHANGES_EVERY_SECOND;

  const readsUtc = /gm(time|date|weekday)/.test(rest);
  const clocksOf = ({ localMs, epochMs }: ExpressionContext) => (readsUtc ? [localMs, epochMs] : [localMs]);
  return {
    lastsForMs: (context) =>
      Math.min(...clocksOf(context).flatMap((clockMs) => [0, ...timesMs].map((ms) => untilMs(clockMs, ms, DAY_MS)))),
    weeklyForMs({ localMs }) {
      // A day's margin on each side of a date covers every zone.
      const aheadMs = datesMs.filter((dateMs) => dateMs + 2 * DAY_MS > localMs);
      return Math.max(0, Math.min(...aheadMs) - DAY_MS - localMs);
    },
  };
}

/** How long it is until the clock next reads `phaseMs`, modulo `periodMs`. */
function untilMs(clockMs: number, phaseMs: number, periodMs: number): number {
  return periodMs - ((((clockMs - phaseMs) % periodMs) + periodMs) % periodMs);
}

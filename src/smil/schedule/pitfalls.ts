// Warns of schedules that are valid, but that seldom do what their author meant.

import type { Warn } from '../diagnostics.ts';
import type { Container, Dialect, TimedElement, TimeValue, WallclockTime } from '../document.ts';
import { isWallclockTime, recursForever, walk, wallclocksOf } from '../elements.ts';
import { DAY_MS, WEEK_MS } from '../values/clock.ts';
import { AT_ONCE } from '../values/time-list.ts';
import { describeTimeOfDay } from './describe.ts';
import { isoDate } from './values.ts';

/** Takes the body as it is written, before a dialect has rewritten it. */
export function reportSchedulePitfalls(body: Container, dialect: Dialect, warn: Warn): void {
  function report(message: string | undefined, { location }: TimedElement): void {
    if (message) warn('doubtful-schedule', message, location);
  }

  walk(body, (element, parent) => {
    const { begin, end } = element.timing;
    if (begin !== AT_ONCE || end.length > 0) {
      const [opens, closes] = [timesOf(begin), timesOf(end)];
      report(timeWithoutDate(opens, closes), element);
      report(expiryThatNeverComes(opens, closes, dialect), element);
    }
    if (element.expr) report(dateWithoutTime(element.expr.source), element);
    if (element.type === 'par' && parent?.type === 'seq') reportStalledSeq(element, parent, warn);
  });
}

function timesOf(values: readonly TimeValue[]): WallclockTime[] {
  return wallclocksOf(values).filter(isWallclockTime);
}

/** The attribute that opens and closes a window at the same times of day. */
function hoursAttribute(opens: WallclockTime | undefined, closes: WallclockTime | undefined): string {
  const [from, until] = [opens?.timeOfDayMs ?? 0, closes?.timeOfDayMs ?? DAY_MS].map(describeTimeOfDay);
  return `placard:hours="${from}-${until}"`;
}

function timeWithoutDate(opens: WallclockTime[], closes: WallclockTime[]): string | undefined {
  const time = [...opens, ...closes].find(({ dateLocalMs, repeat }) => dateLocalMs === undefined && !repeat);
  if (!time) return undefined;
  const written = `wallclock(${describeTimeOfDay(time.timeOfDayMs)})`;
  return `${written} has no date, so it comes only on the day on which the playlist starts. To play every day, write ${hoursAttribute(opens[0], closes[0])} in place of begin and end.`;
}

/** A final date is written either beside the repeating end, or, as signageOS has it, as that end's own date. */
function expiryThatNeverComes(opens: WallclockTime[], closes: WallclockTime[], dialect: Dialect): string | undefined {
  const [opening, closing] = [opens.find(recursForever), closes.find(recursForever)];
  if (!opening?.repeat || !closing) return undefined;
  const adviceFor = (lastLocalMs: number) =>
    `Write ${hoursAttribute(opening, closing)} placard:until="${isoDate(Math.floor(lastLocalMs / DAY_MS))}" in place of begin and end.`;

  const final = closes.find(({ dateLocalMs, repeat }) => dateLocalMs !== undefined && !repeat);
  if (final) {
    return `This never expires: after the final date in its end, it begins again and the repeating end closes it. ${adviceFor(localMsOf(final))}`;
  }
  const { periodMonths, periodMs } = opening.repeat;
  const secondOpeningMs = localMsOf(opening) + periodMonths * 31 * DAY_MS + periodMs + (opening.weekday ? WEEK_MS : 0);
  const firstClosingMs = Math.min(...closes.map(localMsOf));
  const isExpiryInDialect = dialect === 'signageos' && closes.length === 1;
  if (isExpiryInDialect || !opening.dateLocalMs || periodMs < DAY_MS || firstClosingMs <= secondOpeningMs)
    return undefined;
  return `This never expires: the date in a repeating end is its first day, not its last, and until then nothing ends it. ${adviceFor(firstClosingMs)}`;
}

function localMsOf({ dateLocalMs = 0, timeOfDayMs }: WallclockTime): number {
  return dateLocalMs + timeOfDayMs;
}

const NOW = String.raw`(?:adapi-)?(?:gm)?date\(\s*\)`;
const BARE_DATE = String.raw`['"](\d{4}-\d\d-\d\d)['"]`;
const OPERATOR = '([<>!]=|[<>=])';
const COMPARE = String.raw`(?:adapi-)?compare\(\s*(?:${NOW}\s*,\s*${BARE_DATE}|${BARE_DATE}\s*,\s*${NOW})\s*\)`;
const COMPARED = new RegExp(
  String.raw`(not\(\s*)?(?:(-?\d+)\s*${OPERATOR}\s*)?${COMPARE}(?:\s*${OPERATOR}\s*(-?\d+))?`,
  'g',
);
const COMPARED_DIRECTLY = new RegExp(
  String.raw`${NOW}\s*${OPERATOR}\s*${BARE_DATE}|${BARE_DATE}\s*${OPERATOR}\s*${NOW}`,
);

/** `adapi-date()` has a time too, so as a text it comes after the bare date all through that day. */
function dateWithoutTime(expr: string): string | undefined {
  if (!expr.includes('date(')) return undefined;
  const cause = (date: string) => `adapi-date() gives the time too, so it is never equal to '${date}'`;
  for (const [, not, left, leftOperator, dateSecond, dateFirst, rightOperator, right] of expr.matchAll(COMPARED)) {
    const operator = leftOperator ?? rightOperator;
    if (!operator) continue;
    const date = dateSecond ?? dateFirst ?? '';
    const holdsFor = (order: number) => {
      const compared = dateSecond ? order : -order;
      const result = left ? holds(Number(left), operator, compared) : holds(compared, operator, Number(right));
      return not ? !result : result;
    };
    if (holdsFor(0) === holdsFor(1)) continue;
    if (holdsFor(1)) {
      return `${cause(date)}, and this expr is true on that day too. Write placard:from with the first day to play, or placard:except="${date}".`;
    }
    const from = holdsFor(-1) ? '' : `placard:from="${date}" `;
    return `${cause(date)}, and this expr loses that day. Write ${from}placard:until="${date}", which includes it.`;
  }
  const direct = COMPARED_DIRECTLY.exec(expr);
  if (!direct) return undefined;
  return `${cause(direct[2] ?? direct[3] ?? '')}, and < and > compare only numbers. Write placard:from or placard:until, which include their day.`;
}

function holds(left: number, operator: string, right: number): boolean {
  if (operator === '!=') return left !== right;
  return operator.includes(left < right ? '<' : left > right ? '>' : '=');
}

/** Inside a `par` a schedule is a begin and an end, and the `par` waits for both. */
function reportStalledSeq(par: Container, seq: Container, warn: Warn): void {
  const { dur, end, endsync, max, schedule } = par.timing;
  const endsByItself = dur !== undefined || end.length > 0 || max !== Infinity || endsync !== 'last';
  if (endsByItself || schedule || seq.children.at(-1) === seq.children[0]) return;
  for (const { timing } of par.children.filter(waitsForClock)) {
    const message =
      'The <par> around this element waits for its window to open and to close, and the rest of the <seq> waits for the <par>. To skip the element outside its window, put it in a <seq repeatCount="indefinite"> and give the <par> a dur. To skip the whole <par>, move the schedule there.';
    warn('doubtful-schedule', message, timing.schedule?.location ?? par.location);
  }
}

function waitsForClock({ timing: { schedule, begin } }: TimedElement): boolean {
  return schedule !== undefined && !schedule.problem && begin.some(({ type }) => type === 'offset');
}

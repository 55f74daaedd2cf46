// signageOS's `compare(ics(), '…')`: true during an occurrence of any event in an iCalendar text.

import ICAL from 'ical.js';
import { Temporal } from 'temporal-polyfill';
import type { ExpressionContext } from '../document.ts';
import { SECOND_MS } from '../values/clock.ts';

/** XML turns the line ends of an attribute into spaces, so the lines that matter are found by their names. */
const CONTENT_LINE = /\b(?:BEGIN|END|DTSTART|DTEND|DURATION|RRULE|RDATE|EXDATE)[;:]\S+/g;
const REMEMBERED_OCCURRENCES = 256;

/** Bounds the search through a rule that yields nothing, or one that repeats every second since long ago. */
const MAX_CANDIDATES = 200_000;

export class Calendar {
  private readonly events: RecurringEvent[];

  /** Throws if the text holds no usable event. */
  constructor(text: string) {
    const lines: string[] = text.replace(/\\[rn]/g, ' ').match(CONTENT_LINE) ?? [];
    const wrapped = lines.includes('BEGIN:VEVENT') ? lines : ['BEGIN:VEVENT', ...lines, 'END:VEVENT'];
    const inner = wrapped.filter((line) => !line.endsWith(':VCALENDAR'));
    const root = ICAL.Component.fromString(['BEGIN:VCALENDAR', ...inner, 'END:VCALENDAR'].join('\r\n'));
    this.events = root.getAllSubcomponents('vevent').map((component) => new RecurringEvent(component));
  }

  holds(context: ExpressionContext): boolean {
    return this.events.some((event) => event.next(context).beginMs <= 0);
  }

  lastsForMs(context: ExpressionContext): number {
    const spans = this.events.map((event) => event.next(context));
    return Math.min(...spans.map(({ beginMs, endMs }) => (beginMs > 0 ? beginMs : endMs)));
  }
}

class RecurringEvent {
  private readonly event: ICAL.Event;
  private readonly zone: string | undefined;
  private readonly lengthMs: number;
  private expansion: ICAL.RecurExpansion;
  /** The latest few begins, so that looking a little back does not expand the rule from its start again. */
  private beginsMs: number[] = [];
  private candidates = 0;

  constructor(component: ICAL.Component) {
    this.event = new ICAL.Event(component);
    const start = component.getFirstProperty('dtstart');
    if (!start) throw new Error('the event has no DTSTART');
    this.zone = this.event.startDate.zone === ICAL.Timezone.utcTimezone ? 'UTC' : start.getFirstParameter('tzid');
    // signageOS counts the last second too.
    this.lengthMs = (this.event.duration.toSeconds() + 1) * SECOND_MS;
    this.expansion = this.expand();
    // Throws now if the zone is unknown.
    this.toMs(this.event.startDate);
  }

  /** The first occurrence that is not over, relative to now. */
  next({ epochMs, localMs }: ExpressionContext): { beginMs: number; endMs: number } {
    const nowMs = this.zone ? epochMs : localMs;
    const isAhead = (beginMs: number | undefined) => beginMs !== undefined && beginMs + this.lengthMs > nowMs;
    if (this.beginsMs.length === REMEMBERED_OCCURRENCES && isAhead(this.beginsMs[0])) this.expansion = this.expand();
    this.candidates = 0;
    while (!isAhead(this.beginsMs.at(-1))) {
      this.beginsMs.push(this.nextBeginMs());
      if (this.beginsMs.length > REMEMBERED_OCCURRENCES) this.beginsMs.shift();
    }
    const beginMs = (this.beginsMs.find(isAhead) ?? Infinity) - nowMs;
    return { beginMs, endMs: beginMs + this.lengthMs };
  }

  private expand(): ICAL.RecurExpansion {
    this.beginsMs = [];
    const expansion = this.event.iterator();
    // ical.js would search for ever for a day such as 30 February, so its test of each candidate is counted.
    for (const rule of (expansion as unknown as { ruleIterators?: ICAL.RecurIterator[] }).ruleIterators ?? []) {
      const test = rule.check_contracting_rules.bind(rule);
      rule.check_contracting_rules = () => {
        if (++this.candidates > MAX_CANDIDATES) throw new RangeError('Too many candidates');
        return test();
      };
    }
    return expansion;
  }

  private nextBeginMs(): number {
    try {
      const begin = this.expansion.next();
      return begin ? this.toMs(begin) : Infinity;
    } catch {
      return Infinity;
    }
  }

  /** An instant if the event has a zone, else a local time. */
  private toMs({ year, month, day, hour, minute, second }: ICAL.Time): number {
    if (!this.zone || this.zone === 'UTC') return Date.UTC(year, month - 1, day, hour, minute, second);
    return Temporal.ZonedDateTime.from({ year, month, day, hour, minute, second, timeZone: this.zone })
      .epochMilliseconds;
  }
}
